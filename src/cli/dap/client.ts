// The editor, as the parts of a debug session see it.

import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import type { BoardEvents } from './board-protocol.js';

export interface Client {
  /** Sends one of the protocol's own events. */
  send(event: string, body?: object): void;
  /** Sends one of our events, if the client has asked for them. */
  tell<Name extends keyof BoardEvents>(event: Name, body: BoardEvents[Name]): void;
  /** Writes in the debug console. */
  print(category: Dap.OutputEvent['body']['category'], output: string): void;
}

export function clientOf(send: Client['send'], wantsBoardEvents = false): Client {
  return {
    send,
    tell(event, body): void {
      if (wantsBoardEvents) send(event, body);
    },
    print: (category, output) => send('output', { category, output }),
  };
}

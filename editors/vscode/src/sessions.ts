// Listens to the debug adapter of each session, and passes on the events that are ours.

import type { DebugAdapterTracker, DebugAdapterTrackerFactory, DebugSession } from 'vscode';
import type { BoardEvent, BoardRequests } from '../../../src/cli/dap/board-protocol.js';
import { Emitter } from '../../../src/core/signal.js';

/** One run of the adapter. A restart keeps VS Code's session, but is a new one of these. */
export class BoardSession {
  readonly events: Emitter<BoardEvent> = new Emitter();
  /** The program has been built, and is about to run. */
  readonly launched: Emitter<void> = new Emitter();
  readonly ended: Emitter<void> = new Emitter();
  hasEnded = false;

  constructor(readonly debugSession: DebugSession) {}

  /** Gives the adapter's reason, if it refuses. */
  async ask<Name extends keyof BoardRequests>(request: Name, args: BoardRequests[Name]): Promise<string | undefined> {
    try {
      if (!this.hasEnded) await this.debugSession.customRequest(request, args);
      return undefined;
    } catch (error) {
      return (error as Error).message;
    }
  }

  end(): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    this.ended.emit();
  }
}

export class Sessions implements DebugAdapterTrackerFactory {
  readonly started: Emitter<BoardSession> = new Emitter();

  createDebugAdapterTracker(debugSession: DebugSession): DebugAdapterTracker {
    const session = new BoardSession(debugSession);
    this.started.emit(session);
    return {
      onDidSendMessage(message: { event?: string }): void {
        if (message.event === 'initialized') session.launched.emit();
        else if (message.event?.startsWith('sbc80/')) session.events.emit(message as BoardEvent);
      },
      onWillStopSession: () => session.end(),
      onExit: () => session.end(),
    };
  }
}

// The debug adapter that editors talk to. It answers requests in order, and launches the session that most are about.

import { DebugSession, Event } from '@vscode/debugadapter';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { InputError } from '../../core/errors.js';
import { closeDiskettes } from '../files/diskette-files.js';
import { problemOf } from './board-protocol.js';
import { CAPABILITIES } from './capabilities.js';
import { clientOf } from './client.js';
import { THREAD } from './execution.js';
import { type LaunchArguments, openLaunch } from './launch.js';
import { SESSION_REQUESTS, Session } from './session.js';

/** In a `format`, a word in braces is a variable. So a text that has braces is given as a variable itself. */
function errorBody(text: string, showUser: boolean): Dap.ErrorResponse['body'] {
  const wording = text.includes('{') ? { format: '{text}', variables: { text } } : { format: text };
  return { error: { id: 1, ...wording, showUser } };
}

export class Adapter extends DebugSession {
  private abilities: Partial<Dap.InitializeRequestArguments> = {};
  private session: Session | undefined;
  /** What to do once the response to this request has gone. */
  private afterwards: (() => void) | undefined;
  private queue: Promise<void> = Promise.resolve();

  /** The requests that need no program. */
  private readonly requests: Record<string, (args: never) => unknown> = {
    initialize: (args: Dap.InitializeRequestArguments) => {
      this.abilities = args;
      return CAPABILITIES;
    },
    launch: (args: LaunchArguments) => this.launch(args),
    setExceptionBreakpoints: () => undefined,
    configurationDone: () => this.later(() => this.session?.execution.begin()),
    threads: () => ({ threads: [{ id: THREAD, name: '8080' }] }),
    pause: () => this.later(() => this.session?.execution.pause()),
    terminate: () => this.later(() => (this.session ? this.session.execution.end() : this.notify('terminated'))),
    disconnect: () => this.later(() => this.shutdown()),
  };

  override shutdown(): void {
    closeDiskettes();
    process.stdout.write('', () => process.exit());
  }

  /** Requests are answered in order, so that breakpoints sent right behind a launch find their symbols. */
  protected override dispatchRequest(request: Dap.Request): void {
    this.queue = this.queue.then(() => this.answer(request));
  }

  private async answer({ command, seq, arguments: args = {} }: Dap.Request): Promise<void> {
    const response: Dap.Response = { type: 'response', seq: 0, request_seq: seq, command, success: true };
    try {
      response.body = await this.handle(command, args as never);
    } catch (error) {
      const message = error instanceof InputError ? error.message : `the request could not be understood: ${error}`;
      const isShownAtLine = args?.boardEvents && error instanceof InputError && error.place.line !== undefined;
      Object.assign(response, {
        success: false,
        message,
        body: errorBody(message, command === 'launch' && !isShownAtLine),
      });
    }
    this.sendResponse(response);
    const { afterwards } = this;
    this.afterwards = undefined;
    this.session?.refreshViews();
    afterwards?.();
  }

  private handle(command: string, args: never): unknown {
    const { session, requests } = this;
    const isAboutProgram = Object.hasOwn(SESSION_REQUESTS, command);
    if (session && isAboutProgram) return session.execution.between(() => SESSION_REQUESTS[command](session, args));
    if (Object.hasOwn(requests, command)) return requests[command](args);
    throw new InputError(
      isAboutProgram ? 'no program has been launched' : `sbc80 does not take the request "${command}"`,
    );
  }

  private later(action: () => void): void {
    this.afterwards = action;
  }

  private notify(event: string, body?: object): void {
    this.sendEvent(new Event(event, body));
  }

  private async launch(args: LaunchArguments): Promise<void> {
    if (this.session) throw new InputError('a program has been launched already');
    const client = clientOf((event, body) => this.notify(event, body), args.boardEvents);
    try {
      this.session = new Session(await openLaunch(args), client, this.abilities, (action) => this.later(action));
    } catch (error) {
      if (error instanceof InputError) client.tell('sbc80/launchFailed', problemOf(error.reason, error.place));
      throw error;
    }
    this.later(() => this.notify('initialized'));
  }
}

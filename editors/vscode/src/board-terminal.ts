// The board's serial console, as a terminal of VS Code.

import { EventEmitter, type Pseudoterminal, type Terminal, ThemeIcon, window } from 'vscode';
import type { BoardSession } from './sessions.js';

/** A line of our own, in dim letters, whatever the board has left set. */
function note(text: string): string {
  return `\r\n\x1b[0;2m[${text}]\x1b[0m`;
}

/** The board echoes keys itself, so nothing here does. */
class BoardPty implements Pseudoterminal {
  private readonly written = new EventEmitter<string>();
  readonly onDidWrite = this.written.event;
  /** VS Code drops what is written before the terminal opens. */
  private early: string | undefined = '';

  constructor(private readonly session: BoardSession) {
    session.events.listen(({ event, body }) => {
      if (event === 'sbc80/console') this.write(body.text);
      if (event === 'sbc80/result') this.write(note(`The scenario ${body.failure ? 'failed' : 'passed'}`));
    });
    session.ended.listen(() => this.write(note('The session has ended')));
  }

  open(): void {
    const { early = '' } = this;
    this.early = undefined;
    this.write(early);
  }

  /** The board runs on with no terminal, as a real one does. */
  close(): void {}

  handleInput(text: string): void {
    this.session.ask('sbc80/keys', { text });
  }

  private write(text: string): void {
    if (this.early === undefined) this.written.fire(text);
    else this.early += text;
  }
}

/** Each session has a terminal. It stays to be read until another session starts. */
export class BoardTerminals {
  private readonly terminals = new Map<BoardSession, Terminal>();

  follow(session: BoardSession): void {
    const pty = new BoardPty(session);
    session.launched.listen(() => {
      const terminal = window.createTerminal({ name: 'SBC 80/10', pty, iconPath: new ThemeIcon('circuit-board') });
      terminal.show(true);
      this.closeEnded();
      this.terminals.set(session, terminal);
    });
  }

  private closeEnded(): void {
    for (const [session, terminal] of this.terminals) {
      if (!session.hasEnded) continue;
      terminal.dispose();
      this.terminals.delete(session);
    }
  }
}

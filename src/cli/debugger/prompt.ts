// The debugger's prompt, on a terminal or a pipe.

import { createInterface, type Interface } from 'node:readline';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { InputError } from '../../core/errors.js';
import type { Command } from '../../tools/debug/command.js';
import { COMMANDS, findCommand, helpText } from '../../tools/debug/commands.js';
import type { Debugger } from '../../tools/debug/debugger.js';
import { describePlace } from '../../tools/debug/moving-commands.js';
import { quitOnInterruption } from '../running/signals.js';
import type { SerialFlags } from '../serial/link.js';
import { report, say } from '../terminal/messages.js';
import { StatusDisplay } from '../terminal/status-display.js';
import { BoardConsole } from './board-console.js';
import { FILE_COMMANDS } from './file-commands.js';
import { runToEntry } from './open-debugger.js';

const PROMPT = '(sbc80) ';

/** The debugger at a prompt. Commands may as well be piped in. */
export class Prompt {
  private readonly console: BoardConsole;
  private readonly status: StatusDisplay;
  private readonly commands: readonly Command[];

  private quitting = false;
  private repeatable = '';

  constructor(
    private readonly debug: Debugger,
    private readonly flags: SerialFlags,
  ) {
    const { machine } = debug;
    this.console = new BoardConsole(debug, flags);
    this.status = new StatusDisplay(machine, false, () => this.flush());

    this.commands = [
      ...COMMANDS,
      ...FILE_COMMANDS,
      {
        names: ['help', 'h', '?'],
        usage: '[COMMAND]',
        help: 'show this',
        act: (word) => this.tell(helpText(word ? [findCommand(word, this.commands)] : this.commands)),
      },
      { names: ['quit', 'q', 'exit'], usage: '', help: 'leave', act: () => this.quit() },
    ];
  }

  async converse(): Promise<void> {
    await this.console.open();
    const interactive = process.stdin.isTTY && process.stdout.isTTY;
    const names = this.commands.map((command) => command.names[0]);
    const completer = (line: string): [string[], string] => [names.filter((name) => name.startsWith(line)), line];
    const lines = createInterface({
      input: process.stdin,
      output: interactive ? process.stdout : undefined,
      prompt: PROMPT,
      historySize: 500,
      completer,
    });
    const stopWatching = quitOnInterruption(() => {
      this.quit();
      lines.close();
    });
    lines.on('SIGINT', () => {
      this.console.interrupt();
      lines.write('', { ctrl: true, name: 'u' });
    });
    try {
      await this.takeCommands(lines, interactive);
    } finally {
      lines.close();
      this.console.close();
      stopWatching();
    }
  }

  private async takeCommands(lines: Interface, interactive: boolean): Promise<void> {
    runToEntry(this.debug);
    this.tell(describePlace(this.debug));
    if (interactive) this.tell('Type "help" for the commands. Ctrl-C stops a run.');
    lines.prompt();
    for await (const line of lines) {
      if (!interactive && line.trim() !== '') report(PROMPT + line);
      await this.obey(line.trim() || (interactive ? this.repeatable : ''), interactive);
      if (this.quitting) break;
      if (interactive) lines.prompt();
    }
  }

  private quit(): void {
    this.quitting = true;
    this.console.interrupt();
  }

  private async obey(line: string, interactive: boolean): Promise<void> {
    const [, word, argument] = /^([^\s#]\S*)\s*(.*)$/.exec(line) ?? [];
    if (word === undefined) return;
    this.console.interrupted = false;
    try {
      const command = findCommand(word, this.commands);
      this.repeatable = command.moves ? line : '';
      await command.act(argument, {
        debug: this.debug,
        say: (text) => this.tell(text),
        pace: this.flags.pace,
        run: (ticks) => this.console.run(ticks, () => this.flush()),
        interrupted: async () => {
          await nextTurn();
          return this.console.interrupted;
        },
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      say(error.message);
      if (!interactive) process.exitCode = 2;
    }
  }

  private flush(): void {
    this.console.flush();
    this.status.flush();
  }

  private tell(text: string): void {
    this.flush();
    report(this.console.midLine ? `\n${text}` : text);
    this.console.midLine = false;
  }
}

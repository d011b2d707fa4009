// Carries the board's output, warnings and devices to the editor, and the editor's keys to the board.

import { stripVTControlCharacters } from 'node:util';
import { explainFileWarning, type FileWarning } from '../../core/file-warnings.js';
import { formatWarning, type Warning } from '../../hardware/board/warnings/warnings.js';
import { isOneKey, KeyTranslator, PrintTranslator } from '../../hardware/devices/console-text.js';
import type { DeviceStatus } from '../../machine/machine.js';
import { deliver } from '../../machine/waiting/deliver.js';
import { formatFileWarning } from '../../toolchain/asm/diagnostics.js';
import { problemOf } from './board-protocol.js';
import type { Client } from './client.js';
import type { Launch } from './launch.js';

function hasFace({ view, settable, type }: DeviceStatus): boolean {
  return view !== undefined || settable || type === 'printer';
}

export class BoardLink {
  private readonly consoleBytes: number[] = [];
  private readonly printerBytes: number[] = [];
  private readonly keyboard: KeyTranslator;
  private readonly console: PrintTranslator;
  private readonly printer = new PrintTranslator('crt');
  /** The devices as they were last sent, in JSON. */
  private shown = '';
  private hasSaidWaiting = false;

  constructor(
    private readonly launch: Launch,
    private readonly client: Client,
  ) {
    const { machine, breakpoints } = launch.debug;
    this.keyboard = new KeyTranslator(machine.console);
    this.console = new PrintTranslator(launch.options.boardEvents ? machine.console : 'crt');
    for (const warning of launch.fileWarnings) this.warnOfFile(warning);
    machine.output.listen((byte) => this.consoleBytes.push(byte));
    machine.printer.listen((byte) => this.printerBytes.push(byte));
    machine.warnings.listen((warning) => this.warn(warning));
    machine.internals.inputs.listen(() => {
      this.hasSaidWaiting = false;
    });
    breakpoints.logged.listen((text) => {
      this.flush();
      client.print('console', `${text}\n`);
    });
  }

  /** Sends all that is new. */
  flush(): void {
    const { client, launch } = this;
    launch.playback?.announce();
    const text = this.console.translate(this.consoleBytes.splice(0));
    const printed = stripVTControlCharacters(this.printer.translate(this.printerBytes.splice(0)));
    if (launch.options.boardEvents) {
      if (text !== '') client.tell('sbc80/console', { text });
      this.showDevices(printed);
    } else if (text + printed !== '') {
      // A debug console would show a CRT's escape sequences as they are.
      client.print('stdout', stripVTControlCharacters(text) + printed);
    }
  }

  type(text: string): void {
    const { debug, options } = this.launch;
    const bytes = Buffer.from(text);
    deliver(debug.machine, this.keyboard.translate(bytes), options.pace, isOneKey(bytes));
  }

  /** With no terminal, the user must be told how to type. */
  noteWaiting(): void {
    if (this.hasSaidWaiting || this.launch.options.boardEvents) return;
    this.hasSaidWaiting = true;
    this.client.print('console', '\nThe machine is waiting for input. In the debug console: type TEXT\\r\n');
  }

  private showDevices(printed: string): void {
    const devices = this.launch.debug.machine.devices.filter(hasFace);
    const shown = JSON.stringify(devices);
    if (shown !== this.shown || printed !== '') this.client.tell('sbc80/devices', { devices, printed });
    this.shown = shown;
  }

  private warnOfFile(warning: FileWarning): void {
    this.client.print('stderr', `${formatFileWarning(warning)}\n`);
    // One that quotes a line of source is the assembler's, and the language server shows it already.
    if (warning.text === undefined)
      this.client.tell('sbc80/warning', problemOf(explainFileWarning(warning), warning.place));
  }

  private warn(warning: Warning): void {
    const message = formatWarning(warning);
    this.client.print('stderr', `warning: ${message}\n`);
    this.client.tell('sbc80/warning', problemOf(message, this.launch.debug.symbols.placeOf(warning.pc)));
  }
}

// The page's record of the console.
import { concatBytes } from '../../../core/bytes.js';
import { LIMITS } from '../../../core/limits.js';
import { Emitter } from '../../../core/signal.js';
import { type ConsoleKind, KeyTranslator, PrintTranslator } from '../../../hardware/devices/console-text.js';
import type { Frame } from '../../worker/protocol.js';
import { PaperRoll } from './paper-roll.js';

const MOST_KEPT = 1 << 16;
const MOST_WARNINGS = 100;

/** All that one machine has printed, punched and warned of since it was built. */
export class Transcript {
  readonly paper: PaperRoll = new PaperRoll();
  readonly keyboard: KeyTranslator;
  /** The end of what a CRT has been sent, for one that is switched on late. */
  screen = '';
  readonly shown: Emitter<string> = new Emitter();
  printer = '';
  warnings: Frame['warnings'] = [];
  punching = false;
  punched: Uint8Array = new Uint8Array();
  private readonly console: PrintTranslator;
  private readonly linePrinter = new PrintTranslator('crt');

  constructor(private readonly kind: ConsoleKind) {
    this.keyboard = new KeyTranslator(kind);
    this.console = new PrintTranslator(kind);
  }

  add({ printed, printer, warnings }: Frame): void {
    const text = this.console.translate(printed.subarray(-MOST_KEPT));
    if (this.kind === 'teletype') this.paper.print(text);
    else this.screen = (this.screen + text).slice(-MOST_KEPT);
    if (text !== '') this.shown.emit(text);
    if (this.punching && printed.length > 0) this.punched = concatBytes([this.punched, printed]);
    // The roll has run out.
    if (this.punched.length >= LIMITS.tapeBytes) this.punching = false;
    this.printer = (this.printer + this.linePrinter.translate(printer).replaceAll('\r', '')).slice(-MOST_KEPT);
    if (warnings.length > 0) this.warnings = [...this.warnings, ...warnings].slice(0, MOST_WARNINGS);
  }
}

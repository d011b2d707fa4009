// Warnings, lamps and the printer, on the terminal.
import { formatWarning, type Warning } from '../../board/warnings/warnings.js';
import { printable } from '../../core/text-format.js';
import { CRYSTAL_HZ, milliseconds } from '../../core/time.js';
import { PrintTranslator } from '../../devices/console-text.js';
import type { Machine } from '../../machine/machine.js';
import { print, say, showStatus } from './messages.js';

/** Random bytes run as code would otherwise bury the first warning, which is the one that matters. */
const MOST_OF_A_KIND = 25;
/** Changes closer together than this are a blur to the eye. */
const PANEL_INTERVAL = milliseconds(20);

/** Shows all that a machine has to tell besides its console: warnings, a printer, lamps and digits. */
export class StatusDisplay {
  warnings = 0;
  private readonly counts = new Map<string, number>();
  private readonly printer = new PrintTranslator('crt');
  private printed: number[] = [];
  private panel = '';
  private change: { at: number; text: string } | undefined;
  private shownAt = Number.NEGATIVE_INFINITY;

  /** `flushConsole` keeps a warning in its place among the board's output. */
  constructor(
    private readonly machine: Machine,
    private readonly raw: boolean,
    private readonly flushConsole: () => void,
  ) {
    machine.warnings.listen((warning) => this.warn(warning));
    machine.printer.listen((byte) => this.printed.push(byte));
    machine.deviceChanged.listen(() => this.notePanel());
    this.notePanel();
  }

  flush(final = false): void {
    print(this.raw ? Uint8Array.from(this.printed) : this.printer.translate(this.printed));
    this.printed = [];
    if (final || process.stderr.isTTY) this.showPanel();
  }

  private warn(warning: Warning): void {
    const seen = (this.counts.get(warning.kind) ?? 0) + 1;
    this.counts.set(warning.kind, seen);
    this.warnings++;
    if (seen > MOST_OF_A_KIND + 1) return;
    this.flushConsole();
    say(
      seen > MOST_OF_A_KIND
        ? `warning: there are more of kind ${warning.kind}, not shown`
        : `warning: ${formatWarning(warning)}`,
    );
  }

  private notePanel(): void {
    const at = this.machine.internals.board.circuit.now;
    if (
      this.change &&
      !process.stderr.isTTY &&
      at - this.shownAt >= PANEL_INTERVAL &&
      at - this.change.at >= PANEL_INTERVAL / 20
    )
      this.showPanel();
    const views = this.machine.devices.flatMap(({ name, view }) => (view ? [`${name} [${view.text}]`] : []));
    this.change = { at, text: printable(views.join('  ')) };
  }

  /** A terminal has one line, drawn again and again. A pipe gets a line for each change. */
  private showPanel(): void {
    const { change } = this;
    this.change = undefined;
    if (!change || change.text === this.panel) return;
    this.panel = change.text;
    this.shownAt = change.at;
    if (process.stderr.isTTY) showStatus(change.text);
    else say(`${(change.at / CRYSTAL_HZ).toFixed(3).padStart(8)} s  ${change.text}`);
  }
}

// What has been struck on the Teletype's paper.

export const COLUMNS = 72;
const MOST_LINES = 1000;
/** More strikes than this on one line add nothing to see. */
const MOST_LAYERS = 4;

/** A line of paper. The first layer has the last character struck in each place, and the others what lies under it. */
export interface PaperLine {
  number: number;
  layers: readonly string[];
}

function place(layer: string, column: number, char: string): string {
  return layer.slice(0, column).padEnd(column) + char + layer.slice(column + 1);
}

/** Teletype paper: CR and LF are separate motions, nothing is ever erased, and the carriage stops at column 72. */
export class PaperRoll {
  lines: PaperLine[] = [{ number: 0, layers: [''] }];
  column = 0;

  print(text: string): void {
    for (const char of text) {
      if (char === '\r') this.column = 0;
      else if (char === '\n') this.lines.push({ number: this.lines[this.lines.length - 1].number + 1, layers: [''] });
      else if (char >= ' ') this.strike(char);
    }
    if (this.lines.length > MOST_LINES) this.lines = this.lines.slice(-MOST_LINES);
  }

  private strike(char: string): void {
    const { lines, column } = this;
    this.column = Math.min(column + 1, COLUMNS - 1);
    if (char === ' ') return;
    const { number, layers: old } = lines[lines.length - 1];
    const layers = [...old];
    let top = char;
    for (let n = 0; n < MOST_LAYERS && top !== ' '; n++) {
      const under = layers[n]?.[column] ?? ' ';
      layers[n] = place(layers[n] ?? '', column, top);
      top = under === top ? ' ' : under;
    }
    lines[lines.length - 1] = { number, layers };
  }
}

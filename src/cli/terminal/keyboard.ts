// The terminal's keys, and the Ctrl-] menu.
import { printable } from '../../core/text-format.js';
import { endLine, say } from './messages.js';

const [CTRL_C, BS, LF, CR, ESC, MENU, DEL] = [0x03, 0x08, 0x0a, 0x0d, 0x1b, 0x1d, 0x7f];

/** Something to do with Ctrl-] and a letter. */
export interface MenuItem {
  key: string;
  label: string;
  /** Asks this first, and passes the answer to `act`. */
  question?: string;
  act(answer: string): void;
}

export function menuLine(menu: readonly MenuItem[]): string {
  return `Ctrl-] then: ${menu.map(({ key, label }) => `${key} ${label}`).join(', ')}`;
}

/** The user's terminal in raw mode. Every key goes to the board, except Ctrl-] and what follows it. */
export class Keyboard {
  private inMenu = false;
  private asking: { item: MenuItem; answer: number[] } | undefined;
  private interrupts = 0;
  private readonly restore = (): void => {
    // After a hang-up there is no terminal left to restore.
    process.stdin.on('error', () => {});
    process.stdin.setRawMode(false).pause();
  };

  constructor(
    private readonly menu: readonly MenuItem[],
    private readonly send: (keys: Uint8Array) => void,
  ) {
    process.stdin.setRawMode(true).on('data', (chunk: Buffer) => this.read(chunk));
    process.on('exit', this.restore);
    say(`sbc80: ${menuLine(menu)}`);
  }

  close(): void {
    process.off('exit', this.restore);
    this.restore();
    endLine();
  }

  private read(chunk: Uint8Array): void {
    const keys: number[] = [];
    for (const key of chunk) {
      if (this.asking) this.edit(this.asking, key);
      else if (this.inMenu && key !== MENU) this.choose(key);
      else if (this.inMenu || key !== MENU) keys.push(key);
      this.inMenu = key === MENU && !this.inMenu && !this.asking;
      this.interrupts = key === CTRL_C ? this.interrupts + 1 : 0;
    }
    if (this.interrupts === 2) say(`sbc80: Ctrl-C goes to the board. ${menuLine(this.menu)}`);
    if (keys.length > 0) this.send(Uint8Array.from(keys));
  }

  /** The letter counts with Ctrl or Shift still held. */
  private choose(key: number): void {
    const item = this.menu.find(
      (candidate) => (candidate.key.charCodeAt(0) & 0x1f) === (key & 0x1f) && (key < 0x20 || key > 0x40),
    );
    if (!item) say(`sbc80: ${menuLine(this.menu)}`);
    else if (item.question === undefined) item.act('');
    else {
      endLine();
      process.stderr.write(`${item.question} `);
      this.asking = { item, answer: [] };
    }
  }

  private edit({ item, answer }: { item: MenuItem; answer: number[] }, key: number): void {
    const text = (): string => Buffer.from(answer).toString();
    if ([CR, LF, ESC, CTRL_C].includes(key)) {
      this.asking = undefined;
      process.stderr.write('\n');
      // A file dropped on a terminal arrives in quotes.
      if ((key === CR || key === LF) && answer.length > 0)
        item.act(
          text()
            .trim()
            .replace(/^(['"])(.*)\1$/, '$2'),
        );
      return;
    }
    if (key === BS || key === DEL) {
      // The last character may be several bytes.
      const shortened = [...text()].slice(0, -1).join('');
      answer.splice(0, answer.length, ...Buffer.from(shortened));
    } else if (key >= 0x20) answer.push(key);
    process.stderr.write(`\r\x1b[K${item.question} ${printable(text())}`);
  }
}

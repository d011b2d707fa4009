// Translates between a host's text and a Teletype's or a CRT's.

const [BEL, BS, TAB, LF, FF, CR, ESC, DEL] = [0x07, 0x08, 0x09, 0x0a, 0x0c, 0x0d, 0x1b, 0x7f];

export type ConsoleKind = 'teletype' | 'crt';

/** Turns a host's text into keys: any line end is one CR, and a Teletype has only upper case. */
export class KeyTranslator {
  private afterCr = false;

  constructor(private readonly kind: ConsoleKind) {}

  translate(bytes: Iterable<number>): Uint8Array {
    const keys: number[] = [];
    for (const byte of bytes) {
      // Telnet sends Enter as CR NUL.
      const secondHalf = this.afterCr && (byte === LF || byte === 0);
      this.afterCr = byte === CR;
      if (secondHalf || byte > DEL) continue;
      const isLowerCase = byte >= 0x61 && byte <= 0x7a;
      if (byte === LF) keys.push(CR);
      else keys.push(isLowerCase && this.kind === 'teletype' ? byte - 0x20 : byte);
    }
    return Uint8Array.from(keys);
  }
}

/**
 * What a console makes of the bytes that reach it, as text that is safe on a host's terminal.
 * A CRT obeys the sequences that move the cursor, erase and set attributes, and no others.
 */
export class PrintTranslator {
  private sequence = '';

  constructor(private readonly kind: ConsoleKind) {}

  translate(bytes: Iterable<number>): string {
    let text = '';
    for (const byte of bytes) text += this.kind === 'teletype' ? strike(byte & 0x7f) : this.display(byte & 0x7f);
    return text;
  }

  private display(code: number): string {
    const char = String.fromCharCode(code);
    if (this.sequence !== '') {
      const sequence = this.sequence + char;
      const tail = sequence.slice(1);
      this.sequence = /^\[[\d;?]{0,24}$/.test(tail) ? sequence : '';
      if (this.sequence !== '') return '';
      if (/^\[[\d;]*[A-HJKfmsu]$|^\[\?25[hl]$/.test(tail)) return sequence;
      if (tail[0] === '[' && code >= 0x40) return '';
    }
    if (code === ESC) this.sequence = char;
    return (code >= 0x20 && code < DEL) || [BEL, BS, TAB, LF, FF, CR].includes(code) ? char : '';
  }
}

/** The type wheel has 64 characters, and 60H-7EH strike the same ones as 40H-5EH. */
function strike(code: number): string {
  if (code === DEL || (code < 0x20 && code !== BEL && code !== LF && code !== CR)) return '';
  return String.fromCharCode(code >= 0x60 ? code - 0x20 : code);
}

/** Whether bytes that came together are one key: a byte, Enter as Telnet sends it, or a key such as an arrow. */
export function isOneKey(bytes: Uint8Array): boolean {
  if (bytes.length < 2 || bytes.length > 8) return bytes.length === 1;
  const text = String.fromCharCode(...bytes);
  return bytes[0] === ESC ? /^(\[[\d;]*|O)[@-~]$/.test(text.slice(1)) : text === '\r\n' || text === '\r\0';
}

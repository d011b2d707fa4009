// The console functions of CP/M 2.2's BDOS: echo, tabs, and the editing of a line. Ctrl-P has no printer to turn on.

const [CTRL_C, CTRL_E, BS, TAB, LF, CR, CTRL_P, CTRL_R, CTRL_U, CTRL_X, SPACE, DEL] = [
  0x03, 0x05, 0x08, 0x09, 0x0a, 0x0d, 0x10, 0x12, 0x15, 0x18, 0x20, 0x7f,
];

/** A line that is being typed. */
interface Line {
  keys: number[];
  startColumn: number;
}

export class BdosConsole {
  private column = 0;
  private line: Line | undefined;

  /** `send` is the BIOS's CONOUT. */
  constructor(private readonly send: (byte: number) => void) {}

  /** Functions 2 and 9. */
  print(byte: number): void {
    do this.put(byte === TAB ? SPACE : byte);
    while (byte === TAB && this.column % 8 !== 0);
  }

  /** Function 1 echoes no control character but these four. */
  echo(key: number): void {
    if (!isControl(key)) this.print(key);
  }

  /** Function 10, a key at a time. Gives the line when it is whole, or `reboot` for a Ctrl-C at its start. */
  edit(key: number, room: number): number[] | 'reboot' | undefined {
    this.line ??= { keys: [], startColumn: this.column };
    const { line } = this;
    const { keys } = line;
    const ends = key === CR || key === LF;
    if (!ends && this.obey(key, line)) return undefined;
    if (!ends) {
      keys.push(key);
      this.show(key);
      if (key === CTRL_C && keys.length === 1) return 'reboot';
      if (keys.length < room) return undefined;
    }
    this.put(CR);
    this.line = undefined;
    return keys;
  }

  /** Returns false if the key is not an editing key. */
  private obey(key: number, line: Line): boolean {
    const { keys } = line;
    switch (key) {
      case BS:
        if (keys.pop() !== undefined) this.eraseTo(keys.reduce(columnAfter, line.startColumn));
        return true;
      case DEL:
        // A printing terminal cannot erase, so it shows the character again.
        for (const removed of keys.splice(-1)) this.show(removed);
        return true;
      case CTRL_E:
        this.newLine(0);
        line.startColumn = 0;
        return true;
      case CTRL_X:
        keys.length = 0;
        this.eraseTo(line.startColumn);
        return true;
      case CTRL_U:
      case CTRL_R:
        if (key === CTRL_U) keys.length = 0;
        this.put('#'.charCodeAt(0));
        this.newLine(line.startColumn);
        for (const kept of keys) this.show(kept);
        return true;
      default:
        return key === CTRL_P;
    }
  }

  private show(key: number): void {
    if (isControl(key)) this.put('^'.charCodeAt(0));
    this.print(isControl(key) ? key | 0x40 : key);
  }

  private newLine(indent: number): void {
    this.put(CR);
    this.put(LF);
    while (this.column < indent) this.put(SPACE);
  }

  private eraseTo(column: number): void {
    for (; this.column > column; this.column--) for (const byte of [BS, SPACE, BS]) this.send(byte);
  }

  /** The BDOS resets its column at a line feed, and not at a carriage return. */
  private put(byte: number): void {
    this.send(byte);
    if (byte === LF) this.column = 0;
    else if (byte === BS) this.column = Math.max(0, this.column - 1);
    else if (byte >= SPACE && byte !== DEL) this.column = (this.column + 1) & 0xff;
  }
}

function isControl(key: number): boolean {
  return key < SPACE && ![BS, TAB, LF, CR].includes(key);
}

function columnAfter(column: number, key: number): number {
  if (key === TAB) return (column | 7) + 1;
  return column + (isControl(key) ? 2 : 1);
}

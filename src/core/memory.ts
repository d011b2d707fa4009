// The 64 KB that both CPU engines run in, with the cost of each access.

export const ADDRESS_SPACE = 0x10000;

/** In `reads` and `writes`: the wait states of an ordinary access. All ones marks one that is never ordinary. */
export const WAITS = 0x3f;
/** In `writes`: the byte has been translated by the fast path. */
export const TRANSLATED = 0x40;
/** In `reads` and `writes`: more than a plain transfer happens here, so the board must see the access. */
export const SPECIAL = 0x80;

/** Where the three tables lie in one buffer. The access tables have a SPECIAL guard byte, for a word at FFFFH. */
export const LAYOUT = { bytes: 0, reads: 0x10040, writes: 0x20080, end: 0x300c0 } as const;

/** The 64 KB as the CPU sees them, and what an access to each byte costs. Both engines run on this. */
export class Memory {
  bytes!: Uint8Array;
  reads!: Uint8Array;
  writes!: Uint8Array;
  /** Called when a TRANSLATED byte is about to be written. */
  onCodeWrite: (address: number) => void = () => {};
  /** While this is an array, each store that changes a byte adds `address * 256 + old byte` to it. */
  journal: number[] | undefined;

  constructor() {
    this.view(new ArrayBuffer(LAYOUT.end));
    this.reads[ADDRESS_SPACE] = SPECIAL;
    this.writes[ADDRESS_SPACE] = SPECIAL;
  }

  store(address: number, data: number): void {
    const old = this.bytes[address];
    if (this.writes[address] & TRANSLATED) this.onCodeWrite(address);
    if (old === data) return;
    this.journal?.push((address << 8) | old);
    this.bytes[address] = data;
  }

  /** Moves the tables into `buffer`, which translated code can reach. */
  moveTo(buffer: ArrayBuffer): void {
    new Uint8Array(buffer).set(new Uint8Array(this.bytes.buffer, 0, LAYOUT.end));
    this.view(buffer);
  }

  private view(buffer: ArrayBuffer): void {
    this.bytes = new Uint8Array(buffer, LAYOUT.bytes, ADDRESS_SPACE);
    this.reads = new Uint8Array(buffer, LAYOUT.reads, ADDRESS_SPACE + 1);
    this.writes = new Uint8Array(buffer, LAYOUT.writes, ADDRESS_SPACE + 1);
  }
}

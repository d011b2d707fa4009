// The Telnet protocol (RFC 854), as far as a serial line needs it: ECHO, SUPPRESS-GO-AHEAD and BINARY.

const [SE, SB, WILL, WONT, DO, DONT, IAC] = [240, 250, 251, 252, 253, 254, 255];
const [BINARY, ECHO, SUPPRESS_GO_AHEAD] = [0, 1, 3];
const [NUL, CR] = [0x00, 0x0d];

/** The options of one end: those that may be on, and those that are on or have been asked for. */
interface Side {
  allowed: readonly number[];
  on: Set<number>;
  yes: number;
  no: number;
}

/** Our end of one connection. */
export class Telnet {
  private phase: 'data' | 'command' | 'option' | 'subnegotiation' | 'subnegotiation command' = 'data';
  private verb = 0;
  private afterCr = false;
  private readonly ours: Side;
  private readonly theirs: Side;

  /** `reply` sends bytes to the client as they are. */
  constructor(
    private readonly raw: boolean,
    private readonly reply: (bytes: Uint8Array) => void,
  ) {
    const binary = raw ? [BINARY] : [];
    this.ours = { allowed: [ECHO, SUPPRESS_GO_AHEAD, ...binary], on: new Set(), yes: WILL, no: WONT };
    this.theirs = { allowed: [SUPPRESS_GO_AHEAD, ...binary], on: new Set(), yes: DO, no: DONT };
  }

  /** The board echoes, and wants each key as it is typed. */
  greet(): void {
    for (const option of this.ours.allowed) this.negotiate(this.ours, option, true);
    if (this.raw) this.negotiate(this.theirs, BINARY, true);
  }

  /** Takes the commands out of what the client has sent, and answers them. */
  receive(chunk: Uint8Array): Uint8Array {
    return chunk.filter((byte) => this.isData(byte) && !this.isPadding(byte));
  }

  /** Outside binary mode, a bare CR comes with a NUL after it. */
  private isPadding(byte: number): boolean {
    const padding = this.afterCr && byte === NUL && !this.theirs.on.has(BINARY);
    this.afterCr = byte === CR;
    return padding;
  }

  private isData(byte: number): boolean {
    const { phase } = this;
    this.phase = 'data';
    switch (phase) {
      case 'data':
        if (byte === IAC) this.phase = 'command';
        return byte !== IAC;
      case 'command':
        if (byte === SB) this.phase = 'subnegotiation';
        if (byte >= WILL && byte <= DONT) this.phase = 'option';
        this.verb = byte;
        return byte === IAC;
      case 'option':
        this.negotiate(this.verb >= DO ? this.ours : this.theirs, byte, this.verb === WILL || this.verb === DO);
        return false;
      case 'subnegotiation':
        this.phase = byte === IAC ? 'subnegotiation command' : phase;
        return false;
      default:
        if (byte !== SE) this.phase = 'subnegotiation';
        return false;
    }
  }

  /** A request that changes nothing gets no answer, or the two ends would answer each other for ever. */
  private negotiate(side: Side, option: number, wanted: boolean): void {
    if (wanted === side.on.has(option)) return;
    const agreed = wanted && side.allowed.includes(option);
    if (agreed) side.on.add(option);
    else side.on.delete(option);
    this.reply(Uint8Array.of(IAC, agreed ? side.yes : side.no, option));
  }
}

export function escapeTelnet(bytes: Uint8Array): Uint8Array {
  return Uint8Array.from([...bytes].flatMap((byte) => (byte === IAC ? [IAC, IAC] : [byte])));
}

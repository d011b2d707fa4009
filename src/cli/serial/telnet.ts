// The Telnet protocol (RFC 854), as far as a serial line needs it.

const [SE, SB, WILL, DONT, IAC] = [240, 250, 251, 254, 255];
/** The board echoes, and wants each key as it is typed. */
export const CHARACTER_MODE = Uint8Array.of(IAC, WILL, 1, IAC, WILL, 3);

/** Takes Telnet's commands out of what a client sends. */
export class TelnetFilter {
  private mode: 'data' | 'command' | 'option' | 'subnegotiation' = 'data';

  filter(chunk: Uint8Array): Uint8Array {
    return chunk.filter((byte) => {
      const { mode } = this;
      if (mode === 'data') this.mode = byte === IAC ? 'command' : 'data';
      else if (mode === 'subnegotiation') this.mode = byte === SE ? 'data' : mode;
      else if (mode === 'command' && byte === SB) this.mode = 'subnegotiation';
      else this.mode = mode === 'command' && byte >= WILL && byte <= DONT ? 'option' : 'data';
      return mode === 'data' ? byte !== IAC : mode === 'command' && byte === IAC;
    });
  }
}

export function escapeTelnet(bytes: Uint8Array): Uint8Array {
  return Uint8Array.from([...bytes].flatMap((byte) => (byte === IAC ? [IAC, IAC] : [byte])));
}

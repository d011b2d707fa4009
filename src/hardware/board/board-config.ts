// The settings of a board, as the library takes them.

import type { Image } from '../../formats/images/image.js';
import type { Parity } from '../chips/serial/frame.js';
import type { CardConfig } from '../multibus/built-in-cards.js';
import type { Card } from '../multibus/card.js';
import type { BoardFault } from './faults.js';
import type { FittedSockets } from './io-sockets.js';
import type { BoardModel } from './jumpers.js';
import type { RomPart, SocketImages } from './rom-sockets.js';
import type { WarningKind } from './warnings/warnings.js';

export interface RomConfig {
  /** Sets the ROM jumpers. */
  part?: RomPart;
  /** Firmware by its addresses; bytes alone start at 0000H. */
  image?: Image | Uint8Array;
  sockets?: SocketImages;
}

/** What is plugged into J3. A CRT matches the 8251 in whatever is left out. */
export interface TerminalConfig {
  type?: 'teletype' | 'crt' | 'none';
  baud?: number;
  dataBits?: number;
  parity?: Parity;
  stopBits?: number;
  /** Whether it raises J3-7, which can be the 8251's CTS/. */
  rts?: boolean;
  /** Whether it raises J3-14, which can be the 8251's DSR/. */
  dtr?: boolean;
  /** What makes it stop sending: XOFF from the board, or the 8251's RTS going off. */
  flowControl?: 'none' | 'xon-xoff' | 'rts-cts';
}

export interface SerialConfig {
  interface?: 'current-loop' | 'rs232';
  /** The board's RS232 role. As a terminal it faces a modem, whose CTS answers RTS. */
  role?: 'data-set' | 'terminal';
  /** Puts a Teletype on an RS232 board. */
  adapter?: 'SBC-530';
  baud?: number;
  /** The factor that the firmware will program, where `baud` can be had in more than one way. */
  factor?: 1 | 16 | 64;
  /** In hertz, from the far end on J3-14. */
  txClock?: number;
  /** In hertz, from the far end on J3-22. */
  rxClock?: number;
  terminal?: TerminalConfig;
}

export type InterruptSource = 'rxrdy' | 'txrdy' | 'txe' | 'port1' | 'port2';

/** A board, as its owner would describe it. What is left out is as it left the factory. */
export interface BoardConfig {
  /** An 80/10, unless the ROMs need an 80/10A. */
  board?: BoardModel;
  rom?: RomConfig;
  serial?: SerialConfig;
  /** Sets jumpers 40-43. */
  port1?: 'input' | 'output' | 'bidirectional';
  /** Sets the jumpers of these sources. */
  interrupts?: readonly InterruptSource[];
  /** Applied after every other setting. */
  jumpers?: { add?: readonly string[]; remove?: readonly string[] };
  sockets?: FittedSockets;
  cards?: readonly (CardConfig | Card)[];
  /** Something other than the board drives BCLK/ and CCLK/. */
  externalBusClocks?: boolean;
  /**
   * A modification to the stock board. `off`: its ROM and RAM never answer. `boot`: they answer from reset until the
   * first fetch from 8000H or above.
   */
  onboardMemory?: 'on' | 'off' | 'boot';
  /** False disables the failsafe timer, as P2-54 does. */
  failsafe?: boolean;
  /** What is broken on it. */
  faults?: readonly BoardFault[];
  /** What RAM and the registers hold at power-on. */
  powerOn?: 'random' | 'zero';
  seed?: number;
  warnings?: { ignore?: readonly WarningKind[] };
}

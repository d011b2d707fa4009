import type { Image } from '../formats/image.js';
import type { BoardModel } from './jumpers.js';
import type { RomPart, SocketImages } from './rom.js';

export interface RomConfig {
  /** Sets the ROM jumpers. */
  part?: RomPart;
  /** Firmware by its addresses; bytes alone start at 0000H. */
  image?: Image | Uint8Array;
  sockets?: SocketImages;
}

/** A board, as its owner would describe it. What is left out is as it left the factory. */
export interface BoardConfig {
  board?: BoardModel;
  rom?: RomConfig;
  /** Applied after every other setting. */
  jumpers?: { add?: readonly string[]; remove?: readonly string[] };
  /** What RAM and the registers hold at power-on. */
  powerOn?: 'random' | 'zero';
  seed?: number;
}

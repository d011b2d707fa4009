// The 8251's mode, command and status words.
import type { Parity, SerialFormat } from './serial/frame.js';

/** The bits of the command instruction (manual figure 3-10). */
export const Command = {
  TxEN: 0x01,
  DTR: 0x02,
  RxE: 0x04,
  SBRK: 0x08,
  ER: 0x10,
  RTS: 0x20,
  IR: 0x40,
  EH: 0x80,
} as const;

/** The bits of the status byte (figure 3-11). */
export const Status = {
  TxRDY: 0x01,
  RxRDY: 0x02,
  TxE: 0x04,
  PE: 0x08,
  OE: 0x10,
  FE: 0x20,
  SYNDET: 0x40,
  DSR: 0x80,
} as const;

/** A mode instruction, taken apart (figures 3-8 and 3-9). */
export interface UsartMode {
  synchronous: boolean;
  /** Clock periods in a bit. */
  factor: number;
  dataBits: number;
  parity: Parity;
  stopBits: number;
  syncCharacters: number;
  externalSync: boolean;
}

export function decodeMode(word: number): UsartMode {
  const synchronous = (word & 3) === 0;
  const factor = [1, 1, 16, 64][word & 3];
  // The data sheet calls stop code 00 invalid. Half a stop bit needs a clock faster than the bits.
  const stopBits = synchronous ? 0 : [1, 1, factor === 1 ? 2 : 1.5, 2][word >> 6];
  const parity = word & 0x20 ? 'even' : 'odd';
  const syncCharacters = word & 0x80 ? 1 : 2;
  return {
    synchronous,
    factor,
    dataBits: 5 + ((word >> 2) & 3),
    parity: word & 0x10 ? parity : 'none',
    stopBits,
    syncCharacters: synchronous ? syncCharacters : 0,
    externalSync: synchronous && (word & 0x40) !== 0,
  };
}

export function formatOf({ dataBits, parity, stopBits, factor }: UsartMode, clockTicks: number): SerialFormat {
  return { dataBits, parity, stopBits, bitTicks: factor * clockTicks };
}

/** The asynchronous mode instruction for a format. */
export function encodeMode({ dataBits, parity, stopBits }: SerialFormat, factor: number): number {
  const parityBits = { none: 0, odd: 0x10, even: 0x30 }[parity];
  const stopCode = [1, 1.5, 2].indexOf(stopBits) + 1;
  const factorCode = [1, 16, 64].indexOf(factor) + 1;
  return (stopCode << 6) | parityBits | ((dataBits - 5) << 2) | factorCode;
}

// The format of a serial character, and its parity.
import { oddParity } from '../../../core/bytes.js';

export type Parity = 'none' | 'even' | 'odd';

/** The shape and the speed of a serial character. */
export interface SerialFormat {
  dataBits: number;
  parity: Parity;
  stopBits: number;
  bitTicks: number;
}

export interface ReceivedCharacter {
  data: number;
  parityError: boolean;
  framingError: boolean;
}

/** The data bits and the parity bit. */
export function characterBits({ dataBits, parity }: SerialFormat): number {
  return dataBits + (parity === 'none' ? 0 : 1);
}

export function frameTicks(format: SerialFormat): number {
  return Math.round((1 + characterBits(format) + format.stopBits) * format.bitTicks);
}

/** A character's bits in the order in which they are sent, from bit 0. */
export function encodeCharacter(byte: number, { dataBits, parity }: SerialFormat): number {
  const data = byte & ((1 << dataBits) - 1);
  return parity === 'none' ? data : data | ((oddParity(data) ^ (parity === 'odd' ? 1 : 0)) << dataBits);
}

export function decodeCharacter(bits: number, format: SerialFormat, framingError: boolean): ReceivedCharacter {
  const character = bits & ((1 << characterBits(format)) - 1);
  const data = character & ((1 << format.dataBits) - 1);
  return { data, parityError: character !== encodeCharacter(data, format), framingError };
}

/** As a terminal's set-up shows it: `7E1`. */
export function describeFormat({ dataBits, parity, stopBits }: SerialFormat): string {
  return `${dataBits}${parity[0].toUpperCase()}${stopBits}`;
}

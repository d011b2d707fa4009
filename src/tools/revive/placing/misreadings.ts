// The ways in which a reader with wrong wiring spoils a dump, and which of them a dump looks like.

import { ERASED } from '../../../formats/images/image.js';
import { OPCODES } from '../../../hardware/chips/i8080/opcodes.js';
import { bitsOfOpcode } from '../../../toolchain/disasm/likelihood.js';
import { isCharacter, Sweep } from '../exploring/sweep.js';

export interface Misreading {
  /** Such as "data lines D2 and D5 crossed". */
  name: string;
  /** Gives the true bytes. Each of these faults undoes itself, so it also gives the spoilt ones. */
  undo(bytes: Uint8Array): Uint8Array;
}

const DATA_LINES = [0, 1, 2, 3, 4, 5, 6, 7];
/** Likeness is summed over stretches of this many bytes, so that tables among the code do not count against it. */
const STRETCH = 32;
/** In bits: by how much a corrected dump must look better than it does as it is, and what it must reach for each byte, or in all. */
const [CLEAR_LEAD, LEAST_PER_BYTE, ENOUGH] = [8, 0.2, 150];
const MOST_SUGGESTED = 2;
/** How many times better it must look, to be told with no run. */
const EVIDENT = 2;
const UNDOCUMENTED = -6;
const OPCODE_BITS = OPCODES.map((opcode) => (opcode.documented ? bitsOfOpcode(opcode) : UNDOCUMENTED));
/** As for opcodes: how much more likely a byte is in a message than by chance. */
const CHARACTER_BITS = OPCODES.map((_, byte) => {
  const character = String.fromCharCode(byte);
  if (/[ ETAOINSR\r\n]/i.test(character)) return byte < 0x80 ? 2 : UNDOCUMENTED;
  if (/[HLDCUMPFGWYB\d]/i.test(character) && byte < 0x80) return 1;
  return isCharacter(byte) ? -2 : UNDOCUMENTED;
});

function exchanged(value: number, one: number, other: number): number {
  return ((value >> one) ^ (value >> other)) & 1 ? value ^ (1 << one) ^ (1 << other) : value;
}

function reversed(value: number, width: number): number {
  let result = 0;
  for (let bit = 0; bit < width; bit++) result |= ((value >> bit) & 1) << (width - 1 - bit);
  return result;
}

function pairsOf(count: number): [number, number][] {
  const lines = Array.from({ length: count }, (_, line) => line);
  return lines.flatMap((one) => lines.slice(one + 1).map((other): [number, number] => [one, other]));
}

function ofData(name: string, change: (byte: number) => number): Misreading {
  const table = Uint8Array.from({ length: 0x100 }, (_, byte) => change(byte));
  return { name, undo: (bytes) => bytes.map((byte) => table[byte]) };
}

function ofAddress(name: string, change: (address: number) => number): Misreading {
  return { name, undo: (bytes) => bytes.map((_, address) => bytes[change(address)]) };
}

/** For a dump of this many bytes. */
export function misreadingsOf(size: number): Misreading[] {
  const width = Number.isInteger(Math.log2(size)) ? Math.log2(size) : 0;
  return [
    ofData('every bit inverted, on data lines D0 to D7', (byte) => ~byte),
    ofData('the data lines reversed, D0 for D7 and so on', (byte) => reversed(byte, 8)),
    ofData('the data lines both reversed and inverted', (byte) => ~reversed(byte, 8)),
    ...DATA_LINES.map((line) => ofData(`data line D${line} inverted`, (byte) => byte ^ (1 << line))),
    ...pairsOf(8).map(([one, other]) =>
      ofData(`data lines D${one} and D${other} crossed`, (byte) => exchanged(byte, one, other)),
    ),
    ...pairsOf(width).map(([one, other]) =>
      ofAddress(`address lines A${one} and A${other} crossed`, (address) => exchanged(address, one, other)),
    ),
    ...Array.from({ length: width }, (_, line) =>
      ofAddress(`address line A${line} inverted`, (address) => address ^ (1 << line)),
    ),
    ...(width > 0
      ? [ofAddress(`the address lines reversed, A0 for A${width - 1} and so on`, (address) => reversed(address, width))]
      : []),
  ];
}

/** In bits: how much of it looks like 8080 code or like messages. */
export function likeness(bytes: Uint8Array): number {
  let total = 0;
  let next = 0;
  for (let start = 0; start < bytes.length; start += STRETCH) {
    let [asCode, asText] = [0, 0];
    for (let at = start; at < Math.min(start + STRETCH, bytes.length); at++) {
      const byte = bytes[at];
      const isFill = byte === ERASED || byte === 0 || (byte === bytes[at - 1] && byte === bytes[at + 1]);
      if (!isFill) asText += CHARACTER_BITS[byte];
      if (at < next) continue;
      next = at + OPCODES[byte].length;
      if (!isFill) asCode += OPCODE_BITS[byte];
    }
    total += Math.max(0, asCode, asText);
  }
  return total;
}

/** No fault of a reader makes 00H and FFH common. */
function plainBytes(bytes: Uint8Array): number {
  return bytes.filter((byte) => byte === 0 || byte === ERASED).length;
}

function likenessWithJumps(bytes: Uint8Array): number {
  const sweep = new Sweep(bytes);
  return likeness(bytes) + Math.max(0, sweep.worthOfJumps(sweep.jumps, sweep.home().address));
}

/** The faults whose undoing makes a dump look clearly more like firmware, the best first. A run must still decide. */
export function suggestedMisreadings(bytes: Uint8Array): Misreading[] {
  const asItIs = likenessWithJumps(bytes);
  const [plain, unchanged] = [plainBytes(bytes), likeness(bytes)];
  const fill = bytes.at(-1);
  const least = Math.min(ENOUGH, LEAST_PER_BYTE * bytes.filter((byte) => byte !== fill).length);
  return misreadingsOf(bytes.length)
    .map((misreading) => ({ misreading, bytes: misreading.undo(bytes) }))
    .filter((one) => plainBytes(one.bytes) >= plain / 2 && likeness(one.bytes) >= unchanged / 2)
    .map((one) => ({ ...one, bits: likenessWithJumps(one.bytes) }))
    .filter(({ bits }) => bits >= asItIs + CLEAR_LEAD && bits >= least)
    .sort((a, b) => b.bits - a.bits)
    .slice(0, MOST_SUGGESTED)
    .map(({ misreading }) => misreading);
}

/** The fault that a dump shows with no run: it is nothing like firmware as it is, and much like it when corrected. */
export function evidentMisreading(bytes: Uint8Array): Misreading | undefined {
  const [best] = suggestedMisreadings(bytes);
  return best && likenessWithJumps(best.undo(bytes)) >= EVIDENT * likenessWithJumps(bytes) ? best : undefined;
}

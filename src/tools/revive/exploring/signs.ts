// What a run shows of whether its parts are in their places.

import { KILOBYTE } from '../../../core/bytes.js';
import { isBoardPort } from '../../../hardware/address-map.js';

/**
 * What each sign is worth, in bits: about how unlikely it is for a part in a wrong place, or if negative for one in its
 * right place. The generated cases in the tests guard these figures.
 */
export const WORTH = {
  /** A jump lands on an instruction. Half of all bytes begin one. */
  jump: 1,
  /** A jump within a part lands on an instruction. In a wrong place, most such jumps would leave the part. */
  'own jump': 4,
  /** A jump from another part lands just after a RET or a JMP. */
  entry: 3,
  /** A word in ROM is used as the address of something in ROM. */
  pointer: 1,
  /** Text is read from its first character. */
  text: 4,
  /** A byte in ROM equals what it is compared with. Searches try many bytes, so this is less than 8. */
  match: 2,
  checksum: 8,
  'bad checksum': -8,
  /** A jump lands inside an instruction. Some firmware does that on purpose. */
  'bad jump': -2,
  /** The CPU comes to erased ROM, to an opcode that it does not have, or to RAM that nothing has written. */
  crash: -6,
  'write to ROM': -2,
  'erased data': -1,
  /** Data is read where there is nothing. */
  'stray read': -4,
} as const;

export type SignKind = keyof typeof WORTH;

export interface Sign {
  kind: SignKind;
  /** The address that it is about. For a checksum, `at` is the first address and `from` the last. */
  at: number;
  /** The instruction, or the word in ROM, that led there. */
  from: number;
  /** For a checksum: the instruction that tests it. */
  by?: number;
}

/** The firmware has come to a kilobyte in which there is nothing. A `sweep` reads every byte, as a checksum does. */
export interface Want {
  address: number;
  by: 'jump' | 'read' | 'sweep';
  from: number;
  /** The firmware read there before it jumped there, as it does to see whether a ROM is fitted. */
  isProbed?: boolean;
}

export interface PortAccess {
  port: number;
  from: number;
  /** Undefined for a read. */
  data?: number;
}

export interface Exploration {
  signs: Sign[];
  /** In the order in which they were met, one for each kilobyte. */
  wants: Want[];
  /** The first few accesses by each instruction, in order. */
  ports: PortAccess[];
  /** The addresses of the instructions that ran, and of the bytes of ROM that were read other than by a sweep. */
  executed: Set<number>;
  read: Set<number>;
  /** The first value that the firmware gives the stack pointer. */
  stack: number | undefined;
  /** How many instructions were run. */
  steps: number;
}

export function usesBoardPorts({ ports }: Exploration): boolean {
  return ports.some(({ port }) => isBoardPort(port));
}

export function kilobyteOf(address: number): number {
  return Math.floor(address / KILOBYTE);
}

export function isChecksum({ kind }: Sign): boolean {
  return kind === 'checksum' || kind === 'bad checksum';
}

/** Whether a sign is about the part at this address. A jump that leaves a part says little of that part. */
export function isAbout(sign: Sign, address: number, size: number): boolean {
  const isInside = (at: number): boolean => at >= address && at < address + size;
  if (isChecksum(sign)) return sign.at < address + size && sign.from >= address;
  return isInside(sign.at) || ((sign.kind === 'pointer' || sign.kind === 'crash') && isInside(sign.from));
}

export function worthOf(signs: readonly Sign[]): number {
  return signs.reduce((sum, { kind }) => sum + WORTH[kind], 0);
}

// Which memory a program needs, and whether the machine has it.

import { InputError } from '../../core/errors.js';
import { addressH, count, rangeH } from '../../core/text-format.js';
import type { Image } from '../../formats/images/image.js';
import { ROM_END } from '../../hardware/address-map.js';
import { LARGER_ROMS } from '../../hardware/board/rom-sockets.js';
import { OPCODES } from '../../hardware/chips/i8080/opcodes.js';
import { isAssembly } from '../../machine/config/program-files.js';
import { isLinked } from '../../toolchain/link/linker.js';
import type { Region } from './memory-regions.js';
import { regionAt } from './memory-regions.js';

export interface Stretch {
  use: 'code' | 'variables' | 'stack';
  address: number;
  size: number;
}

export interface RamUse {
  name: string;
  address: number;
  size: number;
  /** In bytes. Each is undefined if the program does not say. */
  variables: number | undefined;
  stack: number | undefined;
}

/** The program's bytes, and the space that it sets aside. Stretches may overlap. */
export function stretchesOf(program: Image): Stretch[] {
  const code = program.segments.map(({ address, bytes }): Stretch => ({ use: 'code', address, size: bytes.length }));
  const lines = isAssembly(program) ? program.lines : [];
  const reserved = lines.map(({ address, reserved: size = 0 }): Stretch => ({ use: 'variables', address, size }));
  const segments = (isLinked(program) ? program.map : []).flatMap(({ name, address, size }): Stretch[] => {
    if (name === 'STACK') return isLinked(program) && program.usesStack ? [{ use: 'stack', address, size }] : [];
    return name === 'DATA' || name.startsWith('/') ? [{ use: 'variables', address, size }] : [];
  });
  return [...code, ...reserved, ...segments];
}

function addressesIn(stretches: readonly Stretch[]): number[] {
  const addresses = new Set<number>();
  for (const { address, size } of stretches) for (let at = address; at < address + size; at++) addresses.add(at);
  return [...addresses].sort((a, b) => a - b);
}

/** Throws an InputError that says by how much, if the program needs memory where there is none. */
export function checkFit(stretches: readonly Stretch[], regions: readonly Region[]): void {
  const needed = addressesIn(stretches);
  const missing = needed.filter((address) => !regionAt(regions, address));
  if (missing.length === 0) return;
  const [first] = missing;
  const runsOver = needed.includes(first - 1);
  const full = runsOver ? regionAt(regions, first - 1) : undefined;
  // What runs over may go on into other memory, where it does not belong either.
  const onward = runsOver ? needed.slice(needed.indexOf(first)) : missing;
  const gap = onward.findIndex((address, n) => address !== first + n);
  const excess = gap < 0 ? onward.length : gap;
  const mayUseLargerRoms = first + excess <= ROM_END && regionAt(regions, 0)?.card === undefined;
  if (!full) {
    const present = regions.map(({ holds, address, size }) => `${holds.toUpperCase()} at ${rangeH(address, size)}`);
    throw new InputError(
      `the program has ${count(excess, 'byte')} at ${rangeH(first, excess)}, where there is no memory. The machine has ${present.join(', ')}`,
    );
  }
  const what = full.holds === 'ram' ? 'the variables and the stack are' : 'the firmware is';
  const advice = full.holds === 'ram' ? `; a RAM card at ${addressH(first)} would hold them` : '';
  throw new InputError(
    `${what} ${count(excess, 'byte')} too large for ${full.card ? `the ${full.name}` : full.name} at ${rangeH(full.address, full.size)}${mayUseLargerRoms ? LARGER_ROMS : advice}`,
  );
}

/** A variable that an EQU names has no DS, but shows in the instructions that use it. */
function namedByInstructions(program: Image): Stretch[] {
  const sizes: Record<string, number> = { LDA: 1, STA: 1, LHLD: 2, SHLD: 2 };
  return (isAssembly(program) ? program.lines : []).flatMap(({ kind, bytes: [code, low, high] }): Stretch[] =>
    kind === 'code' ? [{ use: 'variables', address: (high << 8) | low, size: sizes[OPCODES[code].mnemonic] ?? 0 }] : [],
  );
}

export function ramUse(program: Image | undefined, regions: readonly Region[]): RamUse[] {
  const stretches = program ? stretchesOf(program) : [];
  const hasSource = isLinked(program) || (isAssembly(program) && program.lines.length > 0);
  const stack = addressesIn(stretches.filter(({ use }) => use === 'stack'));
  const all = addressesIn([...stretches, ...(program ? namedByInstructions(program) : [])]);
  return regions
    .filter(({ holds }) => holds === 'ram')
    .map((region) => {
      const inside = (addresses: number[]): number => addresses.filter((at) => regionAt(regions, at) === region).length;
      const { name, address, size } = region;
      const variables = hasSource ? inside(all) - inside(stack) : undefined;
      return { name, address, size, variables, stack: stack.length > 0 ? inside(stack) : undefined };
    });
}

// What a write does to RAM that has faults. The faults are worked into the stored bytes, so a read needs nothing.

import { RAM_BASE, RAM_SIZE } from '../address-map.js';
import { type RamFaults, withStuck } from './faults.js';

/** Makes the power-on contents ones that this RAM could hold. */
export function settleFaultyRam(faults: RamFaults, bytes: Uint8Array): void {
  for (let address = RAM_BASE; address < RAM_BASE + RAM_SIZE; address++) {
    const cell = withStuck(address, faults.addressLines);
    bytes[address] = held(faults, cell, bytes[cell]);
  }
}

/** Each address at which a write shows, with the byte that it then holds. */
export function faultyWrite(
  faults: RamFaults,
  bytes: Uint8Array,
  address: number,
  data: number,
): [address: number, data: number][] {
  const cell = withStuck(address, faults.addressLines);
  const stored = held(faults, cell, data);
  const cells = new Map([[cell, stored]]);
  for (const { aggressor, victim, mask, invert } of faults.couplings) {
    const changed = aggressor === cell ? (stored ^ bytes[cell]) & mask : 0;
    if (changed === 0 || withStuck(victim, faults.addressLines) !== victim) continue;
    const old = cells.get(victim) ?? bytes[victim];
    cells.set(victim, held(faults, victim, invert ? old ^ changed : (old & ~changed) | (stored & changed)));
  }
  return [...cells].flatMap(([at, byte]) =>
    aliasesOf(at, faults.addressLines.mask).map((alias): [number, number] => [alias, byte]),
  );
}

function held({ cells }: RamFaults, cell: number, data: number): number {
  const stuck = cells.get(cell);
  return stuck ? withStuck(data, stuck) : data;
}

/** The addresses that differ from this one only in `lines`. */
function aliasesOf(address: number, lines: number): number[] {
  const aliases = [address];
  for (let line = 1; line <= lines; line <<= 1) if (lines & line) aliases.push(...aliases.map((alias) => alias ^ line));
  return aliases;
}

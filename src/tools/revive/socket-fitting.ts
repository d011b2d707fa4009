// What the placer says of the board's four sockets, for `rom join` and the page.

import { addressH, printable } from '../../core/text-format.js';
import type { RomPart, RomSocket } from '../../hardware/board/rom-sockets.js';
import { ROM_SOCKETS, socketAddress } from '../../hardware/board/rom-sockets.js';
import { noteDumpFaults } from './dump-faults.js';
import type { Dump } from './dumps.js';
import { Findings, usableDumps } from './dumps.js';
import type { Placed } from './placing/place-dumps.js';
import { placeDumps } from './placing/place-dumps.js';

export interface Fitting {
  /** The parts of the largest firmware, in order of address. */
  placed: Placed[];
  leftOut: { file: string; why: string }[];
  /** What is wrong with the dumps. */
  faults: string[];
  remarks: string[];
}

export function fitDumps(dumps: readonly Dump[], progress?: (text: string) => void): Fitting {
  const findings = new Findings();
  const placement = placeDumps(usableDumps(dumps, findings), progress);
  noteDumpFaults(placement, findings);
  const [{ parts }, ...others] = placement.firmwares;
  const ofOthers = others
    .flatMap((firmware) => firmware.parts)
    .filter(({ file }) => !parts.some((part) => part.file === file))
    .map(({ file, address }) => ({ file, why: `it belongs to another firmware, at ${addressH(address)}` }));
  const unplaced = placement.unplaced.map(({ dump, why }) => ({ file: dump.file, why }));
  return { placed: parts, leftOut: [...unplaced, ...ofOthers], faults: findings.faults, remarks: findings.remarks };
}

export function socketAt(address: number, part: RomPart): RomSocket | undefined {
  return ROM_SOCKETS.find((socket) => socketAddress(socket, part) === address);
}

/** A line for each dump that the placer is sure belongs elsewhere than in the socket that the user chose. */
export function misfits(placed: readonly Placed[], chosen: ReadonlyMap<string, RomSocket>, part: RomPart): string[] {
  return placed.flatMap(({ file, address, certainty, why }) => {
    const [socket, right] = [chosen.get(file), socketAt(address, part)];
    if (certainty === 'guess' || socket === undefined || socket === right) return [];
    return [
      `${printable(file)} belongs ${right ? `in ${right}` : `at ${addressH(address)}, on a PROM card`}, not in ${socket}: ${why}`,
    ];
  });
}

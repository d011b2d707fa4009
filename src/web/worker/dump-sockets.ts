// Finds the sockets of EPROM dumps that were dropped together: by their names, or else as `sbc80 revive` does.

import { KILOBYTE, sameBytes } from '../../core/bytes.js';
import { InputError } from '../../core/errors.js';
import { addressH, listOf } from '../../core/text-format.js';
import type { RomSocket } from '../../hardware/board/rom-sockets.js';
import { ROM_SOCKETS, romSize, socketAddress, socketNamedIn } from '../../hardware/board/rom-sockets.js';
import { loadProgram } from '../../machine/config/program-files.js';
import { looksLikeCode } from '../../tools/revive/dump-kind.js';
import { dumpOf, Findings, usableDumps } from '../../tools/revive/dumps.js';
import { MemoryPlan } from '../../tools/revive/memory-plan.js';
import { type Placed, placeDumps } from '../../tools/revive/placement.js';
import type { ProjectFiles } from './project-files.js';
import type { DumpSockets, SocketFiles } from './protocol.js';

/** For a name such as mon_0400.rom. */
function socketAtAddressIn(file: string, partSize: number): RomSocket | undefined {
  const digits = /(?<![a-z\d])(?:0x)?([01][\da-f]00)h?(?![a-z\d])/i.exec(file)?.[1];
  return digits === undefined ? undefined : ROM_SOCKETS[Number.parseInt(digits, 16) / partSize];
}

/** Jumps say little of where a table or text belongs, so it goes to a socket that the code has left free. */
function withDataOnBoard(found: readonly Placed[], partSize: number): Placed[] {
  const free = ROM_SOCKETS.map((_, n) => n * partSize).filter(
    (base) => !found.some(({ address, bytes }) => address < base + partSize && address + bytes.length > base),
  );
  const moved = found.map((dump) => {
    const isOffBoard = dump.address >= ROM_SOCKETS.length * partSize && dump.bytes.length <= partSize;
    const isUncertain = dump.isGuess || (dump.texts === 0 && !looksLikeCode(dump.bytes));
    const address = isOffBoard && isUncertain ? free.shift() : undefined;
    return address === undefined ? dump : { ...dump, address, isGuess: true };
  });
  return moved.sort((a, b) => a.address - b.address);
}

/** `addFile` keeps a part that had to be cut from a dump, and returns its name. The page shows each text of `progress`. */
export function socketsForDumps(
  project: ProjectFiles,
  names: readonly string[],
  addFile: (stem: string, bytes: Uint8Array) => string,
  progress: (text: string) => void,
): DumpSockets {
  const dumps = names.map((file) => dumpOf(file, loadProgram(file, { read: project.read, address: 0 })));
  const largest = Math.max(...dumps.map(({ bytes }) => bytes.length));
  const partSize = largest > KILOBYTE ? 2 * KILOBYTE : KILOBYTE;
  const named = names.map((file) => socketNamedIn(file) ?? socketAtAddressIn(file, partSize));
  const fitsOne = largest <= partSize;
  if (fitsOne && !named.includes(undefined) && new Set(named).size === names.length) {
    return {
      sockets: Object.fromEntries(named.map((socket, n) => [socket, names[n]])),
      needsLargerParts: partSize > KILOBYTE,
      remarks: [
        `Fitted by name: ${listOf(
          names.map((file, n) => `${file} in ${named[n]}`),
          'and',
        )}.`,
      ],
    };
  }

  progress('Looking at where their jumps land');
  const findings = new Findings();
  const placed = withDataOnBoard(placeDumps(usableDumps(dumps, findings)), partSize);
  const warnings = [...findings.faults, ...findings.remarks].map((text) => `${text}.`);
  if (placed.length === 0) throw new InputError(findings.faults[0] ?? 'every dump is blank');
  const plan = new MemoryPlan(placed);
  const sockets: SocketFiles = {};
  const places: string[] = [];
  for (const [socket, bytes] of Object.entries(plan.rom?.sockets ?? {}) as [RomSocket, Uint8Array][]) {
    const address = socketAddress(socket, plan.part);
    const dump = placed.findLast((one) => one.address < address + bytes.length) ?? placed[0];
    const isWhole = dumps.some((one) => one.file === dump.file && sameBytes(one.bytes, bytes));
    sockets[socket] = isWhole ? dump.file : addFile(`rom.${socket}`, bytes);
    places.push(`${dump.file} in ${socket}${dump.isGuess ? ' (a guess)' : ''}`);
  }
  const beyond = placed.filter(({ address }) => address >= romSize(plan.part));
  const remarks = [
    ...(places.length > 0
      ? [`Fitted by where their jumps land: ${listOf(places, 'and')}. To move one, drop it on a socket.`]
      : []),
    ...beyond.map(
      ({ file, address, isGuess }) =>
        `${file} ${isGuess ? 'may belong' : 'belongs'} at ${addressH(address)}, on a PROM card, and is not fitted.`,
    ),
  ];
  return { sockets, needsLargerParts: plan.part === '2716', remarks: [...remarks, ...warnings] };
}

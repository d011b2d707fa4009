// Finds the sockets of EPROM dumps that were dropped together: by their names, or else as `sbc80 revive` does.

import { KILOBYTE, sameBytes } from '../../core/bytes.js';
import { InputError } from '../../core/errors.js';
import { addressH, listOf } from '../../core/text-format.js';
import type { RomPart, RomSocket } from '../../hardware/board/rom-sockets.js';
import { romSize, socketAddress } from '../../hardware/board/rom-sockets.js';
import { loadProgram } from '../../machine/config/program-files.js';
import type { Dump } from '../../tools/revive/dumps.js';
import { dumpOf } from '../../tools/revive/dumps.js';
import { MemoryPlan } from '../../tools/revive/memory-plan.js';
import { hintOf } from '../../tools/revive/placing/names.js';
import type { Fitting } from '../../tools/revive/socket-fitting.js';
import { fitDumps, misfits, socketAt } from '../../tools/revive/socket-fitting.js';
import type { ProjectFiles } from './project-files.js';
import type { DumpSockets, SocketFiles } from './protocol.js';

type AddFile = (stem: string, bytes: Uint8Array) => string;

/** `addFile` keeps a part that had to be cut from a dump or corrected, and returns its name. The page shows each text of `progress`. */
export function socketsForDumps(
  project: ProjectFiles,
  names: readonly string[],
  addFile: AddFile,
  progress: (text: string) => void,
): DumpSockets {
  const dumps = names.map((file) => dumpOf(file, loadProgram(file, { read: project.read, address: 0 })));
  const fitting = fitDumps(dumps, (text) => progress(sentence(text)));
  return byNames(dumps, fitting) ?? byRunning(dumps, fitting, addFile);
}

function sentence(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}

/** Undefined unless each dump is one part, and is named for a socket of its own. */
function byNames(dumps: readonly Dump[], { placed, faults }: Fitting): DumpSockets | undefined {
  const largest = Math.max(...dumps.map(({ bytes }) => bytes.length));
  const part: RomPart = largest > KILOBYTE ? '2716' : '2708';
  const chosen = new Map<string, RomSocket>();
  for (const { file, bytes } of dumps) {
    const hint = hintOf({ file, bytes }, part === '2716');
    const socket = hint && socketAt(hint.address, part);
    if (socket) chosen.set(file, socket);
  }
  if (largest > 2 * KILOBYTE || new Set(chosen.values()).size < dumps.length) return undefined;
  const places = [...chosen].map(([file, socket]) => `${file} in ${socket}`);
  const misread = placed.flatMap(({ file, misreading }) => (misreading ? [`${file} was read with ${misreading}`] : []));
  return {
    sockets: Object.fromEntries([...chosen].map(([file, socket]) => [socket, file])),
    needsLargerParts: part === '2716',
    remarks: [`Fitted by name: ${listOf(places, 'and')}`, ...misfits(placed, chosen, part), ...misread, ...faults].map(
      (text) => `${text}.`,
    ),
  };
}

function byRunning(
  dumps: readonly Dump[],
  { placed, leftOut, faults, remarks }: Fitting,
  addFile: AddFile,
): DumpSockets {
  const unfitted = leftOut.map(({ file, why }) => `${file} is not fitted: ${why}`);
  if (placed.length === 0) {
    const [reason = 'every dump is blank'] = [
      ...faults,
      ...unfitted.map((text) => `${text}. To fit it, drop it on a socket`),
    ];
    throw new InputError(reason);
  }
  const plan = new MemoryPlan(placed);
  const sockets: SocketFiles = {};
  const places: string[] = [];
  for (const [socket, bytes] of Object.entries(plan.rom?.sockets ?? {}) as [RomSocket, Uint8Array][]) {
    const address = socketAddress(socket, plan.part);
    const dump = placed.findLast((one) => one.address < address + bytes.length) ?? placed[0];
    const isWhole = dumps.some((one) => one.file === dump.file && sameBytes(one.bytes, bytes));
    sockets[socket] = isWhole ? dump.file : addFile(`rom.${socket}`, bytes);
    places.push(`${dump.file} in ${socket}${dump.certainty === 'guess' ? ' (a guess)' : ''}`);
  }
  const onCards = placed
    .filter(({ address }) => address >= romSize(plan.part))
    .map(
      ({ file, address, certainty }) =>
        `${file} ${certainty === 'guess' ? 'may belong' : 'belongs'} at ${addressH(address)}, on a PROM card, and is not fitted`,
    );
  const corrected = placed.flatMap(({ file, misreading }) =>
    misreading ? [`${file} was read with ${misreading}, and a corrected copy is fitted`] : [],
  );
  const fitted =
    places.length > 0 ? [`Fitted by running them: ${listOf(places, 'and')}. To move one, drop it on a socket`] : [];
  return {
    sockets,
    needsLargerParts: plan.part === '2716',
    remarks: [...fitted, ...onCards, ...unfitted, ...corrected, ...faults, ...remarks].map((text) => `${text}.`),
  };
}

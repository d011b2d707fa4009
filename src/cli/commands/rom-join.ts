// `sbc80 rom join`.

import { basename } from 'node:path';
import { KILOBYTE } from '../../core/bytes.js';
import { InputError, within } from '../../core/errors.js';
import { rangeH } from '../../core/text-format.js';
import { binaryImage, endAddress, lowestAddress } from '../../formats/images/image.js';
import type { RomPart, RomSocket, SocketImages } from '../../hardware/board/rom-sockets.js';
import {
  joinRom,
  ROM_PARTS,
  ROM_SOCKETS,
  socketAddress,
  socketBytes,
  socketNamedIn,
} from '../../hardware/board/rom-sockets.js';
import { dumpOf } from '../../tools/revive/dumps.js';
import type { Placed } from '../../tools/revive/placing/place-dumps.js';
import { fitDumps, misfits, socketAt } from '../../tools/revive/socket-fitting.js';
import { imageOutput } from '../files/image-output.js';
import { existingFile, writeOutputs } from '../files/output-plan.js';
import type { SourceFlags } from '../files/reading.js';
import { readProgram, sourceOptions } from '../files/reading.js';
import { report, say, table } from '../terminal/messages.js';
import { parsePart } from './rom.js';

interface Choice {
  file: string;
  socket: RomSocket;
}

/** A file is for the socket given as `A24=FILE`, or named in its own name. Undefined if none is. */
function namedSockets(parts: readonly string[]): Choice[] | undefined {
  if (parts.length > ROM_SOCKETS.length) throw new InputError('the board has four ROM sockets');
  const named = parts.map((argument) => {
    const [, given, file = argument] = /^(A2[3-6])=(.+)$/i.exec(argument) ?? [];
    return { socket: given?.toUpperCase() ?? socketNamedIn(basename(file)), file };
  });
  if (named.every(({ socket }) => !socket)) return undefined;
  const unclear = named.find(({ socket }, n) => !socket || named.findIndex((other) => other.socket === socket) !== n);
  if (unclear)
    throw new InputError('it is not clear which socket this is for; write A23=FILE, A24=FILE and so on', {
      file: unclear.file,
    });
  return named as Choice[];
}

/** In `rom join -o x.A23.bin x.A24.bin`, the first dump has been taken for the output. */
function refuseMissingPart(file: string, sockets: SocketImages): void {
  const socket = socketNamedIn(basename(file));
  if (socket && !sockets[socket] && existingFile(file))
    throw new InputError(`this is named for ${socket}, which has no part. Put the output's own name after -o`, {
      file,
    });
}

function socketsByFile(choices: readonly Choice[]): Map<string, RomSocket> {
  return new Map(choices.toReversed().map(({ file, socket }) => [file, socket]));
}

/** The order given stands, unless the firmware's run shows that it is wrong. Then what is not placed takes the free sockets. */
function reordered(inOrder: Choice[], placed: readonly Placed[], part: RomPart): Choice[] {
  const found = placed.flatMap(({ file, address }) => {
    const socket = socketAt(address, part);
    return socket ? [{ file, socket }] : [];
  });
  const inSockets = placed.filter(({ address }) => socketAt(address, part));
  const hasRun = placed.some(({ address }) => address === 0);
  if (!hasRun || misfits(inSockets, socketsByFile(inOrder), part).length === 0) return inOrder;
  say('the parts were given in the wrong order, and are joined as the firmware runs them');
  const free = ROM_SOCKETS.filter((socket) => !found.some((choice) => choice.socket === socket));
  const isFound = ({ file }: Choice, n: number): boolean =>
    found.some((choice) => choice.file === file) && inOrder.findIndex((choice) => choice.file === file) === n;
  const rest = inOrder.filter((choice, n) => !isFound(choice, n)).map(({ file }, n) => ({ file, socket: free[n] }));
  for (const { file, socket } of rest)
    say(`warning: nothing shows which socket ${file} is for. It is put in ${socket}, which is free`);
  return [...found, ...rest];
}

export function join(parts: string[], flags: SourceFlags & { part?: string; output: string }): void {
  const named = namedSockets(parts);
  const given = named ?? parts.map((file, n) => ({ file, socket: ROM_SOCKETS[n] }));
  const images = Object.fromEntries(given.map(({ file }) => [file, readProgram(file, sourceOptions(flags), 0)]));
  const isLarge = Object.values(images).some((image) => endAddress(image) - lowestAddress(image) > KILOBYTE);
  const part = parsePart(flags.part ?? (isLarge ? '2716' : '2708'));
  const { placed, faults } = fitDumps(
    given.map(({ file, socket }) => ({ ...dumpOf(file, images[file]), socket: named && socket })),
  );
  const choices = named ?? reordered(given, placed, part);
  const sockets: SocketImages = {};
  for (const { socket, file } of choices)
    sockets[socket] = within({ file }, () => socketBytes(images[file], socket, part));
  const output = imageOutput(binaryImage(joinRom(sockets, part)), flags.output);
  refuseMissingPart(flags.output, sockets);
  writeOutputs([output]);
  const misread = placed.flatMap(({ file, misreading }) =>
    misreading
      ? [`${file} was read with ${misreading}, and is joined as it is. sbc80 revive writes a corrected copy`]
      : [],
  );
  for (const doubt of [...misfits(placed, socketsByFile(choices), part), ...misread, ...faults])
    say(`warning: ${doubt}`);
  report(
    table(choices.map(({ socket, file }) => [socket, rangeH(socketAddress(socket, part), ROM_PARTS[part].size), file])),
  );
}

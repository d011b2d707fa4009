// `sbc80 rom`.

import { createHash } from 'node:crypto';
import { basename, dirname, join as joinPath } from 'node:path';
import { KILOBYTE } from '../../core/bytes.js';
import { InputError, within } from '../../core/errors.js';
import { addressH, count, listOf, quote, rangeH } from '../../core/text-format.js';
import { binaryImage, flatten, lowestAddress } from '../../formats/images/image.js';
import {
  joinRom,
  ROM_PART_NAMES,
  ROM_SOCKETS,
  type RomPart,
  type RomSocket,
  socketAddress,
  splitRom,
} from '../../hardware/board/rom-sockets.js';
import { diagnosticImage, monitorImage } from '../../hardware/roms/known-roms.js';
import { inspectRom } from '../../hardware/roms/rom-report.js';
import { evidentMisreading } from '../../tools/revive/placing/misreadings.js';
import { statOf } from '../files/file-system.js';
import { imageOutput, withExtension } from '../files/image-output.js';
import { writeOutputs } from '../files/output-plan.js';
import type { SourceFlags } from '../files/reading.js';
import { readProgram, sourceOptions } from '../files/reading.js';
import { report, say, table } from '../terminal/messages.js';

export function parsePart(name: string): RomPart {
  const part = ROM_PART_NAMES.find((candidate) => candidate === name.toUpperCase());
  if (!part) throw new InputError(`the board takes a ${listOf(ROM_PART_NAMES)}, not ${quote(name)}`);
  return part;
}

export function info(files: string[], flags: SourceFlags): void {
  const reports = files.map((file) => {
    const image = readProgram(file, sourceOptions(flags), 0);
    const base = lowestAddress(image) - (lowestAddress(image) % KILOBYTE);
    const bytes = flatten(image, base);
    const { size, used, sum, crc32, known, doubts } = inspectRom(bytes);
    const misreading = evidentMisreading(bytes);
    if (misreading)
      doubts.push(`it seems to have been read with ${misreading.name}; sbc80 revive can try that, and correct it`);
    const rows = [
      [
        'Size',
        `${count(size, 'byte')}${base > 0 ? ` from ${addressH(base)}` : ''}${used < size ? `, the last ${(size - used).toLocaleString('en-US')} erased` : ''}`,
      ],
      ['Sum', addressH(sum)],
      ['CRC-32', crc32],
      ['SHA-1', createHash('sha1').update(bytes).digest('hex')],
      ...known.map(({ offset, name, socket, note }) => [
        'Known',
        `${rangeH(base + offset, KILOBYTE)}: ${name}, for ${socket}${note ? ` (${note})` : ''}`,
      ]),
      ...(known.length > 0 ? [] : [['Known', 'no']]),
      ...(doubts.length > 0 ? doubts : ['none']).map((doubt) => ['Doubts', doubt]),
    ];
    return `${file}\n${table(rows, '  ')}`;
  });
  report(reports.join('\n\n'));
}

export function split(
  file: string,
  flags: SourceFlags & { part: string; output?: string; format: 'bin' | 'hex' },
): void {
  const part = parsePart(flags.part);
  const image = readProgram(file, sourceOptions(flags), 0);
  const sockets = Object.entries(within({ file }, () => splitRom(image, part))) as [RomSocket, Uint8Array][];
  const folder = flags.output ?? dirname(file);
  const nameFor = (socket: RomSocket): string =>
    joinPath(folder, withExtension(basename(file), `.${socket}.${flags.format}`));
  const outputs = sockets.map(([socket, bytes]) => imageOutput(binaryImage(bytes), nameFor(socket), 'rom split'));
  writeOutputs(outputs, { folder });
  report(
    table(
      sockets.map(([socket, bytes]) => [
        socket,
        part,
        rangeH(socketAddress(socket, part), bytes.length),
        `sum ${addressH(inspectRom(bytes).sum)}`,
        nameFor(socket),
      ]),
    ),
  );
  const unused = ROM_SOCKETS.filter((socket) => !sockets.some(([used]) => used === socket));
  for (const old of unused.map(nameFor).filter(statOf))
    say(`warning: ${old} is left from before. This firmware has no bytes for that socket`);
}

const BUILT_IN: Readonly<Record<string, () => Uint8Array>> = { monitor: monitorImage, diagnostic: diagnosticImage };

export function builtin(name: string, { output }: { output: string }): void {
  if (!Object.hasOwn(BUILT_IN, name))
    throw new InputError(`the built-in ROMs are ${listOf(Object.keys(BUILT_IN), 'and')}, not ${quote(name)}`);
  const bytes = joinRom(splitRom(BUILT_IN[name](), '2708'), '2708');
  writeOutputs([imageOutput(binaryImage(bytes), output)]);
  const parts = bytes.length > KILOBYTE ? `two 2708s, in A23 and A24: sbc80 rom split ${output}` : 'one 2708, in A23';
  report(`${output}: ${rangeH(0, bytes.length)}, sum ${addressH(inspectRom(bytes).sum)}, for ${parts}`);
}

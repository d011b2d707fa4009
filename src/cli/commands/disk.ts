// `sbc80 disk`.

import { basename } from 'node:path';
import { bytesOf, latin1 } from '../../core/bytes.js';
import { InputError, within } from '../../core/errors.js';
import { count, listOf } from '../../core/text-format.js';
import { END_OF_TEXT } from '../../formats/disks/cpm-names.js';
import { describeExtra, findFlaws, writeDiskImage } from '../../formats/disks/disk-image.js';
import { type Density, Diskette, SECTORS, TRACKS } from '../../formats/disks/diskette.js';
import { findVolume, openVolume } from '../../formats/disks/volume.js';
import { diskFormatByName } from '../../formats/file-kind.js';
import { decodeText } from '../../formats/text/text-decoding.js';
import { closeDiskettes, openDiskette } from '../files/diskette-files.js';
import { lockImage } from '../files/diskette-lock.js';
import { identify } from '../files/file-identity.js';
import { statOf } from '../files/file-system.js';
import { OutputPlan, writeOutputs } from '../files/output-plan.js';
import { readDiskette, readFile } from '../files/reading.js';
import { report, say, table } from '../terminal/messages.js';

function writeNew(file: string, diskette: Diskette, force: boolean | undefined): void {
  if (file === '-') throw new InputError('give the name of a file for the image');
  const plan = new OutputPlan([{ file, kind: 'diskette', option: 'this command' }]);
  if (statOf(file) && !force) throw new InputError('the file is there already; add --force to replace it', { file });
  const release = lockImage(file);
  plan.write('diskette', () => writeDiskImage(diskette, diskFormatByName(file)));
  release();
}

function describeFlaws(diskette: Diskette): string[] {
  const words = {
    missing: 'missing',
    unreadable: 'unreadable',
    bad: 'with a bad CRC',
    deleted: 'marked deleted',
    stray: 'with a stray ID',
  };
  return Object.entries(findFlaws(diskette)).flatMap(([kind, n]) =>
    n > 0 ? [`${count(n, 'sector')} ${words[kind as keyof typeof words]}`] : [],
  );
}

export function create(file: string, flags: { density: Density; force?: boolean }): void {
  writeNew(file, Diskette.blank(flags.density), flags.force);
}

export function info(file: string): void {
  const diskette = readDiskette(file);
  const { density, header } = diskette;
  const volume = findVolume(diskette);
  const rows = [
    ['Format', diskette.format === 'imd' ? 'ImageDisk' : 'raw'],
    ...latin1(header?.subarray(0, 4096) ?? new Uint8Array())
      .split(/[\r\n]+/)
      .flatMap((line) => (line ? [['Comment', line]] : [])),
    ['Density', `${density}, for an ${density === 'single' ? 'SBC-201' : 'SBC-202'}`],
    ['Geometry', `${TRACKS} tracks of ${SECTORS[density]} sectors of 128 bytes`],
    ['Flaws', listOf(describeFlaws(diskette), 'and') || 'none'],
    ...(volume
      ? [
          [
            volume.system,
            within({ file }, () => `${count(volume.list().length, 'file')}, ${count(volume.freeBytes, 'byte')} free`),
          ],
        ]
      : []),
  ];
  report(table(rows));
}

export function convert(from: string, to: string, flags: { force?: boolean }): void {
  const diskette = readDiskette(from);
  const flaws = diskFormatByName(to) === 'raw' ? describeFlaws(diskette) : [];
  if (diskette.extra && diskFormatByName(to) !== diskette.format && !flags.force)
    throw new InputError(`the other format has no place for ${describeExtra(diskette)}; add --force to lose that`, {
      file: from,
    });
  if (flaws.length > 0 && !flags.force) {
    throw new InputError(`a raw image cannot record that it has ${listOf(flaws, 'and')}; add --force to lose that`, {
      file: from,
    });
  }
  writeNew(to, diskette, flags.force);
}

export function list(file: string): void {
  const files = within({ file }, () => openVolume(readDiskette(file)).list());
  report(table(files.map(({ name, size }) => [name, String(size).padStart(6)])));
}

export function get(file: string, name: string, flags: { output?: string; text?: boolean }): void {
  const data = within({ file }, () => openVolume(readDiskette(file)).read(name));
  const output = flags.output ?? basename(name.replace(/^\d+:/, ''));
  const contents = flags.text ? asHostText(data) : data;
  writeOutputs([
    {
      file: output,
      kind: identify(name, contents),
      option: 'disk get',
      contents,
      // Under another name, such as HELLO.ASM as hello.txt, an earlier copy is known by its contents alone.
      alsoReplaces: ({ kind }) => kind === identify('', contents),
    },
  ]);
}

function asHostText(data: Uint8Array): Uint8Array {
  const end = data.indexOf(END_OF_TEXT);
  return bytesOf(latin1(end < 0 ? data : data.subarray(0, end)).replaceAll('\r\n', '\n'));
}

function asDisketteText(bytes: Uint8Array, file: string): Uint8Array {
  const text = decodeText(bytes, file);
  const ascii = text.replace(/[^\0-\x7f]/g, '?');
  if (ascii !== text) say(`warning: ${file} has characters that are not ASCII. Each is a ? on the diskette`);
  return bytesOf(ascii.replace(/\n?$/, '\n').replaceAll('\n', '\r\n'));
}

function refuseSameNames(sources: readonly string[]): void {
  const seen = new Map<string, string>();
  for (const file of sources) {
    const name = basename(file).toUpperCase();
    const other = seen.get(name) ?? file;
    if (other !== file)
      throw new InputError(`this and ${other} would both be ${name} on the diskette. Copy one alone, with --as`, {
        file,
      });
    seen.set(name, file);
  }
}

export function put(file: string, sources: string[], flags: { as?: string; text?: boolean }): void {
  if (flags.as !== undefined && sources.length > 1) throw new InputError('--as names one file, and there are several');
  const diskette = openDiskette(file);
  if (diskette.writeProtected) throw new InputError('the image is write-protected', { file });
  refuseSameNames(sources);
  const draft = new Diskette(diskette.format, diskette.tracks);
  for (const source of sources) {
    const bytes = readFile(source);
    const data = flags.text ? asDisketteText(bytes, source) : bytes;
    within({ file }, () => openVolume(draft).write(flags.as ?? basename(source), data));
  }
  // The map, the directory and the data must change together, so even a raw image is replaced whole.
  draft.header = diskette.header;
  draft.extra = diskette.extra;
  const contents = writeDiskImage(draft);
  writeOutputs([{ file, kind: 'diskette', option: 'disk put', contents, continues: file }]);
  closeDiskettes();
}

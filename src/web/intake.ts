import type { RomSocket } from '../board/rom.js';
import { sameBytes } from '../core/bytes.js';
import { InputError } from '../core/errors.js';
import { formatSize, LIMITS } from '../core/limits.js';
import { rawDensity, readDiskImage } from '../formats/disk-image.js';
import { looksLikeImageDisk } from '../formats/imagedisk.js';
import { looksLikeIntelHex, readIntelHex } from '../formats/intel-hex.js';
import { isYamlName } from '../formats/text.js';
import { newProject } from './examples.js';
import { type Files, MACHINE_FILE } from './protocol.js';
import type { Workbench } from './workbench.js';
import { unzipFiles } from './zip.js';

/** Where a file was dropped, or chosen for. */
export type Target = { rom: RomSocket } | { drive: number } | 'tape' | 'anywhere';

const LARGEST_ROM = 0x2000;

async function bytesOf(file: File): Promise<[string, Uint8Array]> {
  const limit = /\.json$/i.test(file.name) ? LIMITS.fileBytes : LIMITS.projectBytes;
  if (file.size > limit)
    throw new InputError(`the file is larger than the limit of ${formatSize(limit)}`, { file: file.name });
  return [file.name, new Uint8Array(await file.arrayBuffer())];
}

/** A file that may hold work, as source or a diskette does, is never written over. */
function freeName({ files }: Workbench['project'], name: string, bytes: Uint8Array): string {
  let free = name;
  const clashes = (old: Uint8Array | undefined): boolean =>
    old !== undefined && !sameBytes(old, bytes) && !/\.(hex|ihx|sym)$/i.test(name);
  for (let n = 2; clashes(files.get(free)); n++) free = name.replace(/(\.[^.]*)?$/, `-${n}$1`);
  return free;
}

function isDiskImage(name: string, bytes: Uint8Array): boolean {
  return /\.(imd|img|dsk)$/i.test(name) || looksLikeImageDisk(bytes) || rawDensity(bytes) !== undefined;
}

function openFolder(bench: Workbench, name: string, files: Files): Promise<unknown> {
  const machine = [...files.keys()].find((file) => isYamlName(file) && !/(^|\.)(scenario|test)\.ya?ml$/i.test(file));
  const head =
    files.get(MACHINE_FILE) ?? files.get(machine ?? '') ?? (newProject().files.get(MACHINE_FILE) as Uint8Array);
  return bench.open({ name, files: new Map([...files, [MACHINE_FILE, head]]), breakpoints: {} });
}

async function insertDiskette(bench: Workbench, drive: number, name: string, image: Uint8Array): Promise<unknown> {
  readDiskImage(image, name);
  const files = new Map([[name, image]]);
  if (!bench.frame?.drives.length) {
    const head = new TextEncoder().encode(`# The disk system.\nboot: [${JSON.stringify(name)}]\n`);
    return openFolder(bench, name, new Map([...files, [MACHINE_FILE, head]]));
  }
  await bench.ask('changeDiskette', drive, name, image);
  return bench.edit({ kind: 'drive', drive, file: name }, files, false);
}

/** What a file is for is told from its name and its contents. */
function place(bench: Workbench, name: string, bytes: Uint8Array): Promise<unknown> | undefined {
  const files = new Map([[name, bytes]]);
  const isHex = /\.(hex|ihx)$/i.test(name) || (looksLikeIntelHex(bytes) && !/\.(asm|inc|txt)$/i.test(name));
  if (/\.zip$/i.test(name)) return openFolder(bench, name.replace(/\.zip$/i, ''), unzipFiles(bytes, name));
  if (/\.json$/i.test(name)) return bench.rebuild(bytes);
  if (isDiskImage(name, bytes)) return insertDiskette(bench, 0, name, bytes);
  if (isHex) readIntelHex(bytes, name);
  if (isHex || /\.(asm|a80|mac|src)$/i.test(name)) {
    if (!isHex) bench.editing = { file: name };
    return bench.edit({ kind: 'set', changes: [[['program'], name]] }, files);
  }
  if (/\.(bin|rom)$/i.test(name) && bytes.length <= LARGEST_ROM) {
    const rom = { ...(bytes.length > LARGEST_ROM / 2 && { part: '2716' }), image: name };
    return bench.edit(
      {
        kind: 'set',
        changes: [
          [['rom'], rom],
          [['program'], undefined],
        ],
      },
      files,
    );
  }
  bench.writeFiles(files);
  bench.tell(`${name} has been added to the project.`);
  return undefined;
}

/** Takes files that were dropped on the page or chosen from the disk. */
export function takeIn(bench: Workbench, chosen: Iterable<File>, target: Target): Promise<unknown> {
  const list = [...chosen];
  return bench.attempt(async () => {
    const read = await Promise.all(list.map(bytesOf));
    if (target === 'anywhere' && read.some(([name]) => isYamlName(name)))
      return openFolder(bench, 'Opened files', new Map(read));
    for (const [given, bytes] of target === 'anywhere' ? read : read.slice(0, 1)) {
      const name = freeName(bench.project, given, bytes);
      if (target === 'anywhere') await place(bench, name, bytes);
      else if (target === 'tape') await bench.ask('loadTape', bytes);
      else if ('drive' in target) await insertDiskette(bench, target.drive, name, bytes);
      else await bench.edit({ kind: 'rom', socket: target.rom, file: name }, new Map([[name, bytes]]));
    }
    return undefined;
  });
}

import {
  accessSync,
  closeSync,
  constants,
  fsyncSync,
  openSync,
  readdirSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../core/errors.js';
import { rawOffset, readDiskImage, writeDiskImage } from '../formats/disk-image.js';
import type { Diskette, Track } from '../formats/diskette.js';
import { attempt, readInput, statOf, writeWhole } from './files.js';
import { filesRead } from './load.js';
import { say } from './messages.js';

const opened = new Map<string, { diskette: Diskette; release(): void }>();

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/**
 * Takes the sole right to write an image, and returns a function that gives it up. Each process puts down a lock file
 * with its own number and then looks for others, so two can both lose but never both win. A dead one's is swept away.
 */
export function lockImage(file: string): () => void {
  const target = statOf(file) ? realpathSync(file) : file;
  const [folder, prefix] = [dirname(target), `.${basename(target)}.`];
  const own = join(folder, `${prefix}${process.pid}.lock`);
  const release = (): void => {
    process.off('exit', release);
    rmSync(own, { force: true });
  };
  attempt('write it', file, () => writeFileSync(own, ''));
  process.on('exit', release);
  for (const name of readdirSync(folder)) {
    const [, pid, kind] = (name.startsWith(prefix) && /^(\d+)\.(lock|tmp)$/.exec(name.slice(prefix.length))) || [];
    if (pid === undefined || Number(pid) === process.pid) continue;
    if (!isRunning(Number(pid))) rmSync(join(folder, name), { force: true });
    else if (kind === 'lock') {
      release();
      throw new InputError(
        `the image is in use by process ${pid}; if that is not sbc80, delete ${join(folder, name)}`,
        { file },
      );
    }
  }
  return release;
}

function mayWrite(file: string): boolean {
  try {
    for (const path of [file, dirname(file)]) accessSync(path, constants.W_OK);
    return (statSync(file).mode & 0o222) !== 0 && statSync(file).isFile();
  } catch {
    return false;
  }
}

/** A raw image is changed in place, as one small write cannot be torn by a kill. An ImageDisk file is replaced whole. */
function keeper(diskette: Diskette, file: string): (before: readonly Track[]) => void {
  if (diskette.format === 'imd') return () => writeWhole(file, writeDiskImage(diskette), { sync: false });
  return (before) =>
    withFile(file, (fd) => {
      diskette.tracks.forEach((track, n) => {
        if (track === before[n]) return;
        for (const [i, { id, data }] of track.sectors.entries()) {
          if (data && data !== before[n].sectors[i].data)
            writeSync(fd, data, 0, data.length, rawOffset(track.density, n, id));
        }
      });
    });
}

function withFile(file: string, action: (fd: number) => void): void {
  attempt('write it', file, () => {
    const fd = openSync(file, 'r+');
    try {
      action(fd);
    } finally {
      closeSync(fd);
    }
  });
}

/** A diskette whose every change goes to its file at once. A file that cannot be written is a write-protected one. */
export function openDiskette(name: string, writeProtected = false): Diskette {
  const file = attempt('read it', name, () => realpathSync(name));
  const known = opened.get(file);
  if (known && !writeProtected) return known.diskette;
  const writable = !writeProtected && mayWrite(file);
  const unlock = writable ? lockImage(name) : undefined;
  let diskette: Diskette;
  try {
    diskette = readDiskImage(readInput(name), name);
  } catch (error) {
    unlock?.();
    throw error;
  }
  filesRead.add(file);
  diskette.file = file;
  diskette.writeProtected = !writable;
  if (!unlock) {
    if (!writeProtected) say(`sbc80: ${name} cannot be written here, so it is write-protected`);
    return diskette;
  }
  const original = diskette.tracks;
  diskette.onWrite = keeper(diskette, file);
  const release = (): void => {
    if (diskette.tracks !== original && statOf(file)) withFile(file, fsyncSync);
    unlock();
  };
  opened.set(file, { diskette, release });
  return diskette;
}

/** Flushes and unlocks every image but those given. */
export function closeDiskettes(keep: readonly (Diskette | undefined)[] = []): void {
  for (const [file, { diskette, release }] of opened) {
    if (keep.includes(diskette)) continue;
    opened.delete(file);
    release();
  }
}

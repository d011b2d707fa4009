// Keeps each diskette's image file up to date as the machine writes to it.

import { accessSync, closeSync, constants, fsyncSync, openSync, realpathSync, statSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import { rawOffset, rawSize, writeDiskImage } from '../../formats/disks/disk-image.js';
import type { Diskette, Track } from '../../formats/disks/diskette.js';
import { say } from '../terminal/messages.js';
import { lockImage } from './diskette-lock.js';
import { attempt, statOf } from './file-system.js';
import { filesRead, readDiskette } from './reading.js';
import { writeWhole } from './writing.js';

const opened = new Map<string, { diskette: Diskette; release(): void }>();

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
  const replaceWhole = (): void => writeWhole(file, writeDiskImage(diskette), { sync: false });
  if (diskette.format === 'imd') return replaceWhole;
  let isShort = statSync(file).size < rawSize(diskette.density);
  return (before) => {
    // An image that ends at its last used sector gets its full size at the first write.
    if (isShort) replaceWhole();
    isShort = false;
    withFile(file, (fd) => {
      diskette.tracks.forEach((track, n) => {
        if (track === before[n]) return;
        for (const [i, { id, data }] of track.sectors.entries()) {
          if (data && data !== before[n].sectors[i].data)
            writeSync(fd, data, 0, data.length, rawOffset(track.density, n, id));
        }
      });
    });
  };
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
    diskette = readDiskette(name);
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

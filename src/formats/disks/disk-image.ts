// Reads and writes diskette images, raw or ImageDisk.
import { concatBytes } from '../../core/bytes.js';
import { InputError, within } from '../../core/errors.js';
import { count, printable } from '../../core/text-format.js';
import { CpmVolume } from './cpm-files.js';
import {
  type Density,
  Diskette,
  type DiskFormat,
  FORMAT_FILL,
  plainSector,
  SECTOR_BYTES,
  SECTORS,
  TRACKS,
} from './diskette.js';
import { looksLikeImageDisk, readImageDisk, writeImageDisk } from './imagedisk.js';

/** A raw image is the sectors' data and nothing else, track by track in their numbers' order. */
export function rawOffset(density: Density, track: number, id: number): number {
  return (track * SECTORS[density] + id - 1) * SECTOR_BYTES;
}

export function rawSize(density: Density): number {
  return rawOffset(density, TRACKS, 1);
}

/** Some tools add a trailer, and some drives read up to three more tracks. */
const MOST_EXTRA_TRACKS = 3;

/** Undefined unless there are about as many bytes as a raw image has. */
export function rawDensity({ length }: Uint8Array): Density | undefined {
  return (['single', 'double'] as const).find(
    (density) => length >= rawSize(density) && length <= rawOffset(density, TRACKS + MOST_EXTRA_TRACKS, 1),
  );
}

/** Only the sectors that are wholly in `bytes`. */
function sectorsIn(bytes: Uint8Array, density: Density): Diskette {
  const tracks = Array.from({ length: TRACKS }, (_, track) => ({
    density,
    sectors: Array.from({ length: SECTORS[density] }, (_, i) => {
      const at = rawOffset(density, track, i + 1);
      return plainSector(track, i + 1, bytes.subarray(at, at + SECTOR_BYTES));
    }).filter(({ data }) => data?.length === SECTOR_BYTES),
  }));
  return new Diskette('raw', tracks);
}

function readRaw(bytes: Uint8Array): Diskette {
  const density = rawDensity(bytes);
  if (!density) return readShortRaw(bytes);
  const copy = Uint8Array.from(bytes);
  const diskette = sectorsIn(copy, density);
  if (copy.length > rawSize(density)) diskette.extra = copy.subarray(rawSize(density));
  return diskette;
}

/** cpmtools ends an image at its last used sector. Its directory shows that it is one, and that no file is cut off. */
function readShortRaw(bytes: Uint8Array): Diskette {
  // An empty directory in double density is an empty one in single density too, so double comes first.
  const candidates = (['double', 'single'] as const)
    .filter((density) => bytes.length < rawSize(density) && bytes.length % SECTOR_BYTES === 0)
    .map((density) => sectorsIn(bytes, density))
    .filter(CpmVolume.recognizes);
  const partial = candidates.find((diskette) => new CpmVolume(diskette).list().length > 0) ?? candidates[0];
  const sizes = `${count(bytes.length, 'byte')} where a raw image has ${rawSize('single').toLocaleString('en-US')} or ${count(rawSize('double'), 'byte')}`;
  if (!partial) throw new InputError(`this is not a diskette image: it has no ImageDisk header, and ${sizes}`);
  const volume = new CpmVolume(partial);
  for (const { name } of volume.list()) {
    try {
      volume.read(name);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`the image is cut short, and lacks a part of ${printable(name)}: it has ${sizes}`);
    }
  }
  return readRaw(writeRaw(partial));
}

function writeRaw(diskette: Diskette): Uint8Array {
  const { density } = diskette;
  const bytes = new Uint8Array(rawSize(density)).fill(FORMAT_FILL);
  for (let track = 0; track < TRACKS; track++) {
    for (let id = 1; id <= SECTORS[density]; id++)
      bytes.set(diskette.sector(track, id)?.data ?? [], rawOffset(density, track, id));
  }
  return bytes;
}

/** Reads a raw or an ImageDisk image, which it tells apart by their contents. */
export function readDiskImage(bytes: Uint8Array, file?: string): Diskette {
  return within({ file }, () => {
    if (!looksLikeImageDisk(bytes)) return readRaw(bytes);
    try {
      return readImageDisk(bytes);
    } catch (error) {
      // The first sector of a raw image may hold anything, these bytes too.
      if (rawDensity(bytes)) return readRaw(bytes);
      throw error;
    }
  });
}

export function writeDiskImage(diskette: Diskette, format: DiskFormat = diskette.format): Uint8Array {
  const bytes = format === 'raw' ? writeRaw(diskette) : writeImageDisk(diskette);
  return diskette.extra && format === diskette.format ? concatBytes([bytes, diskette.extra]) : bytes;
}

export function describeExtra({ format, extra }: Diskette): string {
  return format === 'raw' ? `${count(extra?.length ?? 0, 'byte')} after track 76` : 'a track beyond 76';
}

/** What a disk holds that a raw image cannot. */
export interface Flaws {
  missing: number;
  unreadable: number;
  bad: number;
  deleted: number;
  /** Sectors with an ID that is out of range, repeated, or of another track. */
  stray: number;
}

export function findFlaws(diskette: Diskette): Flaws {
  const flaws: Flaws = { missing: 0, unreadable: 0, bad: 0, deleted: 0, stray: 0 };
  const perTrack = SECTORS[diskette.density];
  diskette.tracks.forEach(({ sectors }, track) => {
    const proper = sectors.filter(
      (sector) => sector.id >= 1 && sector.id <= perTrack && diskette.sector(track, sector.id) === sector,
    );
    flaws.missing += perTrack - proper.length;
    flaws.stray += sectors.length - proper.filter(({ cylinder }) => cylinder === track).length;
    flaws.unreadable += proper.filter(({ data }) => !data).length;
    flaws.bad += proper.filter(({ bad }) => bad).length;
    flaws.deleted += proper.filter(({ deleted }) => deleted).length;
  });
  return flaws;
}

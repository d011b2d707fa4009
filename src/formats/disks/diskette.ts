// A diskette in memory: tracks and sectors.
import { concatBytes, crc32 } from '../../core/bytes.js';

export const TRACKS = 77;
export const SECTOR_BYTES = 128;
/** What formatting leaves in a sector, and what CP/M takes for an empty directory. */
export const FORMAT_FILL = 0xe5;

/** Single is IBM 3740 FM, for the SBC 201. Double is Intel's M2FM, for the SBC 202. */
export type Density = 'single' | 'double';
export const SECTORS: Readonly<Record<Density, number>> = { single: 26, double: 52 };

export interface Sector {
  /** These three are its ID field. */
  readonly cylinder: number;
  readonly head: number;
  readonly id: number;
  /** Undefined if the data field could not be read. */
  readonly data: Uint8Array | undefined;
  readonly deleted: boolean;
  /** The data fails its CRC. */
  readonly bad: boolean;
}

export interface Track {
  readonly density: Density;
  /** In the order in which they pass the head. None if the track is not formatted. */
  readonly sectors: readonly Sector[];
}

export type DiskFormat = 'raw' | 'imd';

export function plainSector(cylinder: number, id: number, data: Uint8Array): Sector {
  return { cylinder, head: 0, id, data, deleted: false, bad: false };
}

export function filled(byte: number): Uint8Array {
  return new Uint8Array(SECTOR_BYTES).fill(byte);
}

/** One side of an 8-inch diskette. A write replaces `tracks`, so an old value of it is an old state of the disk. */
export class Diskette {
  writeProtected = false;
  /** The file that it is kept in, if any. */
  file: string | undefined;
  /** The text that opens an ImageDisk file. */
  header: Uint8Array | undefined;
  /** What the file holds after its last track: a trailer, or the records of further tracks. A write keeps it. */
  extra: Uint8Array | undefined;
  /** Called after each change, to keep it. If this throws, the change is undone. */
  onWrite: ((before: readonly Track[]) => void) | undefined;

  constructor(
    readonly format: DiskFormat,
    private current: readonly Track[],
  ) {}

  static blank(density: Density, format: DiskFormat = 'raw'): Diskette {
    const sectors = (cylinder: number): Sector[] =>
      Array.from({ length: SECTORS[density] }, (_, i) => plainSector(cylinder, i + 1, filled(FORMAT_FILL)));
    return new Diskette(
      format,
      Array.from({ length: TRACKS }, (_, cylinder) => ({ density, sectors: sectors(cylinder) })),
    );
  }

  get tracks(): readonly Track[] {
    return this.current;
  }

  get density(): Density {
    return (this.current.find(({ sectors }) => sectors.length > 0) ?? this.current[0]).density;
  }

  /** Covers all that a controller could read from the diskette. */
  get checksum(): string {
    const parts = this.current.flatMap(({ density, sectors }) => [
      [SECTORS[density], sectors.length],
      ...sectors.flatMap(({ cylinder, id, data, deleted, bad }) => [
        [cylinder, id, Number(deleted), Number(bad)],
        data ?? [],
      ]),
    ]);
    return crc32(concatBytes(parts));
  }

  sector(track: number, id: number): Sector | undefined {
    return this.current[track]?.sectors.find((sector) => sector.id === id);
  }

  /** A raw image has nowhere to keep the two marks. */
  writeSector(track: number, id: number, data: Uint8Array, marks: { deleted?: boolean; bad?: boolean } = {}): void {
    const { deleted = false, bad = false } = this.format === 'raw' ? {} : marks;
    const old = this.sector(track, id);
    const { density, sectors } = this.current[track];
    const written = sectors.map((sector) => (sector === old ? { ...sector, data, deleted, bad } : sector));
    this.replaceTracks(this.current.with(track, { density, sectors: written }));
  }

  /** A raw image keeps its sectors in their numbers' order, whatever order is asked for. */
  formatTrack(track: number, density: Density, layout: readonly { id: number; fill: number }[]): void {
    const asked = layout.map(({ id, fill }) => plainSector(track, id, filled(fill)));
    const sectors =
      this.format === 'raw'
        ? this.current[track].sectors.map((old) => asked.find(({ id }) => id === old.id) ?? old)
        : asked;
    this.replaceTracks(this.current.with(track, { density, sectors }));
  }

  /** @internal */
  replaceTracks(tracks: readonly Track[]): void {
    const before = this.current;
    if (tracks === before) return;
    this.current = tracks;
    try {
      this.onWrite?.(before);
    } catch (error) {
      this.current = before;
      throw error;
    }
  }
}

/** Sectors are dealt out `step` places apart, and one that finds its place taken goes in the next. */
export function interleavedPlace(index: number, places: number, step: number): number {
  const taken = new Set<number>();
  let place = 0;
  for (let n = 0; n < index; n++) {
    taken.add(place);
    for (place = (place + step) % places; taken.has(place); ) place = (place + 1) % places;
  }
  return place;
}

// Dave Dunfield's ImageDisk format: a header of text, then one record for each track.
import { bytesOf, concatBytes } from '../../core/bytes.js';
import { InputError } from '../../core/errors.js';
import { Diskette, filled, SECTOR_BYTES, SECTORS, type Sector, TRACKS, type Track } from './diskette.js';

const END_OF_HEADER = 0x1a;
const CYLINDER_MAP = 0x80;
const HEAD_MAP = 0x40;
/** The format has no code for M2FM, so those tracks go by that of MFM at 500 kbps. */
const MODES = { single: 0, double: 3 } as const;
/** A fixed date, so that the same disk always gives the same file. */
const NEW_HEADER = 'IMD 1.18: 01/01/1980 00:00:00\r\nsbc80\r\n';

/** Some real files have no header at all, and begin with the byte that ends it. */
export function looksLikeImageDisk(bytes: Uint8Array): boolean {
  const headless = bytes[0] === END_OF_HEADER && bytes[1] <= 5 && bytes[2] === 0 && bytes[5] === 0 && bytes[4] > 0;
  return headless || (bytes[0] === 0x49 && bytes[1] === 0x4d && bytes[2] === 0x44 && bytes[3] === 0x20);
}

export function readImageDisk(bytes: Uint8Array): Diskette {
  const headerEnd = bytes.indexOf(END_OF_HEADER);
  if (headerEnd < 0) throw new InputError('the ImageDisk header never ends: there is no 1AH byte');
  const tracks = new Array<Track | undefined>(TRACKS).fill(undefined);
  const reader = new TrackReader(bytes, headerEnd + 1);
  const extra: Uint8Array[] = [];
  while (!reader.done) {
    const { cylinder, track } = reader.read();
    if (track.sectors.length === 0) continue;
    if (cylinder >= TRACKS) {
      extra.push(reader.record);
      continue;
    }
    if (tracks[cylinder]) reader.fail(`track ${cylinder} is there twice`);
    tracks[cylinder] = track;
  }
  const density = tracks.find(Boolean)?.density;
  if (!density) throw new InputError('this ImageDisk file has no formatted tracks');
  const diskette = new Diskette(
    'imd',
    tracks.map((track) => track ?? { density, sectors: [] }),
  );
  diskette.header = bytes.slice(0, headerEnd);
  if (extra.length > 0) diskette.extra = concatBytes(extra);
  return diskette;
}

class TrackReader {
  private start = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private at: number,
  ) {}

  /** XMODEM and CP/M pad a file to a multiple of 128 bytes. */
  get done(): boolean {
    return (
      this.bytes.length - this.at <= 128 &&
      this.bytes.subarray(this.at).every((byte) => byte === END_OF_HEADER || byte === 0)
    );
  }

  /** The bytes of the track that was last read. */
  get record(): Uint8Array {
    return this.bytes.subarray(this.start, this.at);
  }

  read(): { cylinder: number; track: Track } {
    this.start = this.at;
    const [mode, cylinder, head, count, size] = this.take(5);
    if (mode > 5) this.fail(`${mode} is not a recording mode`);
    if (count > 0 && (cylinder < TRACKS || size > 6)) this.checkGeometry(cylinder, head & 0x3f, count, size);
    const ids = this.take(count);
    const cylinders = head & CYLINDER_MAP ? this.take(count) : undefined;
    const heads = head & HEAD_MAP ? this.take(count) : undefined;
    const sectors = Array.from(
      ids,
      (id, i): Sector => ({
        cylinder: cylinders?.[i] ?? cylinder,
        head: heads?.[i] ?? 0,
        id,
        ...this.readData(SECTOR_BYTES << size),
      }),
    );
    return { cylinder, track: { density: mode >= 3 || count > SECTORS.single ? 'double' : 'single', sectors } };
  }

  fail(reason: string): never {
    throw new InputError(`in the track record at byte ${this.start}: ${reason}`);
  }

  private checkGeometry(cylinder: number, side: number, count: number, size: number): void {
    const only = 'the SBC 201 and 202 take one side of 77 tracks, with at most 52 sectors of 128 bytes';
    if (size !== 0)
      this.fail(`track ${cylinder} has ${size <= 6 ? `${128 << size}-byte sectors` : `size code ${size}`}; ${only}`);
    if (side !== 0) this.fail(`track ${cylinder} is on side ${side}; ${only}`);
    if (count > SECTORS.double) this.fail(`track ${cylinder} has ${count} sectors; ${only}`);
  }

  /** Type 0 has no data. From type 1 up, the bits of type - 1 are: one byte fills it, deleted, bad. */
  private readData(length: number): Pick<Sector, 'data' | 'deleted' | 'bad'> {
    const [type] = this.take(1);
    if (type > 8) this.fail(`${type} is not a type of sector`);
    if (type === 0) return { data: undefined, deleted: false, bad: false };
    const data = (type - 1) & 1 ? filled(this.take(1)[0]) : Uint8Array.from(this.take(length));
    return { data, deleted: ((type - 1) & 2) !== 0, bad: ((type - 1) & 4) !== 0 };
  }

  private take(length: number): Uint8Array {
    if (this.at + length > this.bytes.length) this.fail('the file is cut short');
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }
}

/** Tracks never change, so each is encoded once, however often its disk is written. */
const encoded = new WeakMap<Track, Uint8Array>();

function encodeTrack(track: Track, cylinder: number): Uint8Array {
  const { density, sectors } = track;
  const cylinders = sectors.some((sector) => sector.cylinder !== cylinder)
    ? sectors.map((sector) => sector.cylinder)
    : [];
  const heads = sectors.some(({ head }) => head !== 0) ? sectors.map(({ head }) => head) : [];
  const flags = (cylinders.length > 0 ? CYLINDER_MAP : 0) | (heads.length > 0 ? HEAD_MAP : 0);
  const records = sectors.flatMap(({ data, deleted, bad }): ArrayLike<number>[] => {
    if (!data) return [[0]];
    const type = 1 + (deleted ? 2 : 0) + (bad ? 4 : 0);
    return data.every((byte) => byte === data[0]) ? [[type + 1, data[0]]] : [[type], data];
  });
  const bytes = concatBytes([
    [MODES[density], cylinder, flags, sectors.length, 0],
    sectors.map(({ id }) => id),
    cylinders,
    heads,
    ...records,
  ]);
  encoded.set(track, bytes);
  return bytes;
}

export function writeImageDisk({ header, tracks }: Diskette): Uint8Array {
  const records = tracks.map((track, cylinder) =>
    track.sectors.length === 0 ? [] : (encoded.get(track) ?? encodeTrack(track, cylinder)),
  );
  return concatBytes([header ?? bytesOf(NEW_HEADER), [END_OF_HEADER], ...records]);
}

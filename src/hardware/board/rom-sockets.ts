// The four ROM sockets, the parts that fit them, and their addresses.

import { InputError } from '../../core/errors.js';
import { formatSize } from '../../core/limits.js';
import { addressH, count } from '../../core/text-format.js';
import {
  binaryImage,
  bytesAt,
  clip,
  ERASED,
  endAddress,
  flatten,
  type Image,
  withoutPadding,
} from '../../formats/images/image.js';
import type { Jumper } from './jumpers.js';

export const ROM_SOCKETS = ['A23', 'A24', 'A25', 'A26'] as const;
export type RomSocket = (typeof ROM_SOCKETS)[number];

export const ROM_PART_NAMES = ['8708', '2708', '8308', '2758', '2716', '2316E'] as const;
export type RomPart = (typeof ROM_PART_NAMES)[number];

export interface RomPartFacts {
  size: number;
  /** Table 4-25. */
  jumpers: readonly Jumper[];
  /** Whether the original 80/10, which has no ROM jumpers, can take it. */
  fitsOriginal: boolean;
}

const THREE_SUPPLIES: RomPartFacts = { size: 1024, jumpers: ['65-66', '68-69', '73-74', '76-78'], fitsOriginal: true };
const TWO_KILOBYTES: RomPartFacts = { size: 2048, jumpers: ['66-67', '69-70', '74-75', '77-78'], fitsOriginal: false };

export const ROM_PARTS: Readonly<Record<RomPart, RomPartFacts>> = {
  8708: THREE_SUPPLIES,
  2708: THREE_SUPPLIES,
  8308: THREE_SUPPLIES,
  2758: { size: 1024, jumpers: ['66-67', '69-71', '73-74', '76-78'], fitsOriginal: false },
  2716: TWO_KILOBYTES,
  '2316E': TWO_KILOBYTES,
};

export type SocketImages = Partial<Record<RomSocket, Uint8Array>>;

/** Table 4-26. With 2 KB parts the middle two sockets change places. */
export function socketAddress(socket: RomSocket, part: RomPart): number {
  const { size } = ROM_PARTS[part];
  return (size === 1024 ? [0, 1, 2, 3] : [0, 2, 1, 3])[ROM_SOCKETS.indexOf(socket)] * size;
}

export function romSize(part: RomPart): number {
  return ROM_SOCKETS.length * ROM_PARTS[part].size;
}

export const LARGER_ROMS = '; an 80/10A with 2716s holds 8 KB (rom: { part: "2716" } in a machine file)';

/** One whole part for each socket that the firmware reaches. */
export function splitRom(firmware: Image | Uint8Array, part: RomPart): SocketImages {
  const image = withoutPadding(firmware instanceof Uint8Array ? binaryImage(firmware) : firmware, romSize(part));
  const { size } = ROM_PARTS[part];
  const end = endAddress(image);
  if (end > romSize(part)) {
    const larger = end <= romSize('2716') ? LARGER_ROMS : '';
    throw new InputError(
      `the firmware reaches ${addressH(end - 1)}, but four ${part}s end at ${addressH(romSize(part) - 1)}, so it is ${count(end - romSize(part), 'byte')} too large${larger}`,
    );
  }
  const sockets: SocketImages = {};
  for (const socket of ROM_SOCKETS) {
    const base = socketAddress(socket, part);
    if (clip(image, base, base + size).segments.length > 0) sockets[socket] = flatten(image, base, base + size);
  }
  return sockets;
}

/** The firmware that the parts make, from 0000H to the end of the highest one. Empty sockets give FFH. */
export function joinRom(sockets: SocketImages, part: RomPart): Uint8Array {
  const { size } = ROM_PARTS[part];
  const firmware = new Uint8Array(romSize(part)).fill(ERASED);
  let end = 0;
  for (const socket of ROM_SOCKETS) {
    const bytes = sockets[socket];
    if (!bytes) continue;
    if (bytes.length > size) {
      throw new InputError(
        `the image for ${socket} has ${count(bytes.length, 'byte')}, but a ${part} holds ${formatSize(size)}`,
      );
    }
    firmware.set(bytes, socketAddress(socket, part));
    end = Math.max(end, socketAddress(socket, part) + size);
  }
  return firmware.slice(0, end);
}

/** What a file puts in one socket. */
export function socketBytes(image: Image, socket: RomSocket, part: RomPart): Uint8Array {
  const bytes = bytesAt(image, socketAddress(socket, part), ROM_PARTS[part].size) ?? flatten(image, 0);
  // Throws if the bytes do not fit the part.
  joinRom({ [socket]: bytes }, part);
  return bytes;
}

/** The socket in a file's name, as in `firmware.A24.bin`. */
export function socketNamedIn(file: string): RomSocket | undefined {
  return /(?<![a-z\d])A2[3-6](?![a-z\d])/i.exec(file)?.[0].toUpperCase() as RomSocket | undefined;
}

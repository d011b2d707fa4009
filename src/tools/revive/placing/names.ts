// What the names of dumps say of their places: a socket, an address, or a number in a series.

import { KILOBYTE } from '../../../core/bytes.js';
import { addressH } from '../../../core/text-format.js';
import { socketAddress, socketNamedIn } from '../../../hardware/board/rom-sockets.js';
import type { Dump } from '../dumps.js';

export interface NameHint {
  address: number;
  /** Such as "its name says A25". */
  says: string;
}

/** Such as mon_0400.rom. A part begins at a whole kilobyte, so no part number such as 2716 fits. */
const ADDRESS = /(?<![a-z\d])(?:0x)?([\da-f][048c]00)h?(?![a-z\d])/i;
/** The last number that is not a part's, as in "NVS3 2732.BIN" or "rom_2.bin". */
const SERIAL_NUMBER = /^(.*)(?<![\d.])(\d{1,2})(?!\d)(.*?)$/;

/** `hasLargeParts` tells whether the sockets hold 2 KB each, which changes their addresses. */
export function hintOf({ file, address, socket }: Dump, hasLargeParts: boolean): NameHint | undefined {
  const at = (named: NonNullable<Dump['socket']>): number => socketAddress(named, hasLargeParts ? '2716' : '2708');
  if (socket) return { address: at(socket), says: `it was given for ${socket}` };
  if (address) return { address, says: `the file gives the address ${addressH(address)}` };
  const named = socketNamedIn(file);
  if (named) return { address: at(named), says: `its name says ${named}` };
  const digits = ADDRESS.exec(file)?.[1];
  const value = Number.parseInt(digits ?? '', 16);
  return value % KILOBYTE === 0 ? { address: value, says: `its name says ${addressH(value)}` } : undefined;
}

/** Names that differ only in their number are of one series. */
export function placeInSeries(file: string): { series: string; number: number } | undefined {
  const [, before, digits, after] = SERIAL_NUMBER.exec(file.replace(/\.\w+$/, '')) ?? [];
  return digits === undefined ? undefined : { series: `${before}#${after}`.toLowerCase(), number: Number(digits) };
}

// The text of revive's report.

import { addressH, printable } from '../../core/text-format.js';
import type { RomPart } from '../../hardware/board/rom-sockets.js';
import { ROM_SOCKETS, socketAddress } from '../../hardware/board/rom-sockets.js';
import type { Placed } from './placing/place-dumps.js';

export type Section = readonly [title: string, lines: readonly string[]];

/** Sections with no lines are left out. */
export function reportText(sections: readonly Section[]): string {
  const shown = sections.filter(([, lines]) => lines.length > 0);
  return `${shown.map(([title, lines]) => [`${title}:`, ...lines.map((line) => `  ${line}`.trimEnd())].join('\n')).join('\n\n')}\n`;
}

/** Such as `A24: two.bin at 0400H (sure: 12 jumps ran into it)`. */
export function describePlaced({ file, address, certainty, why }: Placed, part: RomPart): string {
  const socket = ROM_SOCKETS.find((one) => socketAddress(one, part) === address);
  return `${socket ?? 'card'}: ${printable(file)} at ${addressH(address)} (${certainty}: ${why})`;
}

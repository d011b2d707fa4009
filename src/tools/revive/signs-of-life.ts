// What shows that a machine is doing what its firmware was written for.

import { count, listOf } from '../../core/text-format.js';
import { isBoardPort, parallelPortAt } from '../../hardware/address-map.js';
import type { Exploration } from './exploring/signs.js';
import type { RunRecord } from './trial.js';

/** A chip's set-up takes a few accesses, and shows no life. */
const MOST_TO_SET_UP = 4;

export function printableLines(text: string): string {
  return text.replace(/[^\n\x20-\x7e]/g, '').trim();
}

/** `run` is that of the machine as it is written. */
export function signsOfLife({ said, ports, interrupts, executed }: RunRecord, { signs }: Exploration): string[] {
  const used = (way: 'reads' | 'writes'): number[] =>
    [...ports].flatMap(([port, use]) => (use[way] > 0 ? (parallelPortAt(port) ?? []) : [])).sort();
  const [read, written] = [used('reads'), used('writes')];
  const named = (numbers: number[]): string => `port${numbers.length > 1 ? 's' : ''} ${listOf(numbers, 'and')}`;
  const onCards = [...ports].filter(
    ([port, { reads, writes }]) => !isBoardPort(port) && reads + writes > MOST_TO_SET_UP,
  ).length;
  const sums = signs.filter(({ kind, by }) => kind === 'checksum' && executed.has(by ?? -1)).length;
  const found: [boolean, string][] = [
    [said[0] !== '', 'it sends on the serial line'],
    [said[1] !== '', 'it goes on sending, or answers keys'],
    [sums > 0, `it finds ${count(sums, 'checksum')} of its ROMs right`],
    [written.length > 0, `it drives ${named(written)}`],
    [read.length > 0, `it reads ${named(read)}`],
    [onCards > 0, `it keeps using ${count(onCards, 'port')} off the board`],
    [interrupts > 0, 'it serves interrupts'],
  ];
  return found.filter(([isSeen]) => isSeen).map(([, sign]) => sign);
}

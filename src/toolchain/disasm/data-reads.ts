// What a run's reads say about an image: which bytes are data, and which words are the addresses of code.

import type { CodeMap } from './code-map.js';
import type { Decoded } from './instruction-text.js';

/** A stretch of reads that is this long is a checksum or a copy. Even a real table of that size can be found by guessing. */
const SHORTEST_SWEEP = 256;
/** A routine that looks past its operands may read one instruction. A stretch with more code than that is a checksum. */
const MOST_CODE_BYTES = 3;

/** The addresses that were read for their own sake. Call it when the map holds only the instructions that ran. */
export function dataAmong(read: Iterable<number>, map: CodeMap): Set<number> {
  const addresses = [...new Set(read)].filter((address) => map.has(address)).sort((a, b) => a - b);
  const stretches: number[][] = [];
  for (const [n, address] of addresses.entries()) {
    if (addresses[n - 1] === address - 1) stretches[stretches.length - 1].push(address);
    else stretches.push([address]);
  }
  const isSweep = (stretch: number[]): boolean =>
    stretch.length >= SHORTEST_SWEEP || stretch.filter((address) => map.isCode(address)).length > MOST_CODE_BYTES;
  const kept = stretches.filter((stretch) => !isSweep(stretch)).flat();
  // A checksum of every second byte leaves no stretch, but it too reads the code as often as the rest.
  const readsCode = kept.filter((address) => map.isCode(address)).length > kept.length / 4 + MOST_CODE_BYTES;
  return new Set(readsCode ? [] : kept.filter((address) => !map.isCode(address)));
}

/**
 * The words of `data` that hold the address of an instruction that ran. Any two bytes may do so by chance. So the word
 * must be the only known way to get there, or be next to another such word.
 */
export function pointersAmong(data: ReadonlySet<number>, ran: readonly Decoded[], map: CodeMap): number[] {
  const executed = new Set(ran.map(({ address }) => address));
  const reached = new Set(ran.flatMap((one) => map.successors(one, { instructions: [], operands: [], faults: 0 })));
  const leadsToCode = (at: number): boolean =>
    [at, at + 1].every((address) => data.has(address) && map.isFree(address)) &&
    map.wordAt(at) > 0 &&
    executed.has(map.wordAt(at));
  const pointers: number[] = [];
  for (const at of data) {
    if (!leadsToCode(at) || pointers.at(-1) === at - 1) continue;
    if (!reached.has(map.wordAt(at)) || leadsToCode(at - 2) || leadsToCode(at + 2)) pointers.push(at);
  }
  return pointers;
}

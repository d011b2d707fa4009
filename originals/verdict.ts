// Builds a program with our tools and with the original, and compares the results.

import { InputError } from '../src/core/errors.js';
import { addressH, byteH } from '../src/core/text-format.js';
import type { Image } from '../src/formats/images/image.js';
import { assembleModule } from '../src/toolchain/asm/assembler.js';
import { link } from '../src/toolchain/link/linker.js';
import { type Answer, CODE_AT, DATA_AT, type Program, STACK_AT, type Tool } from './tool.js';

/** `lenient`: only the tool refuses. `strict`: only we do. */
export type Outcome = 'same' | 'both refuse' | 'lenient' | 'strict' | 'other bytes';

export interface Verdict {
  outcome: Outcome;
  detail: string;
}

function ourAnswer(program: Program, { dialect, links }: Tool): Answer {
  try {
    const modules = program.map((text) => assembleModule(text, { dialect }));
    return { image: links ? link(modules, { code: CODE_AT, data: DATA_AT, stack: STACK_AT }) : modules[0] };
  } catch (error) {
    if (error instanceof InputError) return { error: error.reason };
    throw error;
  }
}

function bytesByAddress({ segments }: Image): Map<number, number> {
  return new Map(
    segments.flatMap(({ address, bytes }) => Array.from(bytes, (byte, n): [number, number] => [address + n, byte])),
  );
}

function firstDifference(ourImage: Image, theirImage: Image, { fillsGaps }: Tool): string | undefined {
  const [ours, theirs] = [ourImage, theirImage].map(bytesByAddress);
  const show = (byte: number | undefined): string => (byte === undefined ? 'nothing' : byteH(byte));
  const addresses = [...ours.keys(), ...(fillsGaps ? [] : theirs.keys())].sort((a, b) => a - b);
  const at = addresses.find((address) => ours.get(address) !== theirs.get(address));
  if (at !== undefined)
    return `at ${addressH(at)} we have ${show(ours.get(at))}, and the tool has ${show(theirs.get(at))}`;
  const isCompared = ourImage.start !== undefined && theirImage.start !== undefined;
  return isCompared && ourImage.start !== theirImage.start ? 'the start addresses differ' : undefined;
}

export function judge(program: Program, tool: Tool): Verdict {
  const [ours, theirs] = [ourAnswer(program, tool), tool.build(program)];
  if ('error' in theirs) return { outcome: 'error' in ours ? 'both refuse' : 'lenient', detail: theirs.error.trim() };
  if ('error' in ours) return { outcome: 'strict', detail: ours.error };
  const detail = firstDifference(ours.image, theirs.image, tool);
  return detail === undefined ? { outcome: 'same', detail: '' } : { outcome: 'other bytes', detail };
}

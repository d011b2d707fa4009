// What the harness needs of an original tool.

import type { Image } from '../src/formats/images/image.js';
import type { Dialect } from '../src/toolchain/asm/dialects.js';

/** The text of each module. A tool with no linker takes one. */
export type Program = readonly string[];

/** Where a linker is told to put the segments. The low bytes are not 0, so that carries show. */
export const [CODE_AT, DATA_AT, STACK_AT] = [0x04f3, 0x0ce9, 0x00c0];

/** The bytes that a tool made, or the first thing that it complained of. */
export type Answer = { image: Image } | { error: string };

export interface Tool {
  /** Our dialect for its sources. */
  dialect: Dialect;
  links: boolean;
  /** Its output has bytes where the source has none, as in the space of a DS. */
  fillsGaps?: boolean;
  build(program: Program): Answer;
}

export function withCrLf(text: string): string {
  return text.replace(/\r?\n/g, '\r\n');
}

// A module of relocatable code, as Intel's object format has it and the linker takes it.

/** The numbers of the segments. Those from 6 up are commons. */
export const SegmentId = { ABSOLUTE: 0, CODE: 1, DATA: 2, STACK: 3, MEMORY: 4, BLANK_COMMON: 255 } as const;
export const SEGMENT_NAMES: readonly string[] = ['ABSOLUTE', 'CODE', 'DATA', 'STACK', 'MEMORY'];

/** A segment may begin at any byte, or must begin a page of 256 bytes, or must lie within one. */
export type Alignment = 'byte' | 'page' | 'in-page';
/** By their numbers in a record, from 1. */
export const ALIGNMENTS: readonly Alignment[] = ['in-page', 'page', 'byte'];
export const FIXUP_KINDS: readonly Fixup['kind'][] = ['low', 'high', 'word'];
export const LONGEST_NAME = 31;

export interface SegmentShape {
  size: number;
  alignment: Alignment;
  /** A named common's name. */
  common?: string;
}

export interface SegmentOffset {
  segment: number;
  offset: number;
}

export interface ObjectSymbol extends SegmentOffset {
  name: string;
}

/** Gives a value from the addresses of a module's segments and externals. */
export type Formula = (addressOf: (target: number | string) => number) => number;

/** A byte or a word of content, to which an address or one half of it is to be added. */
export interface Fixup {
  /** From the start of the segment. */
  offset: number;
  kind: 'low' | 'high' | 'word';
  /** A segment's number, or an external's name. */
  target: number | string;
  /** For `high`: the low half of what the address is added to. Intel's format does not keep it. */
  lowHalf?: number;
  /** From M80's source: the exact value. If it `isOnlyForm`, then `kind` and `target` cannot stand in for it. */
  exactly?: { formula: Formula; size: 1 | 2; isOnlyForm: boolean };
}

export interface Content extends SegmentOffset {
  bytes: Uint8Array;
  fixups: Fixup[];
}

/** What a translator left for a debugger. A module that was linked from several has one for each. */
export interface DebugPart {
  name: string;
  locals: ObjectSymbol[];
  /** PL/M's statement numbers. */
  statements: (SegmentOffset & { number: number })[];
}

export interface ObjectModule {
  name: string;
  /** The name to use in messages. */
  file?: string;
  /** @internal */
  segments: Map<number, SegmentShape>;
  /** @internal */
  contents: Content[];
  /** @internal */
  publics: ObjectSymbol[];
  /** @internal */
  externals: string[];
  /** @internal */
  debug: DebugPart[];
  /** @internal Only a main module has one. */
  start?: SegmentOffset;
  /** @internal Its source has an ORG in CSEG that looks like an address. */
  hasOrgInCode?: boolean;
  /** @internal Its source has no ORG and no segment directive, and so its code is at 0. */
  hasNoAddress?: boolean;
}

/** The modules of one file. Those of a library are linked only if they are needed. */
export interface ObjectFile {
  modules: ObjectModule[];
  isLibrary: boolean;
}

export function needsLocating(module: ObjectModule): boolean {
  return module.contents.some(
    ({ segment, fixups }) => segment !== SegmentId.ABSOLUTE || fixups.some(({ target }) => typeof target === 'number'),
  );
}

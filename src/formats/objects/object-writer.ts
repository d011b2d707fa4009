// Writes a module in Intel's object format. One with no segments is a located file.

import { bytesOf, concatBytes } from '../../core/bytes.js';
import { InputError } from '../../core/errors.js';
import { writeHints } from './linker-hints.js';
import type { Content, DebugPart, ObjectModule, ObjectSymbol } from './object-module.js';
import { ALIGNMENTS, FIXUP_KINDS, LONGEST_NAME } from './object-module.js';
import { RecordType } from './object-records.js';

/** With its length, segment, offset and check byte, a record stays within the 1,025 bytes that Intel's tools take. */
const MOST_BODY = 1000;
const MOST_CONTENT = 256;

const word = (value: number): number[] => [value & 0xff, (value >> 8) & 0xff];
const name = (text: string): number[] => [Math.min(text.length, LONGEST_NAME), ...bytesOf(text.slice(0, LONGEST_NAME))];

function record(type: number, body: readonly number[]): number[] {
  const bytes = [type, ...word(body.length + 1), ...body];
  return [...bytes, -bytes.reduce((sum, byte) => sum + byte) & 0xff];
}

/** Items that have the same head share a record, until it is full. */
function records(type: number, items: readonly (readonly [head: number[], item: number[]])[]): number[][] {
  const bodies: number[][] = [];
  const open = new Map<string, number[]>();
  for (const [head, item] of items) {
    let body = open.get(String(head));
    if (!body || body.length + item.length > MOST_BODY) {
      body = [...head];
      bodies.push(body);
      open.set(String(head), body);
    }
    body.push(...item);
  }
  return bodies.map((body) => record(type, body));
}

function symbolRecords(type: number, symbols: readonly ObjectSymbol[]): number[][] {
  return records(
    type,
    symbols.map((symbol) => [[symbol.segment], [...word(symbol.offset), ...name(symbol.name), 0]]),
  );
}

function contentRecords(
  { segment, offset, bytes, fixups }: Content,
  externals: ReadonlyMap<string, number>,
): number[][] {
  const byOffset = new Map(fixups.map((fixup) => [fixup.offset - offset, fixup]));
  const written: number[][] = [];
  for (let from = 0, to = 0; from < bytes.length; from = to) {
    to = Math.min(from + MOST_CONTENT, bytes.length);
    if (byOffset.get(to - 1)?.kind === 'word') to++;
    const bySegment: [number[], number[]][] = [];
    const byExternal: [number[], number[]][] = [];
    for (let at = from; at < to; at++) {
      const fixup = byOffset.get(at);
      if (!fixup) continue;
      const { target } = fixup;
      const kind = FIXUP_KINDS.indexOf(fixup.kind) + 1;
      if (typeof target === 'number') bySegment.push([[target, kind], word(fixup.offset)]);
      else byExternal.push([[kind], [...word(externals.get(target) ?? 0), ...word(fixup.offset)]]);
    }
    written.push(
      record(RecordType.CONTENT, [segment, ...word(offset + from), ...bytes.subarray(from, to)]),
      ...records(RecordType.SEGMENT_FIXUPS, bySegment),
      ...records(RecordType.EXTERNAL_FIXUPS, byExternal),
    );
  }
  return written;
}

function debugRecords(part: DebugPart, isNamed: boolean): number[][] {
  return [
    ...(isNamed ? [record(RecordType.ANCESTOR, name(part.name))] : []),
    ...symbolRecords(RecordType.LOCALS, part.locals),
    ...records(
      RecordType.LINE_NUMBERS,
      part.statements.map(({ segment, offset, number }) => [[segment], [...word(offset), ...word(number)]]),
    ),
  ];
}

export function writeObjectFile(module: ObjectModule): Uint8Array {
  const { segments, contents, publics, externals, debug, start } = module;
  if (contents.some(({ fixups }) => fixups.some(({ exactly }) => exactly?.isOnlyForm)))
    throw new InputError(
      "this has an expression that Intel's object format cannot hold; give the source to the linker",
      { file: module.file },
    );
  const shapes = [...segments].flatMap(([id, { size, alignment }]) => [
    id,
    ...word(size),
    ALIGNMENTS.indexOf(alignment) + 1,
  ]);
  const commons = [...segments].flatMap(([id, { common }]) => (common === undefined ? [] : [[id, ...name(common)]]));
  const numbers = new Map(externals.map((external, n) => [external, n]));
  const hasAncestors = debug.some((part) => part.name !== module.name) || debug.length > 1;
  return concatBytes([
    record(RecordType.MODULE_HEADER, [...name(module.name), 0, 0, ...shapes]),
    ...records(
      RecordType.COMMONS,
      commons.map((common) => [[], common]),
    ),
    ...records(
      RecordType.EXTERNALS,
      externals.map((external) => [[], [...name(external), 0]]),
    ),
    ...symbolRecords(RecordType.PUBLICS, publics),
    ...debug.flatMap((part) => debugRecords(part, hasAncestors)),
    ...contents.flatMap((content) => contentRecords(content, numbers)),
    record(RecordType.MODULE_END, [
      start ? 1 : 0,
      start?.segment ?? 0,
      ...word(start?.offset ?? 0),
      ...writeHints(module),
    ]),
    record(RecordType.END_OF_FILE, []),
  ]);
}

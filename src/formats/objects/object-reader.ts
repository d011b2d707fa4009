// Reads Intel's object files and libraries. A library's tables only repeat what its modules say, and are skipped.

import { InputError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { ADDRESS_SPACE } from '../../core/memory.js';
import { count, quote } from '../../core/text-format.js';
import { readHints } from './linker-hints.js';
import type { DebugPart, ObjectFile, ObjectModule, ObjectSymbol, SegmentShape } from './object-module.js';
import { ALIGNMENTS, FIXUP_KINDS, SegmentId } from './object-module.js';
import { type ObjectRecord, objectRecords, RecordType } from './object-records.js';

export function readObjectFile(bytes: Uint8Array, file?: string): ObjectFile {
  const modules: ObjectModule[] = [];
  let reader: ModuleReader | undefined;
  let declaredCount: number | undefined;
  for (const record of objectRecords(bytes, file)) {
    if (reader) {
      reader.take(record);
      if (record.type === RecordType.MODULE_END) reader = undefined;
    } else if (record.type === RecordType.MODULE_HEADER) {
      if (modules.length === LIMITS.objectModules) record.fail(`there are more than ${LIMITS.objectModules} modules`);
      reader = new ModuleReader(record);
      modules.push(Object.assign(reader.module, { file }));
    } else if (record.type === RecordType.LIBRARY_HEADER && modules.length === 0) {
      declaredCount = record.word();
    } else if (declaredCount === undefined || !LIBRARY_TABLES.includes(record.type)) {
      record.fail('it is outside any module');
    }
  }
  const fail = (reason: string): never => {
    throw new InputError(reason, { file });
  };
  if (reader) fail(`the module ${quote(reader.module.name)} has no end record`);
  if (declaredCount === undefined && modules.length === 0) fail('this object file has no module');
  if (declaredCount !== undefined && declaredCount !== modules.length)
    fail(`the library's header gives ${count(declaredCount, 'module')}, but it has ${modules.length}`);
  return { modules, isLibrary: declaredCount !== undefined };
}

const LIBRARY_TABLES: readonly number[] = [
  RecordType.LIBRARY_NAMES,
  RecordType.LIBRARY_PLACES,
  RecordType.LIBRARY_DICTIONARY,
];

class ModuleReader {
  readonly module: ObjectModule;

  constructor(header: ObjectRecord) {
    const segments = new Map<number, SegmentShape>();
    this.module = { name: header.name(), segments, contents: [], publics: [], externals: [], debug: [] };
    // The translator and its version.
    header.word();
    while (!header.done) {
      const [segment, size] = [header.byte(), header.word()];
      const alignment = ALIGNMENTS[header.byte() - 1] ?? header.fail('an alignment must be 1, 2 or 3');
      if (segments.has(segment)) header.fail(`segment ${segment} is listed twice`);
      if (segment !== SegmentId.ABSOLUTE) segments.set(segment, { size, alignment });
    }
  }

  take(record: ObjectRecord): void {
    const { module } = this;
    // biome-ignore format: a table
    switch (record.type) {
      case RecordType.CONTENT: this.content(record); break;
      case RecordType.OWN_FIXUPS: case RecordType.SEGMENT_FIXUPS: case RecordType.EXTERNAL_FIXUPS: this.fixups(record); break;
      case RecordType.PUBLICS: this.symbols(record, module.publics); break;
      case RecordType.LOCALS: this.symbols(record, this.debugPart.locals); break;
      case RecordType.LINE_NUMBERS: this.statements(record); break;
      case RecordType.ANCESTOR: module.debug.push({ name: record.name(), locals: [], statements: [] }); break;
      case RecordType.EXTERNALS: this.externals(record); break;
      case RecordType.COMMONS: this.commons(record); break;
      case RecordType.MODULE_END: this.end(record); break;
      default: record.fail(`it comes before the module ${quote(module.name)} has ended`);
    }
  }

  private end(record: ObjectRecord): void {
    const isMain = record.byte() === 1;
    if (isMain) this.module.start = { segment: this.segment(record), offset: record.word() };
    const unusedStart = isMain ? 0 : 3;
    readHints(record.rest().subarray(unusedStart), this.module);
  }

  private get debugPart(): DebugPart {
    const { debug, name } = this.module;
    if (debug.length === 0) debug.push({ name, locals: [], statements: [] });
    return debug[debug.length - 1];
  }

  private segment(record: ObjectRecord): number {
    const segment = record.byte();
    if (segment > SegmentId.MEMORY && !this.module.segments.has(segment))
      record.fail(`segment ${segment} is not in the module's header`);
    return segment;
  }

  private content(record: ObjectRecord): void {
    const [segment, offset, bytes] = [this.segment(record), record.word(), record.rest()];
    if (segment === SegmentId.STACK) record.fail('the stack can have no content');
    const isBounded = segment !== SegmentId.ABSOLUTE && segment !== SegmentId.MEMORY;
    const size = isBounded ? (this.module.segments.get(segment)?.size ?? 0) : ADDRESS_SPACE;
    if (offset + bytes.length > size) record.fail('its content runs past the end of its segment');
    this.module.contents.push({ segment, offset, bytes, fixups: [] });
  }

  private fixups(record: ObjectRecord): void {
    const { contents, externals } = this.module;
    const content = contents.at(-1) ?? record.fail('a fix-up comes before any content');
    const segment = record.type === RecordType.SEGMENT_FIXUPS ? this.segment(record) : content.segment;
    const kind = FIXUP_KINDS[record.byte() - 1] ?? record.fail('the kind of a fix-up must be 1, 2 or 3');
    while (!record.done) {
      const isExternal = record.type === RecordType.EXTERNAL_FIXUPS;
      const target = isExternal
        ? (externals[record.word()] ?? record.fail('a fix-up names an external that is not listed'))
        : segment;
      const offset = record.word();
      if (offset < content.offset || offset + (kind === 'word' ? 2 : 1) > content.offset + content.bytes.length)
        record.fail('a fix-up lies outside the content before it');
      content.fixups.push({ offset, kind, target });
    }
  }

  private symbols(record: ObjectRecord, list: ObjectSymbol[]): void {
    const segment = this.segment(record);
    while (!record.done) {
      list.push({ segment, offset: record.word(), name: record.name() });
      record.byte();
      if (list.length > LIMITS.symbols) record.fail(`a module has more than ${LIMITS.symbols} symbols`);
    }
  }

  private statements(record: ObjectRecord): void {
    const segment = this.segment(record);
    const { statements } = this.debugPart;
    while (!record.done) statements.push({ segment, offset: record.word(), number: record.word() });
  }

  private externals(record: ObjectRecord): void {
    const { externals } = this.module;
    while (!record.done) {
      externals.push(record.name());
      record.byte();
      if (externals.length > LIMITS.symbols) record.fail(`a module has more than ${LIMITS.symbols} symbols`);
    }
  }

  private commons(record: ObjectRecord): void {
    while (!record.done) {
      const shape = this.module.segments.get(record.byte()) ?? record.fail("a common is not in the module's header");
      shape.common = record.name();
    }
  }
}

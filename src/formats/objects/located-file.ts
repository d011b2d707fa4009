// Reads an absolute object file, as Intel's LOCATE writes it.

import { quote } from '../../core/text-format.js';
import type { Image } from '../images/image.js';
import { RecordLoader } from '../images/record-loader.js';
import { objectRecords, RecordType } from './object-records.js';

const ABSOLUTE = 0;

export function readLocatedFile(bytes: Uint8Array, file?: string): Image {
  const loader: RecordLoader = new RecordLoader(file);
  const needsLinking = (what: string): never => loader.fail(`this is ${what}; link and locate it first`);
  let start: number | undefined;
  let unresolved: string | undefined;
  for (const record of objectRecords(bytes, file)) {
    if (record.type === RecordType.LIBRARY_HEADER) needsLinking('a library');
    if (record.type === RecordType.OWN_FIXUPS || record.type === RecordType.SEGMENT_FIXUPS)
      needsLinking('a relocatable module');
    if (record.type === RecordType.EXTERNALS && !record.done) unresolved ??= record.name();
    if (record.type === RecordType.CONTENT) {
      if (record.byte() !== ABSOLUTE) needsLinking('a relocatable module');
      loader.store(record.word(), record.rest());
    }
    if (record.type === RecordType.MODULE_END && record.byte() === 1 && record.byte() === ABSOLUTE)
      start = record.word();
  }
  if (unresolved !== undefined) loader.note(`the external name ${quote(unresolved)} was never resolved`);
  const image = loader.build(start);
  if (image.segments.length === 0) loader.fail('this object file has no code');
  return image;
}

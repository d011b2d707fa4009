// `sbc80 asm`.

import { assemble } from '../../asm/assembler.js';
import { formatDiagnostic } from '../../asm/diagnostics.js';
import { formatListing } from '../../asm/listing.js';
import type { Dialect } from '../../asm/syntax.js';
import { InputError } from '../../core/errors.js';
import { writeSymbolFile } from '../../formats/symbol-file.js';
import { readFile, readFromDisk } from '../files/reading.js';
import { imageContents, withExtension, writeOutputs } from '../files/writing.js';
import { say } from '../terminal/messages.js';

export interface AsmFlags {
  output?: string;
  listing?: string;
  symbols?: string;
  dialect?: Dialect;
}

export function asm(file: string, flags: AsmFlags): void {
  const { output = withExtension(file, '.hex'), listing, symbols, dialect } = flags;
  const assembly = assemble(readFile(file), { file, dialect, include: readFromDisk });
  for (const warning of assembly.warnings) say(formatDiagnostic(warning));
  if (assembly.segments.length === 0) throw new InputError('the source makes no code', { file });
  const outputs = new Map([[output, imageContents(assembly, output)]]);
  if (listing !== undefined) outputs.set(listing, formatListing(assembly));
  if (symbols !== undefined) outputs.set(symbols, writeSymbolFile(assembly.symbols));
  if (outputs.size < [output, listing, symbols].filter(Boolean).length)
    throw new InputError('two of the outputs have the same name');
  writeOutputs(outputs);
}

// `sbc80 asm`.

import type { Assembly } from '../../asm/assembler.js';
import { assembleModule } from '../../asm/assembler.js';
import { formatDiagnostic } from '../../asm/diagnostics.js';
import { formatListing } from '../../asm/listing.js';
import { InputError, within } from '../../core/errors.js';
import { kindByName } from '../../formats/file-kind.js';
import { writeObjectFile } from '../../formats/object-writer.js';
import { writeSymbolFile } from '../../formats/symbol-file.js';
import { link } from '../../link/linker.js';
import type { SourceFlags } from '../files/reading.js';
import { readFile, readFromDisk, sourceOptions } from '../files/reading.js';
import { imageContents, withExtension, writeOutputs } from '../files/writing.js';
import { say } from '../terminal/messages.js';

export interface AsmFlags extends SourceFlags {
  output?: string;
  listing?: string;
  symbols?: string;
}

export function asm(file: string, flags: AsmFlags): void {
  const unplaced = assembleModule(readFile(file), { ...sourceOptions(flags), file, include: readFromDisk });
  const { output = withExtension(file, unplaced.relocatable ? '.obj' : '.hex'), listing, symbols } = flags;
  for (const warning of unplaced.warnings) say(formatDiagnostic(warning));
  const isObject = kindByName(output) === 'object';
  const assembly = isObject || !unplaced.relocatable ? unplaced : linkAlone(unplaced, file);
  if (!isObject && assembly.segments.length === 0) throw new InputError('the source makes no code', { file });
  const outputs = new Map([[output, isObject ? writeObjectFile(unplaced.module) : imageContents(assembly, output)]]);
  if (listing !== undefined) outputs.set(listing, formatListing(assembly));
  if (symbols !== undefined) outputs.set(symbols, writeSymbolFile(assembly.symbols));
  if (outputs.size < [output, listing, symbols].filter(Boolean).length)
    throw new InputError('two of the outputs have the same name');
  writeOutputs(outputs);
}

function linkAlone(assembly: Assembly, file: string): Assembly {
  const [external] = assembly.module?.externals ?? [];
  if (external !== undefined)
    throw new InputError(`it needs ${external} from another module; write FILE.obj, or give them all to sbc80 link`, {
      file,
    });
  const program = within({ file }, () => link([assembly]));
  for (const note of program.notes) say(`warning: ${note}`);
  return program;
}

import { assemble } from '../../asm/assemble.js';
import { InputError } from '../../core/errors.js';
import { flatten } from '../../formats/image.js';
import { writeIntelHex } from '../../formats/intel-hex.js';
import { keepApart, writeWhole } from '../files.js';
import { filesRead, readFile, readFromDisk, sayAssemblyWarnings } from '../load.js';

export interface AsmFlags {
  output?: string;
}

export function asm(file: string, flags: AsmFlags): void {
  const output = flags.output ?? `${file.replace(/\.[^./\\]*$/, '')}.hex`;
  const binary = /\.(bin|com|rom)$/i.test(output);
  if (!binary && !/\.(hex|ihx)$/i.test(output)) {
    throw new InputError('name the output .hex for Intel HEX, or .bin or .com for a binary', { file: output });
  }
  const assembly = assemble(readFile(file), { file, include: readFromDisk });
  sayAssemblyWarnings(assembly);
  if (assembly.segments.length === 0) throw new InputError('the source makes no code', { file });
  keepApart(output, filesRead);
  writeWhole(output, binary ? flatten(assembly) : writeIntelHex(assembly));
}

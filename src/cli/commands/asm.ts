import { assemble } from '../../asm/assemble.js';
import { formatDiagnostic } from '../../asm/diagnostics.js';
import { InputError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { flatten } from '../../formats/image.js';
import { writeIntelHex } from '../../formats/intel-hex.js';
import { keepApart, readInput, writeWhole } from '../files.js';
import { includeFromDisk } from '../load.js';
import { say } from '../messages.js';

export interface AsmFlags {
  output?: string;
}

export function asm(file: string, flags: AsmFlags): void {
  const output = flags.output ?? `${file.replace(/\.[^./\\]*$/, '')}.hex`;
  const binary = /\.(bin|com|rom)$/i.test(output);
  if (!binary && !/\.(hex|ihx)$/i.test(output)) {
    throw new InputError('name the output .hex for Intel HEX, or .bin or .com for a binary', { file: output });
  }
  const assembly = assemble(readInput(file, LIMITS.sourceBytes), { file, include: includeFromDisk });
  for (const warning of assembly.warnings) say(formatDiagnostic(warning));
  if (assembly.segments.length === 0) throw new InputError('the source makes no code', { file });
  keepApart(output, [file]);
  writeWhole(output, binary ? flatten(assembly) : writeIntelHex(assembly));
}

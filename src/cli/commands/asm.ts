// `sbc80 asm`.

import { InputError, within } from '../../core/errors.js';
import { isComName, kindByName } from '../../formats/file-kind.js';
import type { ObjectModule } from '../../formats/objects/object-module.js';
import { writeObjectFile } from '../../formats/objects/object-writer.js';
import type { Assembly } from '../../toolchain/asm/assembler.js';
import { assembleModule } from '../../toolchain/asm/assembler.js';
import { fileWarningsOf } from '../../toolchain/asm/diagnostics.js';
import { link } from '../../toolchain/link/linker.js';
import { asObject } from '../../toolchain/link/movable-code.js';
import { imageOutput, withExtension } from '../files/image-output.js';
import { listingOutputs } from '../files/listing-outputs.js';
import type { Output } from '../files/output-plan.js';
import { writeOutputs } from '../files/output-plan.js';
import type { SourceFlags } from '../files/reading.js';
import { readFile, readFromDisk, sourceOptions } from '../files/reading.js';
import { sayFileWarning } from '../terminal/advice.js';

export interface AsmFlags extends SourceFlags {
  output?: string;
  listing?: string;
  symbols?: string;
}

export function asm(file: string, flags: AsmFlags): void {
  const unplaced = assembleModule(readFile(file), { ...sourceOptions(flags), file, include: readFromDisk });
  const { output = withExtension(file, unplaced.relocatable ? '.obj' : '.hex') } = flags;
  for (const warning of fileWarningsOf(unplaced.warnings)) sayFileWarning(warning);
  const isObject = kindByName(output) === 'object';
  const assembly = isObject ? asObject(unplaced) : located(unplaced, file, isComName(output));
  if (!isObject && assembly.segments.length === 0) throw new InputError('the source makes no code', { file });
  const program = isObject ? objectOutput(assembly.module ?? unplaced.module, output) : imageOutput(assembly, output);
  writeOutputs([program, ...listingOutputs(assembly, flags)]);
}

/** An absolute source makes an object that needs no locating. */
function objectOutput(module: ObjectModule, file: string): Output {
  const contents = writeObjectFile(module);
  return { file, kind: 'object', option: '-o', contents, alsoReplaces: ({ kind }) => kind === 'located' };
}

function located(assembly: Assembly, file: string, com: boolean): Assembly {
  if (!assembly.relocatable && !com) return assembly;
  const [external] = assembly.module?.externals ?? [];
  if (external !== undefined)
    throw new InputError(`it needs ${external} from another module; write FILE.obj, or give them all to sbc80 link`, {
      file,
    });
  const program = within({ file }, () => link([assembly], { com }));
  for (const warning of program.linkWarnings ?? []) sayFileWarning(warning);
  return program;
}

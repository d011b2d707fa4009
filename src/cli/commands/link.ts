// `sbc80 link`.

import { InputError } from '../../core/errors.js';
import type { FileWarning } from '../../core/file-warnings.js';
import { parseNumber, quote } from '../../core/text-format.js';
import { isComName, kindByName } from '../../formats/file-kind.js';
import { writeObjectFile } from '../../formats/objects/object-writer.js';
import { linkFiles, parseAddress } from '../../machine/config/program-files.js';
import { formatMap } from '../../toolchain/link/map-file.js';
import { imageOutput } from '../files/image-output.js';
import { listingOutputs } from '../files/listing-outputs.js';
import { writeOutputs } from '../files/output-plan.js';
import type { SourceFlags } from '../files/reading.js';
import { readFromDisk, sourceOptions } from '../files/reading.js';
import { sayFileWarning } from '../terminal/advice.js';

export interface LinkFlags extends SourceFlags {
  output: string;
  code?: string;
  data?: string;
  stack?: string;
  stackSize?: string;
  restart0?: boolean;
  map?: string;
  symbols?: string;
  listing?: string;
}

/** A size is a number as LOCATE takes it, which is decimal unless it ends in H. */
function parseSize(text: string): number {
  const size = parseNumber(text);
  if (size === undefined || size > 0xffff) throw new InputError(`${quote(text)} is not a size, such as 64 or 40H`);
  return size;
}

export function linkCommand(files: string[], flags: LinkFlags): void {
  const { output, map, restart0 } = flags;
  const [code, data, stack] = [flags.code, flags.data, flags.stack].map((text) =>
    text === undefined ? undefined : parseAddress(text),
  );
  const stackSize = flags.stackSize === undefined ? undefined : parseSize(flags.stackSize);
  const locate = { code, data, stack, stackSize, restart0, com: isComName(output) };
  const onFileWarning = (warning: FileWarning): void => sayFileWarning(warning, { isLinking: true });
  const program = linkFiles(files, { ...sourceOptions(flags), locate, read: readFromDisk, onFileWarning });
  const isLocated = [undefined, 'object'].includes(kindByName(output));
  writeOutputs([
    isLocated
      ? { file: output, kind: 'located', option: '-o', contents: writeObjectFile(program.module) }
      : imageOutput(program, output),
    { file: map, kind: 'map', option: '--map', contents: formatMap(program) },
    ...listingOutputs(program, flags),
  ]);
}

// `sbc80 disasm`.

import { KILOBYTE } from '../../core/bytes.js';
import { InputError } from '../../core/errors.js';
import { addressH } from '../../core/text-format.js';
import { isComName } from '../../formats/file-kind.js';
import { clip, flatten } from '../../formats/images/image.js';
import { readTrace } from '../../formats/traces/trace-file.js';
import { monitorExtent } from '../../hardware/roms/known-roms.js';
import { parseAddress } from '../../machine/config/program-files.js';
import { disassemble } from '../../toolchain/disasm/disassembler.js';
import { projectNotes } from '../../tools/project/project-symbols.js';
import { loadSymbols } from '../../tools/symbols/symbol-files.js';
import { writeOutputs } from '../files/output-plan.js';
import type { SourceFlags } from '../files/reading.js';
import { FROM_DISK, readFile, readFromDisk, readProgram, sourceOptions } from '../files/reading.js';
import { sealed } from '../files/seal.js';

export interface DisasmFlags extends SourceFlags {
  output?: string;
  entry?: string[];
  symbols?: string[];
  notes?: string[];
  trace?: string;
}

export function disasm(file: string, flags: DisasmFlags): void {
  const { output = '-', entry = [], symbols = [] } = flags;
  const image = readProgram(file, sourceOptions(flags), isComName(file) ? 0x100 : 0);
  const entries = entry.flatMap((list) => list.split(',')).map(parseAddress);
  const outside = entries.find((address) => clip(image, address, address + 1).segments.length === 0);
  if (outside !== undefined) throw new InputError(`the entry point ${addressH(outside)} is not in the image`, { file });
  const names = new Map(symbols.flatMap((name) => [...(loadSymbols(name, readFromDisk).labels ?? [])]));
  const isMonitor = monitorExtent(flatten(image, 0, 2 * KILOBYTE)) > 0;
  const notes = projectNotes({ program: file, notes: flags.notes }, FROM_DISK);
  const traced = flags.trace === undefined ? {} : readTrace(readFile(flags.trace), flags.trace);
  const source = disassemble(image, { entries, symbols: names, isMonitor, notes, ...traced });
  writeOutputs([
    {
      file: output,
      kind: 'disassembly',
      option: '-o',
      contents: output === '-' ? source : sealed(source),
      // One that was saved from stdout has no seal.
      alsoReplaces: ({ bytes }) => new TextDecoder().decode(bytes) === source,
    },
  ]);
}

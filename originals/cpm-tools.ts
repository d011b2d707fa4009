// Digital Research's ASM and MAC, and Microsoft's M80 with L80, each run as a CP/M program.

import { bytesOf } from '../src/core/bytes.js';
import { hex } from '../src/core/text-format.js';
import { milliseconds } from '../src/core/time.js';
import { CpmMachine } from '../src/cpm/cpm-machine.js';
import { readIntelHex } from '../src/formats/images/intel-hex.js';
import type { Dialect } from '../src/toolchain/asm/dialects.js';
import { MemoryFolder } from './memory-folder.js';
import { type Answer, CODE_AT, DATA_AT, type Tool, withCrLf } from './tool.js';
import type { ToolFolder } from './tool-folder.js';

/** In the machine's time. Some sources send these tools into an endless loop. */
const PATIENCE = milliseconds(600_000);

/** The lines that the program printed. */
function run(program: Uint8Array, tail: string, folder: MemoryFolder): string[] {
  const machine = new CpmMachine(program, { tail, folder });
  let printed = '';
  machine.output.listen((byte) => {
    printed += String.fromCharCode(byte & 0x7f);
  });
  if (machine.run({ until: PATIENCE }) !== 'halt') printed += ' ?it did not end';
  return printed.split(/[\r\n]+/).filter((line) => line.trim() !== '');
}

function folderWith(files: readonly [name: string, text: string][]): MemoryFolder {
  const folder = new MemoryFolder();
  for (const [name, text] of files) folder.files.set(name, bytesOf(`${withCrLf(text)}\x1a`));
  return folder;
}

function hexIn(folder: MemoryFolder, name: string): Answer {
  const text = folder.files.get(name) ?? new Uint8Array();
  const hasData = /^:(?!00)/m.test(new TextDecoder().decode(text));
  return { image: hasData ? readIntelHex(text, name) : { segments: [] } };
}

/** What ASM and MAC print when all is well. */
const DRI_REPORT = /^(CP\/M |[\dA-F]{4}$|[\dA-F]{3}H USE FACTOR|END OF ASSEMBLY)/;

export function driTool(tools: ToolFolder, name: 'ASM' | 'MAC', dialect: Dialect): Tool {
  const assembler = tools.file(`${name}.COM`);
  const tail = name === 'ASM' ? 'A.AAZ' : 'A $PZ SZ';
  return {
    dialect,
    links: false,
    build([source]): Answer {
      const folder = folderWith([['A.ASM', source]]);
      const error = run(assembler, tail, folder).find((line) => !DRI_REPORT.test(line));
      return error === undefined ? hexIn(folder, 'A.HEX') : { error };
    },
  };
}

export function m80Tool(tools: ToolFolder): Tool {
  const [assembler, linker] = [tools.file('M80.COM'), tools.file('L80.COM')];
  return {
    dialect: 'm80',
    links: true,
    fillsGaps: true,
    build(program): Answer {
      const names = program.map((_, n) => `M${n}`);
      const folder = folderWith(program.map((text, n) => [`${names[n]}.MAC`, text]));
      const assembled = names.flatMap((name) => run(assembler, `=${name}`, folder));
      const complaint = assembled.find((line) => !/^No Fatal error\(s\)$/.test(line));
      if (complaint !== undefined) return { error: complaint };
      const linked = run(linker, `/P:${hex(CODE_AT, 4)},/D:${hex(DATA_AT, 4)},${names},OUT/N/X/E`, folder);
      const error = linked.find((line) => /\?|^%(?!Overlaying)|Undefined Global/.test(line));
      return error === undefined ? hexIn(folder, 'OUT.HEX') : { error };
    },
  };
}

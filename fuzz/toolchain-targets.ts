// The readers of objects, libraries, maps and listings, and the language service.

import { bytesOf, concatBytes, latin1 } from '../src/core/bytes.js';
import * as sbc80 from '../src/index.js';
import { LanguageService } from '../src/toolchain/language/language-service.js';
import { loadSymbols } from '../src/tools/symbols/symbol-files.js';
import { type Target, texts } from './target.js';

/** Each line of the input is a record, which gets its length and a right check byte, so that damage reaches its fields. */
function sealed(input: Uint8Array): Uint8Array {
  const seal = (line: string): number[] => {
    const [type = 0, ...body] = bytesOf(line);
    const bytes = [type, (body.length + 1) & 0xff, (body.length + 1) >> 8, ...body];
    return [...bytes, -bytes.reduce((sum, byte) => sum + byte)];
  };
  return concatBytes(latin1(input).split('\n').map(seal));
}

const MODULE = [
  '\x02\x01M\0\0\x01\x06\0\x03\x02\x02\0\x02\xfe\x04\0\x01',
  '\x2e\xfe\x01C',
  '\x18\x01X\0',
  '\x16\x01\0\0\x01X\0',
  '\x06\x01\0\0\xc3\0\0\x21\0\0',
  '\x22\x03\x01\0',
  '\x24\xfe\x02\x04\0',
  '\x20\x01\0\0\x05\0',
  '\x10\x01A\n\x12\x02\0\0\x01V\0\n\x08\x01\0\0\x01\0',
  '\x04\x01\x01\0\0',
].join('\n');

function linking(sample: string): Target {
  const user = sbc80.assemble(' EXTRN X\n CSEG\n JMP X');
  return {
    share: 0.2,
    samples: texts(sample),
    take(input: Uint8Array): void {
      const program = sbc80.link([user, sbc80.readObjectFile(sealed(input))]);
      sbc80.formatMap(program);
      sbc80.writeObjectFile(program.module);
    },
  };
}

function symbolFile(...samples: string[]): Target {
  return { samples: texts(...samples), take: (source) => loadSymbols('symbols', (file) => ({ file, source })) };
}

function language(): Target {
  return {
    share: 0.05,
    samples: texts(
      "M1 MACRO X\n LOCAL L1\nL1: DB '&X'\n ENDM\nGO: IN 0EDH ; c\n M1 2\n JNZ GO\n",
      ' .org $100\nN = 1\nA1:\n.x: mvi a,N\n EXTRN Q\n',
    ),
    take(source: Uint8Array): void {
      const service = new LanguageService({
        read(file: string): { file: string; source: Uint8Array } {
          if (file !== 'a.asm') throw new sbc80.InputError('no such file');
          return { file, source };
        },
        sourcesBeside: () => [],
        machineOf: () => ({ options: {}, cards: [] }),
      });
      const position = { file: 'a.asm', line: 1 + (source.length % 7), column: 1 + (source.length % 11) };
      service.diagnostics('a.asm');
      service.outline('a.asm');
      service.hover(position);
      service.completions(position);
      service.definition(position);
      if (service.renamable(position)) service.rename(position, 'NEW');
    },
  };
}

export const TOOLCHAIN_TARGETS: Record<string, () => Target> = {
  located: () => ({
    samples: texts('\x02\x01M\0\0\n\x18\x01X\0\n\x06\0\0\x3d\x76\n\x04\x01\0\0\x3d\n\x0e'),
    take: (input) => sbc80.readLocatedFile(sealed(input)),
  }),
  object: () => linking(`${MODULE}\n\x0e`),
  library: () => linking(`\x2c\x01\0\0\0\0\0\n${MODULE}\n\x28\x01M\n\x26\0\0\x0b\0\n\x2a\x01X\0\n\x0e`),
  'z88dk-map': () =>
    symbolFile(
      '_main = $0100 ; addr, public, , m, code, m.c:3\n__C_LINE_4 = $0103 ; addr, local, , m, code, m.c::main::0::1:4\n',
    ),
  'plm-listing': () =>
    symbolFile(
      'PL/M-80 V4.0 COMPILATION OF MODULE P\nCOMPILER INVOKED BY:  PLM80 P.PLM\n   1          P: DO;\n   2   1  =   X = 1;\n',
    ),
  language,
};

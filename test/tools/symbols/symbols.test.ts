import { describe, expect, test } from 'vitest';
import { assemble, InputError, link, writeObjectFile } from '../../../src/index.js';
import { decodeAt } from '../../../src/toolchain/disasm/instruction-text.js';
import { instructionsOfLines } from '../../../src/tools/symbols/compiled-lines.js';
import { addSymbolFiles, loadSymbols } from '../../../src/tools/symbols/symbol-files.js';
import { Symbols } from '../../../src/tools/symbols/symbols.js';
import { bytes } from '../../support/machines.js';

const SOURCE = `SMALL  EQU 0FFH
LARGE  EQU 100H
ALIAS  EQU 100H
STAT   EQU 0EDH
CTRL   EQU 0EDH
START:
FIRST: IN  STAT
       OUT CTRL
       ORG 300H
       NOP`;
const symbolsOf = (source = SOURCE) => Symbols.of({ program: assemble(source, { file: 'a.asm' }) });

test.each([
  [0, '0000H START'],
  [0x200, '0200H START+512'],
  [0x201, '0201H'],
  [0x300, '0300H START+768'],
])('%i is described as %s', (address, text) => {
  expect(symbolsOf().describe(address)).toBe(text);
});

test.each([
  [0, [0xdb, 0xed], 'IN   STAT'],
  [2, [0xd3, 0xed], 'OUT  CTRL'],
  [9, [0xd3, 0xed], 'OUT  STAT'],
  [9, [0xdb, 0xec], 'IN   USARTDATA'],
  [9, [0xc3, 0, 0], 'JMP  START'],
  [9, [0x21, 0, 0], 'LXI  H,0000H'],
  [9, [0x21, 0, 1], 'LXI  H,LARGE'],
  [9, [0x3a, 0xff, 0], 'LDA  00FFH'],
  [9, [0x08], 'NOP*'],
])('at %i, %j is %s', (address, code, text) => {
  expect(symbolsOf().instructionText(decodeAt((at) => code[at - address], address))).toBe(text);
});

test("the monitor's names are known only when the monitor is fitted", () => {
  expect(Symbols.of({}).lookUp('co')).toBe(0x3fa);
  expect(Symbols.of({}).constantAt(0x3fa)).toBe('CO');
  expect(symbolsOf().lookUp('CO')).toBeUndefined();
});

test("a program's own name wins over the monitor's", () => {
  expect(symbolsOf(' ORG 3D00H\nCO: RET').lookUp('CO')).toBe(0x3d00);
});

describe('compiled lines', () => {
  const addressesOf = (code, starts) => {
    const lines = starts.map((address, line) => ({ file: 'a.c', line, address }));
    const instructions = instructionsOfLines(lines, starts, (address) => code[address] ?? 0);
    return instructions.filter(({ line }) => line === 0).map(({ address }) => address);
  };

  test('a line runs to the start of the next, past any jump', () => {
    expect(addressesOf([0xc3, 0, 0, 0, 0xc9], [0, 4])).toEqual([0, 3]);
  });

  test('the last line ends at its first unconditional jump or return', () => {
    expect(addressesOf([0xcd, 0, 0, 0xc8, 0, 0xc9, 0], [0])).toEqual([0, 3, 4, 5]);
  });

  test('a line has at most 512 bytes', () => {
    expect(addressesOf([], [0])).toHaveLength(512);
  });
});

describe('symbol files', () => {
  const CODE = ' NAME P\n CSEG\nS2: MVI A,1\n STA X\nS3: INR A\n JMP S3\n DSEG\nX: DS 1';
  const PLM = 'P: DO; DECLARE X BYTE;\nX = 1;\nEND P;\n';
  const LISTING = `ISIS-II PL/M-80 V4.0 COMPILATION OF MODULE P
COMPILER INVOKED BY:  PLM80 :F1:P.PLM DEBUG

   1          P: DO; DECLARE X BYTE;
   3   1      X = 1;
   4   1      END P;
`;
  const reader = (files) => (name) => {
    const source = files[name.toLowerCase()];
    if (!source) throw new InputError('there is no such file');
    return { file: `dir/${name.toLowerCase()}`, source: typeof source === 'string' ? bytes(source) : source };
  };

  function plmSymbols(names, files) {
    const { module } = link([assemble(CODE)]);
    module.debug[0].statements = [0, 5].map((offset, n) => ({ segment: 0, offset, number: 3 + n }));
    const symbols = Symbols.of({});
    addSymbolFiles(symbols, names, reader({ 'p.loc': writeObjectFile(module), 'p.lst': LISTING, ...files }));
    return symbols;
  }

  test("a PL/M listing gives its source's lines, even if it is named before the located file", () => {
    expect(plmSymbols(['p.lst', 'p.loc'], { 'p.plm': PLM }).placeOf(0)).toEqual({ file: 'dir/p.plm', line: 2 });
  });

  test('with no source, a PL/M listing gives its own lines', () => {
    expect(plmSymbols(['p.loc', 'p.lst']).placeOf(0)).toEqual({ file: 'dir/p.lst', line: 5 });
  });

  test('a PL/M listing alone is refused', () => {
    expect(() => plmSymbols(['p.lst'])).toThrow('compile with DEBUG');
  });

  test('an object that is not located is refused', () => {
    const read = reader({ 'p.obj': writeObjectFile(assemble(CODE).module) });
    expect(() => loadSymbols('p.obj', read)).toThrow('give the located file');
  });

  test("a z88dk map's sources are looked for beside it", () => {
    const map = `_main      = $0000 ; addr, public, , main_c, code_compiler, main.c:2
__C_LINE_3 = $0000 ; addr, local, , main_c, code_compiler, main.c::main::0::1:3
`;
    const { lines } = loadSymbols('a.map', reader({ 'a.map': map, 'main.c': 'x' }));
    expect(lines).toMatchObject([{ file: 'dir/main.c', line: 3, address: 0 }]);
  });
});

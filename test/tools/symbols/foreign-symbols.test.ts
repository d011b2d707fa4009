import { expect, test } from 'vitest';
import { assemble, link, writeObjectFile } from '../../../src/index.js';
import { folderWith, sbc80 } from '../../support/command.js';

const CODE = ' NAME P\n CSEG\nS2: MVI A,1\n STA X\nS3: INR A\nS4: STA X\nS5: JMP S5\n DSEG\nX: DS 1';
const PLM = 'P: DO; DECLARE X BYTE;\n/* one */\nX = 1;\nX = X + 1; X = X;\nEND P;\n';
const LISTING = `ISIS-II PL/M-80 V4.0 COMPILATION OF MODULE P
COMPILER INVOKED BY:  PLM80 :F1:P.PLM DEBUG

   1          P: DO; DECLARE X BYTE;
              /* one */
   3   1      X = 1;
   4   1      X = X + 1; X = X;
   6   1      END P;
`;

function located() {
  const { module } = link([assemble(CODE)]);
  module.debug[0].statements = [0, 5, 6, 9].map((offset, n) => ({ segment: 0, offset, number: 3 + n }));
  return writeObjectFile(module);
}

const placesIn = ({ out }) => [...out.matchAll(/; (\S+:\d+)/g)].map(([, place]) => place);

test('PL/M is stepped by the lines of its source, or of its listing if the source is not there', () => {
  const debug = (files) =>
    sbc80(['debug', 'p.loc', '--symbols', 'p.lst'], {
      cwd: folderWith({ 'p.loc': located(), 'p.lst': LISTING, ...files }),
      input: 'nl\nnl\n',
    });
  expect(placesIn(debug({ 'p.plm': PLM }))).toEqual(['p.plm:3', 'p.plm:4', 'p.plm:5']);
  expect(debug({ 'p.plm': PLM }).out).toContain('X = X + 1; X = X;');
  expect(placesIn(debug({ 'p.plm': 'changed' }))).toEqual(['p.lst:6', 'p.lst:7', 'p.lst:8']);
});

test('a listing with no located file says what is missing', () => {
  const cwd = folderWith({ 'a.asm': CODE, 'p.lst': LISTING });
  expect(sbc80(['debug', 'a.asm', '--symbols', 'p.lst'], { cwd }).err).toMatch(/p.lst.*compile with DEBUG/);
});

test('a z88dk map gives names and lines of C', () => {
  const map = `_main      = $0000 ; addr, public, , main_c, code_compiler, main.c:2
_count     = $3C00 ; addr, local, , main_c, bss_compiler, main.c:1
__C_LINE_3 = $0000 ; addr, local, , main_c, code_compiler, main.c::main::0::1:3
__C_LINE_4 = $0005 ; addr, local, , main_c, code_compiler, main.c::main::0::1:4
__far      = $14000 ; const, public, def, , ,
`;
  const cwd = folderWith({ 'a.bin': Uint8Array.of(0x3e, 7, 0x32, 0, 0x3c, 0xc3, 5, 0), 'a.map': map });
  const { out } = sbc80(['debug', 'a.bin@0', '--symbols', 'a.map'], { cwd, input: 'break main.c:4\nc\nx _count 1\n' });
  expect(out).toMatch(/0005H _MAIN\+5 .*main.c:4.*3C00 {2}07/s);
});

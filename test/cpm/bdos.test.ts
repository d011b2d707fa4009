import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { randomBytes } from '../../src/core/random.js';
import { CpmMachine, flatten, milliseconds } from '../../src/index.js';
import { folderWith, sbc80 } from '../support/command.js';
import { bytes, code } from '../support/machines.js';

const call = (fn, de = 0) => `MVI C,${fn} ! LXI D,${de} ! CALL 5`;
const SHOW_A = 'MOV E,A ! MVI C,6 ! CALL 5';
const READ_LINE = call(10, 'LINE');

function run(source, keys = '', options = {}) {
  const machine = new CpmMachine(flatten(code(`ORG 100H ! ${source} ! JMP 0 ! LINE: DB 20 ! DS 22`)), options);
  let printed = '';
  machine.output.listen((byte) => {
    printed += String.fromCharCode(byte);
  });
  machine.type(keys);
  machine.run({ until: milliseconds(60_000) });
  return printed;
}

describe('the console', () => {
  test.each([
    ['zz\x15ab\r', 'zz#\r\nab\r'],
    ['zz\x18ab\r', 'zz\b \b\b \bab\r'],
    ['az\x7fb\r', 'azzb\r'],
    ['a\x01\bb\r', 'a^A\b \b\b \bb\r'],
    ['a\x12b\n', 'a#\r\nab\r'],
  ])('a line typed as %j is "ab"', (keys, echo) => {
    expect(run(`${READ_LINE} ! LDA LINE+1 ! ${SHOW_A} ! LDA LINE+2 ! ${SHOW_A} ! LDA LINE+3 ! ${SHOW_A}`, keys)).toBe(
      `${echo}\x02ab`,
    );
  });

  test('tabs become spaces, and Ctrl-A is not echoed', () => {
    expect(run(`${call(9, 'T')} ! ${call(1)} ! ${call(1)} ! RET ! T: DB 'ab',9,'c$'`, '\x01x')).toBe('ab      cx');
  });

  test('a poll for a key does not see the next line of a script', () => {
    expect(run(`${READ_LINE} ! ${call(11)} ! ${SHOW_A} ! ${READ_LINE}`, 'ONE\rTWO\r')).toBe('ONE\r\0TWO\r');
  });

  test('the I/O byte and the user number are kept', () => {
    expect(run(`${call(8, 0x95)} ! ${call(32, 5)} ! ${call(7)} ! ${SHOW_A} ! ${call(32, 0xff)} ! ${SHOW_A}`)).toBe(
      '\x95\x05',
    );
  });
});

test('the command tail and its two names are laid out as the CCP does it', () => {
  const page = run(`LXI H,5CH ! GO: PUSH H ! MOV A,M ! ${SHOW_A} ! POP H ! INR L ! JNZ GO`, '', {
    tail: 'b:foo.t* x*=y',
  });
  expect([page.slice(0, 12), page.slice(16, 28), page.slice(36, 52)]).toEqual([
    '\x02FOO     T??',
    '\0X???????   ',
    '\x0e B:FOO.T* X*=Y\0',
  ]);
});

test('with no folder, a file call is explained', () => {
  expect(() => run(call(15, '5CH'))).toThrow('BDOS function 15');
});

describe('files', () => {
  /** Copies the first name to the second, and prints what open and make gave, plus 1. */
  const COPY = `LXI H,6CH ! LXI D,OUT2 ! MVI B,12 ! MV: MOV A,M ! STAX D ! INX H ! INX D ! DCR B ! JNZ MV
${call(15, '5CH')} ! INR A ! ${SHOW_A} ! ${call(19, 'OUT2')} ! ${call(22, 'OUT2')} ! INR A ! ${SHOW_A}
GO: ${call(20, '5CH')} ! ORA A ! JNZ DONE ! ${call(21, 'OUT2')} ! JMP GO
DONE: ${call(16, 'OUT2')} ! RET ! OUT2: DS 36,0`;
  const cpm = (cwd, source, ...args) => {
    writeFileSync(join(cwd, 'p.com'), flatten(code(`ORG 100H ! ${source}`)));
    return sbc80(['cpm', 'p.com', '--raw', '--folder', 'disk', ...args], { cwd });
  };

  test('a file of several extents is copied, padded with Ctrl-Z, and named in the case of its sibling', () => {
    const data = Buffer.from(randomBytes(3, 40_000));
    const cwd = folderWith({ 'disk/in.dat': data });
    expect(cpm(cwd, COPY, 'IN.DAT', 'IN.OUT').out).toBe('\x01\x03');
    expect(readFileSync(join(cwd, 'disk/in.out')).equals(Buffer.concat([data, Buffer.alloc(64, 0x1a)]))).toBe(true);
  });

  test('random records are read and written, and the size is computed', () => {
    const cwd = folderWith({ 'disk/R': '' });
    const at = (record, fn) => `LXI H,${record} ! SHLD 7DH ! ${call(fn, '5CH')} ! ${SHOW_A}`;
    const source = `${call(15, '5CH')} ! ${at(200, 34)} ! ${at(200, 33)} ! ${at(201, 33)} ! ${at(256, 33)} ! ${call(35, '5CH')} ! LDA 7DH ! ${SHOW_A} ! RET`;
    expect([...bytes(cpm(cwd, source, 'R').out)]).toEqual([0, 0, 1, 4, 201]);
  });

  test('a search finds each name that fits, and a rename shows in it', () => {
    const cwd = folderWith({ 'disk/b.txt': '', 'disk/A.TXT': '', 'disk/c.bin': '', 'disk/too long.txt': '' });
    const names = `MVI C,17 ! GO: LXI D,5CH ! CALL 5 ! INR A ! RZ ! DCR A ! RRC ! RRC ! RRC ! ADI 81H ! MOV L,A ! MVI H,0 ! MOV A,M ! ${SHOW_A} ! MVI C,18 ! JMP GO`;
    expect(cpm(cwd, names, '*.TXT').out).toBe('AB');
    cpm(cwd, `${call(23, '5CH')} ! RET`, 'C.BIN', 'D.TXT');
    expect(cpm(cwd, names, '*.TXT').out).toBe('ABD');
  });

  test('nothing outside the folder is reached, by a link or by a name', () => {
    const cwd = folderWith({ secret: 'mine', 'disk/IN': 'data' });
    symlinkSync('../secret', join(cwd, 'disk/LINK'));
    expect(cpm(cwd, COPY, 'LINK', 'X').out[0]).toBe('\0');
    expect(cpm(cwd, COPY, 'IN', 'LINK').out).toBe('\x01\0');
    expect(cpm(cwd, `${call(22, 'F')} ! INR A ! ${SHOW_A} ! RET ! F: DB 0,'../OUT     ' ! DS 24,0`).out).toBe('\0');
    expect([readFileSync(join(cwd, 'secret'), 'utf8'), readdirSync(cwd).sort()]).toEqual([
      'mine',
      ['disk', 'p.com', 'secret'],
    ]);
  });
});

import { describe, expect, test } from 'vitest';
import { assemble, disassemble, flatten } from '../../../src/index.js';
import { findCode } from '../../../src/toolchain/disasm/code-search.js';
import { loadsDispatchTable } from '../../../src/toolchain/disasm/dispatch.js';
import { ImageBytes } from '../../../src/toolchain/disasm/image-bytes.js';
import { code } from '../../support/machines.js';

const FETCH = 'MOV A,M ! INX H ! MOV H,M ! MOV L,A ! PCHL';
const range = (from, length, step = 1) => Array.from({ length }, (_, n) => from + n * step);
const pointersOf = (map) => [...map.pointers].sort((a, b) => a - b);

describe('a dispatch table', () => {
  test.each([
    [`LXI H,20H ! DAD D ! ${FETCH}`, true],
    [`LXI D,20H ! DAD D ! CPI 5 ! RNC ! CALL GO ! HLT ! GO: ${FETCH}`, true],
    [`LXI H,20H ! ADD L ! MOV L,A ! ${FETCH}`, true],
    [`LXI H,20H ! LXI D,2 ! DAD D ! ${FETCH}`, true],
    [`LXI H,20H ! ${FETCH}`, false],
    [`LXI SP,20H ! DAD D ! ${FETCH}`, false],
    [`LHLD 20H ! DAD D ! ${FETCH}`, false],
    [`LXI H,20H ! LXI H,30H ! DAD D ! ${FETCH}`, false],
    [`LXI H,20H ! CMP M ! DAD D ! ${FETCH}`, false],
    [`LXI H,20H ! DAD D ! RET ! ${FETCH}`, false],
    ['LXI H,20H ! DAD D ! PCHL', false],
  ])('is loaded by %s: %s', (source, expected) => {
    const bytes = new ImageBytes(code(source));
    expect(loadsDispatchTable(bytes.decode(0), bytes)).toBe(expected);
  });

  test('below 0100H is decoded, with its routines', () => {
    const image = code(`BACK: LXI H,TABLE ! DAD D ! ${FETCH} ! TABLE: DW ONE,TWO,BACK
      DB 0 ! ONE: LDA 3C00H ! INR A ! JMP BACK
      TWO: XRA A ! JMP BACK`);
    const source = disassemble({ segments: image.segments });
    const statements = source.replace(/;.*/g, '').replace(/\s+/g, ' ');
    expect(statements).toContain('LXI H,DATA0009');
    expect(statements).toContain('DATA0009: DW L0010 DW L0017 DW RESET DB 0 L0010: LDA 3C00H');
    expect(statements).toContain('L0017: XRA A');
    expect(flatten(assemble(source))).toEqual(flatten(image));
  });

  test.each([
    ['DW ONE,ONE,8000H,ONE', [9, 11]],
    ['DW ONE,0,ONE,0,0,0', [9, 11, 13]],
    ['DW ONE,ONE,TEXT', [9, 11]],
    ['DW ONE,8000H', []],
  ])('%s has its words at %j', (table, expected) => {
    const image = code(`LXI H,TABLE ! DAD D ! ${FETCH} ! TABLE: ${table} ! ONE: XRA A ! JMP 0 ! TEXT: DB 'MESSAGE'`);
    expect(pointersOf(findCode(image))).toEqual(expected);
  });
});

describe('what a run read', () => {
  const LOOKS_LIKE_CODE = 'LHLD 3C00H ! CALL 100H ! SHLD 3C00H ! RET';
  /** Nine bytes of code at 0100H, then ten that nothing leads to, and then fill. */
  const image = code(`ORG 100H ! LHLD 3C00H ! SHLD 3C00H ! JMP 100H ! ${LOOKS_LIKE_CODE} ! REPT 300 ! DB 0FFH ! ENDM`);
  const executed = [0x100, 0x103, 0x106];

  test.each([
    ['nothing', [], true],
    ['those bytes', range(0x109, 10), false],
    ['an operand among them', [0x10a], false],
    ['them, and one instruction', range(0x106, 13), false],
    ['them, and more code', range(0x105, 14), true],
    ['255 bytes', range(0x109, 255), false],
    ['256 bytes', range(0x109, 256), true],
  ])('after reading %s, a guess is made: %s', (_, read, expected) => {
    expect(findCode(image, { executed, read }).instructions.has(0x109)).toBe(expected);
  });

  test('a checksum of every second byte is ignored', () => {
    const long = code(`ORG 100H ! REPT 10 ! LHLD 3C00H ! ENDM ! JMP 100H ! ${LOOKS_LIKE_CODE}`);
    const map = findCode(long, { executed: range(0x100, 11, 3), read: range(0x100, 22, 2) });
    expect(map.instructions.has(0x121)).toBe(true);
  });

  test('code that is sure to be reached stays code', () => {
    expect(findCode(image, { read: [0x103] }).instructions.has(0x103)).toBe(true);
  });

  test.each([
    ['a word whose target ran', 'DW 3', [0, 1, 2, 3], [4, 5], [4]],
    ['half of it', 'DW 3', [0, 1, 2, 3], [4], []],
    ['a word whose target did not run', 'DW 3', [0, 1, 2], [4, 5], []],
    ['a word that names the middle of a run', 'DW 1', [0, 1, 2], [4, 5], []],
    ['two such words', 'DW 1,2', [0, 1, 2], [4, 5, 6, 7], [4, 6]],
    ['zeros', 'DW 0,0', [0, 1, 2], [4, 5, 6, 7], []],
  ])('%s', (_, words, ran, read, expected) => {
    expect(pointersOf(findCode(code(`INX H ! INX H ! PCHL ! RET ! ${words}`), { executed: ran, read }))).toEqual(
      expected,
    );
  });
});

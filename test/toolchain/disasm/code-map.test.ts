import { describe, expect, test } from 'vitest';
import { assemble, binaryImage } from '../../../src/index.js';
import { CodeMap } from '../../../src/toolchain/disasm/code-map.js';
import { findCode } from '../../../src/toolchain/disasm/code-search.js';
import { ImageBytes, isText } from '../../../src/toolchain/disasm/image-bytes.js';
import { InlineFinder } from '../../../src/toolchain/disasm/inline-operands.js';
import { bitsOfOpcode, Likelihood } from '../../../src/toolchain/disasm/likelihood.js';

const imageOf = (lines) => assemble(lines.map((line) => ` ${line}`).join('\n'));
const starts = (map) => [...map.instructions.keys()].sort((a, b) => a - b);

test.each([
  [0x1f, false],
  [0x20, true],
  [0x7e, true],
  [0x7f, false],
])('byte %i is text: %s', (byte, expected) => {
  expect(isText(byte)).toBe(expected);
});

test.each([
  [0, 9, 5],
  [0, 4, 4],
  [1, 9, 4],
  [2, 9, 0],
])('the text at %i of five letters, up to %i, is %i long', (at, most, length) => {
  expect(new ImageBytes(imageOf(["DB 'ABCDE',0"])).textAt(at, most)).toBe(length);
});

describe('following control', () => {
  test.each([
    ['a jump', ['JMP 4', 'NOP', 'RET'], [0, 4], 0],
    ['a conditional jump', ['JZ 5', 'RET', 'NOP', 'RET'], [0, 3, 5], 0],
    ['a call', ['CALL 5', 'RET', 'NOP', 'RET'], [0, 3, 5], 0],
    ['an address loaded for PCHL', ['LXI H,5', 'PCHL', 'NOP', 'RET'], [0, 3, 5], 0],
    ['an address loaded for something else', ['LXI H,5', 'RET', 'NOP', 'RET'], [0, 3], 0],
    ['a pushed return address', ['LXI H,8', 'PUSH H', 'JMP 100H', 'NOP', 'RET'], [0, 3, 4, 8], 0],
    ['a pointer for PCHL', ['LHLD 5', 'PCHL', 'RET', 'DW 4'], [0, 3, 4], 0],
    ['RST 0', ['RST 0', 'NOP'], [0], 0],
    ['HLT', ['HLT', 'RET'], [0, 1], 0],
    ['HLT before a message', ['HLT', "DB 'ABCDEF'"], [0], 0],
    ['RST before a new line and a message', ['RST 5', "DB 13,10,'ABCDEF'"], [0], 0],
    ['HLT before a return and a message', ['HLT', 'RET', "DB 'ABCDEF'"], [0, 1], 0],
    ['HLT before three control characters', ['HLT', "DB 0,0,0,'ABCDEF'"], [0, 1, 2, 3, 4, 5, 6, 7, 8, 9], 0],
    ['an opcode that the 8080 does not have', ['NOP', 'DB 8'], [0], 1],
    ['erased bytes', ['NOP', 'DB 0FFH,0FFH'], [0], 1],
    ['one RST 7', ['RST 7', 'RET'], [0, 1], 0],
    ['an instruction that is cut off', ['NOP', 'DB 21H,0'], [0], 1],
    ['a jump into a jump', ['JMP 1'], [0], 1],
    ['an instruction hidden in an LXI', ['DB 21H', 'MVI A,1', 'JMP 1'], [0, 3], 0],
    ['a jump to the last byte of an LXI', ['LXI H,0', 'JMP 2'], [0, 3], 1],
  ])('%s', (_, lines, instructions, faults) => {
    const map = new CodeMap(imageOf(lines));
    expect(map.follow(0).faults).toBe(faults);
    expect(starts(map)).toEqual(instructions);
  });

  test.each([
    [false, 6],
    [true, 4],
  ])('a guess (%s) is given up at its fourth fault', (isGuess, faults) => {
    const map = new CodeMap(imageOf(['REPT 6', 'JZ $+1', 'ENDM', 'RET']));
    expect(map.follow(0, isGuess).faults).toBe(faults);
  });

  test('undoing a trail frees its instructions and their operands', () => {
    const map = new CodeMap(imageOf(['CALL 5', 'DB 1', 'RET', 'POP H', 'MOV A,M', 'INX H', 'PCHL']));
    const trail = map.follow(0);
    expect(trail.operands).toEqual([{ address: 3, length: 1 }]);
    expect(map.isFree(3)).toBe(false);
    map.undo(trail);
    expect([...map.addresses()].filter((address) => !map.isFree(address))).toEqual([]);
    expect(starts(map)).toEqual([]);
  });
});

describe('operands after a call', () => {
  const TAKE_ONE = ['POP H', 'MOV A,M', 'INX H', 'PCHL'];

  test.each([
    ['takes one byte', TAKE_ONE, 1, [0x104]],
    ['takes a word by XTHL', ['XTHL', 'MOV E,M', 'INX H', 'MOV D,M', 'INX H', 'XTHL', 'RET'], 2, [0x105]],
    ['first saves and restores a register', ['PUSH B', 'POP B', ...TAKE_ONE], 1, [0x104]],
    ['first jumps', ['JMP $+4', 'RET', ...TAKE_ONE], 1, [0x104]],
    ['first calls out of the image', ['CALL 8000H', ...TAKE_ONE], 1, [0x104]],
    [
      'waits for a bit to rise and to fall',
      ['IN 0', 'RAR', 'JNC $-3', 'IN 0', 'RAR', 'JC $-3', ...TAKE_ONE],
      1,
      [0x104],
    ],
    ['never returns', ['POP H', 'MOV A,M', 'HLT'], 1, []],
    ['goes elsewhere', ['POP H', 'MOV A,M', 'LXI H,0', 'PCHL'], 1, []],
    ['reads nothing', ['POP H', 'PCHL'], undefined, []],
    ['is an ordinary one', ['PUSH H', 'LDA 103H', 'POP H', 'RET'], undefined, []],
  ])('a routine that %s', (_, routine, length, returns) => {
    const bytes = new ImageBytes(imageOf(['ORG 100H', 'CALL 110H', 'DB 1,2,3', 'ORG 110H', ...routine]));
    const found = new InlineFinder(bytes).find(bytes.decode(0x100));
    expect(found?.length).toBe(length);
    expect([...new Set(found?.returns)]).toEqual(returns);
  });
});

describe('scores', () => {
  const decode = (line) => new ImageBytes(imageOf([line])).decode(0);

  test('instructions are ranked from the most usual to the least', () => {
    const ranking = ['CALL 0', 'CPI 0', 'ORA A', 'INX H', 'MOV A,B', 'INR B', 'MOV B,C', 'RPE', 'MOV B,B'];
    const bits = ranking.map((line) => bitsOfOpcode(decode(line).opcode));
    expect(bits).toEqual([...new Set(bits)].sort((a, b) => b - a));
  });

  test.each([
    ['LDA 3C00H', 8],
    ['JMP 100H', 4],
    ['JMP 0FFH', 1],
    ['STA 3C01H', 3],
    ['LDA 100H', -6],
    ['CALL 8000H', -6],
    ['LXI H,8000H', 0],
    ['RST 1', 3],
    ['RST 2', 0],
  ])('known code changes the score of %s by %i bits', (line, change) => {
    const likelihood = new Likelihood(new CodeMap(binaryImage(new Uint8Array(0x200))));
    likelihood.learn([decode('STA 3C00H'), decode('RST 1')]);
    expect(likelihood.of(decode(line)) - bitsOfOpcode(decode(line).opcode)).toBe(change);
  });
});

describe('searching for code', () => {
  const START = ['ORG 100H', 'STA 3C00H', 'JMP 100H'];
  const ROUTINE = ['ONE: LDA 3C00H', 'STA 3C00H', 'RET'];

  test.each([
    ['follows known code', ROUTINE, true],
    ['follows a return', ['DB 8,8,0C9H', ...ROUTINE], true],
    ['follows a jump', ['DB 8', 'JMP 100H', ...ROUTINE], true],
    ['follows other data, with nothing pointing at it', ['DB 8,8,8', ...ROUTINE], false],
    ['has a pointer, and follows a zero', ['DB 8', 'DW ONE', 'DB 8,0', ...ROUTINE], true],
    ['has a pointer, but follows other data', ['DB 8', 'DW ONE', 'DB 8,8,8', ...ROUTINE], false],
    ['has a pointer with its marked high byte first', ['DB 8,80H+HIGH ONE,LOW ONE,8,0', ...ROUTINE], true],
    ['begins with a zero', ['ONE: NOP', 'LDA 3C00H', 'STA 3C00H', 'RET'], false],
    ['begins with an unlikely instruction', ['ONE: MOV B,B', 'LDA 3C00H', 'STA 3C00H', 'RET'], false],
    ['is too short to judge', ['ONE: RET'], false],
    ['runs into an opcode that the 8080 does not have', ['ONE: LDA 3C00H', 'STA 3C00H', 'DB 8'], false],
  ])('a routine that %s is found: %#', (_, lines, isFound) => {
    const image = imageOf([...START, ...lines]);
    expect(findCode(image).instructions.has(image.symbols.get('ONE'))).toBe(isFound);
  });

  test('a word that holds the address of a routine is a pointer', () => {
    expect(findCode(imageOf([...START, 'DB 8', 'DW ONE', 'DB 8,0', ...ROUTINE])).pointers).toEqual(new Set([0x107]));
  });

  test.each([
    [2, ''],
    [5, ',8,8,8'],
  ])('a table of addresses, %i bytes apart, is made of pointers', (step, key) => {
    const rows = [1, 2, 3].map((low) => `DB ${low},1${key}`);
    const map = findCode(imageOf(['ORG 100H', 'NOP', 'NOP', 'NOP', 'RET', 'DB 8,8', ...rows]));
    expect(map.pointers).toEqual(new Set([0x106, 0x106 + step, 0x106 + 2 * step]));
  });

  test('code goes on from an instruction that was seen to run', () => {
    expect(starts(findCode(imageOf(['RET', 'DAA', 'RPE', 'PCHL']), { executed: [1] }))).toEqual([0, 1, 2, 3]);
  });

  test('given entries replace the lowest address', () => {
    expect(findCode(imageOf(['ORG 100H', 'RET', 'RET']), { entries: [0x101, 0x200] }).entries).toEqual(
      new Set([0x101]),
    );
  });

  test('given data is never code', () => {
    expect(
      starts(findCode(imageOf(['NOP', 'NOP', 'RET']), { entries: [2], data: [{ address: 1, length: 1 }] })),
    ).toEqual([0, 2]);
  });
});

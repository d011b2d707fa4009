import { describe, expect, test } from 'vitest';
import { assemble } from '../../../src/index.js';
import { findCode } from '../../../src/toolchain/disasm/code-search.js';
import { ImageBytes } from '../../../src/toolchain/disasm/image-bytes.js';
import { InlineFinder } from '../../../src/toolchain/disasm/inline-operands.js';
import { portComments } from '../../../src/toolchain/disasm/port-comments.js';

const times = (count, line) => `REPT ${count}\n ${line}\n ENDM`;

describe('the operands of a call', () => {
  /** The call is at 1000H, and 1,100 zeros follow it. */
  function operandsOf(routine, more = '') {
    const source = `
        ORG  100H
        ${routine}
        ORG  1000H
        CALL 100H
        DS   1100,0
        ${more}`;
    const bytes = new ImageBytes(assemble(source));
    return new InlineFinder(bytes).find(bytes.decode(0x1000));
  }
  const taking = (then) => `
        POP  H
        MOV  A,M
        INX  H
        ${then}`;

  test.each([
    [39, 1],
    [40, undefined],
  ])('are looked for after %i other instructions: the length is %s', (count, length) => {
    expect(operandsOf(times(count, 'NOP') + taking('PCHL'))?.length).toBe(length);
  });

  test.each([
    [-1, []],
    [0x100, [0x1104]],
    [0x101, []],
  ])('with a return %i bytes past their end lead to %j', (skip, returns) => {
    expect([...new Set(operandsOf(taking(`LXI D,${skip}\n DAD D\n PCHL`)).returns)]).toEqual(returns);
  });

  test('lead to each place that the routine may return to', () => {
    const { returns } = operandsOf(taking('INR B\n JZ $+4\n INX H\n PCHL'));
    expect(new Set(returns)).toEqual(new Set([0x1004, 0x1005]));
  });

  test('are none if the routine reads on without end', () => {
    expect(operandsOf(taking('JMP $-2'))).toBeUndefined();
  });

  test('end where the routine drops its caller too', () => {
    expect(operandsOf(taking('POP B\n MOV A,M\n PCHL'))).toEqual({ length: 1, returns: [] });
  });

  test('are found though the routine writes to a port and to memory', () => {
    const routine = taking('SHLD 202H\n OUT 2\n LHLD 202H\n PCHL');
    expect(operandsOf(routine, 'ORG 0FF80H\n DB 0')).toEqual({ length: 1, returns: [0x1004, 0x1004, 0x1004] });
  });
});

describe('a routine that nothing leads to', () => {
  /** Data that is no code and no address stands on both sides of it. */
  function isFound(before, routine, start = '') {
    const image = assemble(`
        ORG  100H
        ${start}
        JMP  100H
        DB   8,8,8
        ${before}
ONE:    ${routine}
        DB   8`);
    return findCode(image).instructions.has(image.symbols.get('ONE'));
  }
  /** Code that scores so many bits: 1 for each INX, and 4 for the RET. */
  const scoring = (bits) => `INX H\n ${times(bits - 5, 'INX B')}\n RET`;

  // The last round takes a guess at 14 bits, of which the place gives some.
  test.each([
    ['follows a return', 'DB 0C9H', 2],
    ['is pointed at, and follows a zero', 'DW ONE\n DB 8,0', 4],
  ])('and that %s is taken only with a high enough score', (_, before, evidence) => {
    expect(isFound(before, scoring(14 - evidence))).toBe(true);
    expect(isFound(before, scoring(13 - evidence))).toBe(false);
  });

  test.each([
    ['PUSH D', true],
    ['XTHL', true],
    ['PUSH B', false],
  ])('and that is loaded into DE before %s is taken with a low score: %s', (next, expected) => {
    expect(isFound('', 'RET', `LXI D,ONE\n ${next}`)).toBe(expected);
  });

  test.each([
    ['3 bits down', 'ADD B\n INR B', true],
    ['4 bits down', 'ADD B\n ADD B', false],
    ['far down at its sixth instruction', `${times(5, 'DAD B')}\n MOV B,B`, false],
    ['far down at its seventh', `${times(6, 'DAD B')}\n MOV B,B`, true],
  ])('and that starts %s is found: %#', (_, start, expected) => {
    expect(isFound('DB 0C9H', `${start}\n ${scoring(30)}`)).toBe(expected);
  });

  test.each([
    [42, true],
    [41, false],
  ])('and that has one fault needs 30 bits more: with %i it is found: %s', (bits, expected) => {
    expect(isFound('DB 0C9H', times(bits, 'INX B'))).toBe(expected);
  });

  test.each([
    [0x08, true],
    [0x38, true],
    [0x39, false],
    [0x40, false],
  ])('is taken at %i for a restart routine: %s', (address, expected) => {
    const image = assemble(` JMP 0\n ORG ${address}\n EI\n RET`);
    expect(findCode(image).entries.has(address)).toBe(expected);
  });
});

test('a word in A is followed through eight other OUTs, and no more', () => {
  const comments = portComments(findCode(assemble(` MVI A,1\n ${times(10, 'OUT 0E7H')}`)));
  expect([...comments.values()]).toEqual(Array(9).fill('set bit 0 of port 3'));
});

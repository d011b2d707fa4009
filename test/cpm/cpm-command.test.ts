import { describe, expect, test } from 'vitest';
import { flatten } from '../../src/index.js';
import { folderWith, sbc80, statsOf } from '../support/command.js';
import { code } from '../support/machines.js';

describe('sbc80 cpm', () => {
  const run = (source, input = '') =>
    sbc80(['cpm', 'a.com', '--stats'], { cwd: folderWith({ 'a.com': flatten(code(`ORG 100H ! ${source}`)) }), input });

  test('prints strings and characters, and counts the states', () => {
    const result = run("MVI C,9 ! LXI D,TEXT ! CALL 5 ! MVI C,2 ! MVI E,'c' ! CALL 5 ! JMP 0 ! TEXT: DB 'ab$'");
    expect(result.out).toBe('abc');
    expect(statsOf(result)).toMatchObject({ stop: 'halt', states: 7 + 10 + 37 + 7 + 7 + 37 + 20 });
  });

  test('reads an edited line', () => {
    const source = "MVI C,10 ! LXI D,LINE ! CALL 5 ! MVI C,9 ! LXI D,LINE+2 ! CALL 5 ! RET ! LINE: DB 8,0,'$$$$$$$$$'";
    expect(run(source, 'abx\bc\n').out).toBe('abx\b \bc\rabc');
  });

  test.each([
    ['BDOS 6', 'GO: MVI C,6 ! MVI E,0FFH ! CALL 5 ! ORA A ! JZ GO'],
    ['BDOS 11', 'GO: MVI C,11 ! CALL 5 ! ORA A ! JZ GO ! MVI C,6 ! MVI E,0FFH ! CALL 5'],
    ['BIOS CONST, with a counter', 'GO: INX H ! CALL 0FF06H ! ORA A ! JZ GO ! CALL 0FF09H'],
  ])('is idle when input has ended and the program only polls %s', (_, poll) => {
    const result = run(`${poll} ! MOV E,A ! MVI C,2 ! CALL 5 ! JMP GO`, 'hi');
    expect([result.out, statsOf(result).stop]).toEqual(['hi', 'idle']);
  });

  test('lets a program that polls for a break finish its work', () => {
    const work = 'LHLD N ! INX H ! SHLD N ! MOV A,H ! ORA L ! RZ';
    expect(statsOf(run(`GO: ${work} ! XRA A ! MOV H,A ! MOV L,A ! MVI C,11 ! CALL 5 ! JMP GO ! N: DW 0`)).stop).toBe(
      'halt',
    );
  });
});

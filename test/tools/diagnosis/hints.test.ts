import { describe, expect, test } from 'vitest';
import { assemble } from '../../../src/index.js';
import { guessesFor } from '../../../src/tools/diagnosis/guesses.js';
import { describeChange, statementsOf, withChanges } from '../../../src/tools/diagnosis/statements.js';
import { Symbols } from '../../../src/tools/symbols/symbols.js';
import { CRT_MACHINE, failureOf, withoutSlip, withSlip } from '../../support/failures.js';
import { bytes } from '../../support/machines.js';

const text = (source) => Buffer.from(source).toString('latin1');
const bytesOf = (source) => assemble(source, { dialect: 'intel' }).segments;

function guessesAt(source) {
  const symbols = new Symbols();
  symbols.addAssembly(assemble(source, { file: 'fw.asm', dialect: 'intel' }));
  return guessesFor(symbols, [...symbols.code.keys()]);
}

/** The guess that turns the program with the slip into the sound one, if there is one. */
function undoing(source) {
  const sound = JSON.stringify(bytesOf(withoutSlip(source)));
  return guessesAt(withSlip(source)).find(({ changes }) => {
    try {
      return JSON.stringify(bytesOf(text(withChanges('fw.asm', bytes(withSlip(source)), changes)))) === sound;
    } catch {
      return false;
    }
  });
}

const [LIKELY, POSSIBLE] = [true, false];

// biome-ignore format: a table
test.each([
  [' CPI {20|20H}', LIKELY, '20 is not hex unless it ends in H'],
  ['CR EQU {0D|0DH}\n CPI CR', LIKELY, '0D is not hex'],
  [" DB '10',{10|10H}", LIKELY, '10 is not hex'],
  [' MVI B,{50H|50}', POSSIBLE, '50H is hex, which is 80 in decimal'],
  [" CPI {5|'5'}", POSSIBLE, "The character '5' is 35H, and not 5"],
  [" MVI A,{'0'|0}", POSSIBLE, "The character '0' is 30H"],
  [' CPI {9|10}\n JNC $', POSSIBLE, 'CPI sets the carry only if A is below'],
  ['N EQU 3\n MVI B,{N|N-1}\nTOP: DCR B\n JNZ TOP', POSSIBLE, 'go round once for each count'],
  ["ONE: DB 'HI'{|,0}\nTWO: DB 'HO',0", LIKELY, 'stops only at its end mark'],
  ["ONE: DB 'HI'\n DB 13,10{|,'$'}", POSSIBLE, 'stops only at its end mark'],
  [' {DW|DB} 1,2', POSSIBLE, 'DW makes two bytes'],
  [' SHLD W\n STA V\n ORG 3C00H\nW: DS {1|2}\nV: DS 1', LIKELY, 'LHLD and SHLD move two bytes'],
  [' STA V\n ORG 3C00H\n DS {4|16}\nV: DS 1', POSSIBLE, 'enlarge it, or limit what goes there'],

  [' IN 0EDH\n ANI {2|1}', LIKELY, 'TxRDY is 01H and RxRDY is 02H'],
  ['RX EQU {1|2}\n IN 0EDH\n ANI RX\n MVI A,RX', LIKELY, 'TxRDY is 01H'],
  ['TX EQU {2|1}\nRX EQU {1|2}\n IN 0EDH\n ANI TX\n IN 0EDH\n ANI RX', LIKELY, 'TxRDY is 01H'],
  ['W: IN 0EDH\n {CPI 1\n JNZ|ANI 1\n JZ} W', LIKELY, 'CPI compares the whole status'],
  [' OUT {0EDH|0ECH}', LIKELY, 'The 8251 has its data at 0ECH, and its control and status at 0EDH'],
  ['D1 EQU {0EDH|0ECH}\nC1 EQU {0ECH|0EDH}\n OUT D1\n OUT C1', LIKELY, 'The 8251 has its data'],
  [' IN {0E9H|0EAH}', POSSIBLE, '0E9H is port 5, on J2'],
  [' OUT {0E7H|0EBH}', POSSIBLE, '0E7H is the control port of the 8255, on J1'],
  [' {STA|OUT} 0E4H', LIKELY, 'only IN and OUT reach'],
  [' {LDA|IN} 0E9H', LIKELY, 'only IN and OUT reach'],
  [' IN 0E9H\n{| CMA}\n RET', POSSIBLE, 'A closed switch reads as 0'],
  [' NOP\n{| CMA}\n OUT 0E8H', POSSIBLE, 'most drivers invert'],
  [' NOP\n{ CMA|}\n RET', POSSIBLE, 'most drivers invert'],
  ['W: IN 0EDH\n ANI 2\n JZ W\n IN 0ECH\n{| ANI 7FH}\n RET', LIKELY, 'parity'],
  ['P: {|PUSH PSW}\nW: IN 0EDH\n ANI 1\n JZ W\n{| POP PSW}\n OUT 0ECH', LIKELY, 'The poll of the status changes A'],
  ['W: IN 0EDH\n RRC\n JNC W\n{| MOV A,C}\n OUT 0ECH', POSSIBLE, 'The poll of the status changes A'],
  ['W:{| IN 0EDH\n ANI 2\n JZ W\n} IN 0ECH\n ANI 7FH', POSSIBLE, 'unless RxRDY is awaited'],
  [' MVI A,{0BH|8BH}\n OUT 0EBH', POSSIBLE, 'A mode word needs bit 7'],
  [' MVI A,{3|7}\n OUT 0E7H', POSSIBLE, 'bits 3-1 give its number'],
  [' MVI A,{2|3}\n OUT 0E7H', POSSIBLE, 'bit 0 its value'],
  [' MVI A,{3|5}\n OUT 0E7H\n MVI A,{2|4}\n OUT 0E7H', POSSIBLE, 'bits 3-1 give its number'],
  [' MVI A,80H\n{ OUT 0EBH|}\n RET', POSSIBLE, 'Each mode word clears'],

  ['TOP: DCX H\n{| MOV A,H\n ORA L}\n JNZ TOP', LIKELY, 'DCX sets no flags'],
  [' MOV A,M\n{| ORA A}\n RZ', LIKELY, 'MOV sets no flags'],
  ['TOP: IN 0EDH\n{| ANI 2}\n JZ TOP', LIKELY, 'IN sets no flags'],
  [' INR C\n {JNC|JNZ} 0', LIKELY, 'INR does not change the carry'],
  [' DCR C\n {RC|RM}', LIKELY, 'DCR does not change the carry'],
  [' CPI 5\n {XRA A|MVI A,0}\n RZ', LIKELY, 'XRA changes the flags before they are tested'],
  [' {CMP B\n INR C|INR C\n CMP B}\n RZ', LIKELY, 'INR changes the flags'],
  [' {CNZ|CZ} 0', POSSIBLE, 'The test may be the wrong way round'],
  [' {JC|JNC} 0', POSSIBLE, 'A comparison sets the carry if A is the smaller'],
  [' {JM|JC} 0', POSSIBLE, 'The sign is only bit 7'],
  [' CALL TWO\n JMP $\nONE: INR A\n{| RET}\nTWO: RET', LIKELY, 'runs on from there into 0007H TWO'],
  [' DW TWO\nONE: INR A\n{| RET}\nTWO: RET', LIKELY, 'runs on from there into 0003H TWO'],
  [' JMP TWO\nONE: INR A\n{| RET}\nTWO: RET', POSSIBLE, 'runs on from there'],
  [' CALL S\n HLT\nS: PUSH B\n PUSH D\n POP D\n{| POP B}\n RET', LIKELY, 'what PUSH B has left on the stack'],
  [' CALL S\n HLT\nS: PUSH H\n {RZ|JNZ $+5\n POP H\n RET}\n POP H\n RET', LIKELY, 'what PUSH H has left'],
  [' {JMP|CALL} S\n JMP $\nS: RET', LIKELY, 'A JMP does not come back'],
  ['TOP: CALL S\n {CALL|JMP} TOP\nS: RET', POSSIBLE, 'A CALL leaves its return address'],
  ['{TOP:|} MVI B,5\n{|TOP:} DCR B\n JNZ TOP', POSSIBLE, 'The loop runs "MVI B,5" again'],
  [' {POP B\n POP D|POP D\n POP B}', LIKELY, 'must be popped first'],
  ['TOP:{| PUSH B\n} CALL S\n{| POP B}\n DCR B\n JNZ TOP\n HLT\nS: MVI B,1\n RET', POSSIBLE, 'S changes BC, which its caller still needs'],
  ['TOP:{| PUSH D\n} CALL S\n{| POP D}\n DCR E\n JNZ TOP\n HLT\nS: MVI E,1\n RET', POSSIBLE, 'S changes DE'],
  ['TOP:{| PUSH H\n} CALL S\n{| POP H}\n DCR L\n JNZ TOP\n HLT\nS: MVI L,1\n RET', POSSIBLE, 'S changes HL'],

  [' {RAL|RLC}', POSSIBLE, 'RAL goes through the carry'],
  [' {ADD|ADC} D', POSSIBLE, 'ADC adds the carry'],
  [' SHLD V\n {LXI H,|LHLD }V\nV EQU 3C00H', LIKELY, 'LXI loads an address'],
  [" {LHLD |LXI H,}T\nT: DB 'ABC',0", LIKELY, 'LXI loads an address'],
  [' {LDA |MVI A,}200', LIKELY, 'MVI loads the number itself'],
  [' {CMP|CPI} 5', LIKELY, 'CMP takes 5 as the number of a register'],
  [' MOV {B,A|A,B}', POSSIBLE, 'from its second operand to its first'],
  [' MOV A,{H|M}', POSSIBLE, 'M is the byte that HL points at'],
  [' MOV {L|M},A', POSSIBLE, 'M is the byte that HL points at'],
  [' {INR E|INX D}', POSSIBLE, 'INR changes one register, and INX a whole pair'],
  [' {DCR M|DCX H}', POSSIBLE, 'DCR M changes the byte'],
  [' {DCX B|DCR C}', POSSIBLE, 'DCR changes one register'],
  ['TOP: LDAX D\n{| INX D}\n OUT 1\n JMP TOP', LIKELY, 'The pointer does not move on'],
  [' MOV E,M\n{| INX H}\n MOV D,M', POSSIBLE, 'The pointer does not move on'],
  [' MOV C,A\n{| MVI B,0}\n DAD B', LIKELY, 'its high byte must be set'],
  [' MVI D,0\n DAD D\n{| DAD D}', POSSIBLE, 'a table of words'],
  [' {INR A|ADI 1}\n DAA', LIKELY, 'INR leaves the carry as it was'],
  [' {SUI 1|ADI 99H}\n DAA', LIKELY, 'only after an addition'],
  [' ADD M\n{| DAA}', POSSIBLE, 'A sum in BCD needs DAA'],
  [' ADD L\n MOV L,A\n{| MVI A,0\n ADC H\n MOV H,A}', LIKELY, 'The carry from L must be added to H'],
  [' NOP\n{| ORA A}\n RAR', POSSIBLE, 'RAR takes in the carry'],
])('a guess undoes the slip in %j', (source, isLikely, why) => {
  const guess = undoing(source);
  expect(guess.why).toContain(why);
  expect(Boolean(guess.isLikely)).toBe(isLikely);
});

test.each([
  [
    'a pair that the routine keeps',
    'TOP: CALL S\n DCR B\n JNZ TOP\n HLT\nS: PUSH B\n MVI B,1\n POP B\n RET',
    /changes BC/,
  ],
  ['a pair that is loaded again', ' CALL S\n MVI B,2\n DCR B\n HLT\nS: MVI B,1\n RET', /changes BC/],
  ['a balanced routine', ' CALL S\n HLT\nS: PUSH B\n POP B\n RET', /left on the stack/],
  ['a text with its end mark', " DB 'HI',0", /end mark/],
  ['the top of a loop', ' NOP\nTOP: DCR B\n JNZ TOP\n RET', /runs on from there/],
  ['a number with one digit', ' MVI A,7\n MVI B,07H', /hex/],
])('there is no guess at %s', (_, source, why) => {
  expect(guessesAt(source).filter((guess) => why.test(guess.why))).toEqual([]);
});

describe('a change of source', () => {
  const source = 'WAIT:\tjz\tWAIT\t; jz\tWAIT\r\n\tRET\r\n';
  const [statement] = statementsOf(assemble(source, { file: 'a.asm' }).lines);

  test('keeps the label, the comment and the line ends', () => {
    const changed = withChanges('a.asm', bytes(source), [{ statement, to: ['ORA A', 'JNZ WAIT'] }]);
    expect(text(changed)).toBe('WAIT:\tORA A\n\tJNZ WAIT\t; jz\tWAIT\r\n\tRET\r\n');
  });

  test('leaves other files alone', () => {
    expect(text(withChanges('b.asm', bytes(source), [{ statement, to: [] }]))).toBe(source);
  });

  test.each([
    [[], 'no "jz WAIT" at a.asm:1'],
    [['RZ'], '"RZ" in place of "jz WAIT" at a.asm:1'],
    [['ORA A', statement.text], '"ORA A" before "jz WAIT" at a.asm:1'],
    [[statement.text, 'RET'], '"RET" after "jz WAIT" at a.asm:1'],
  ])('to %j is described', (to, description) => {
    expect(describeChange({ statement, to })).toBe(description);
  });
});

describe('a hint', () => {
  const hintFor = (source, check, more = {}) =>
    failureOf({
      source: `${source}\nDONE: JMP DONE`,
      steps: `{ reach: DONE, within: 1ms }, check: ${check}`,
      hints: true,
      ...more,
    })?.hint;

  test('is a change with which the scenario passes', () => {
    expect(hintFor(' MVI A,41', '{ A: 41H }')).toBe(
      'if the scenario is right, note that it passes with "MVI A,41H" in place of "MVI A,41" at fw.asm:1. 41 is not hex unless it ends in H',
    );
    expect(hintFor(' MVI A,41H', '{ A: 41H }')).toBeUndefined();
  });

  test('must pass the later steps too', () => {
    const steps = 'wait: 1ms, check: { A: 41H }, check: { A: 0 }';
    expect(hintFor(' MVI A,41', '', { steps })).toBeUndefined();
  });

  test('is found for a warning', () => {
    expect(hintFor(' LXI SP,4000\n PUSH B', '{ SP: 3FFEH }')).toMatch('"LXI SP,4000H" in place of "LXI SP,4000"');
  });

  test("takes the place of a warning's own fix", () => {
    const source = ' LXI H,3C00H\n MVI M,1\n LDA 3C00H\n STA 0E4H\n JMP $';
    const { came, hint } = failureOf({
      source,
      machine: 'warnings: { ignore: [port-setup] }',
      steps: 'wait: 1ms',
      hints: true,
    });
    expect(came).toMatch(/^PC 0008H: a write to 00E4H .*\(fw.asm:4\)\. \[rom-write\]$/);
    expect(hint).toMatch(/^it passes with "OUT 0E4H"/);
  });

  test('names each of two places that the same fact would fix', () => {
    const source = 'TX EQU 2\n MVI A,4EH\n OUT 0EDH\n IN 0EDH\n ANI TX';
    expect(hintFor(source, '{ A: 1 }')).toMatch(
      /it passes with "(ANI|EQU) 01H" .*, or with "(ANI|EQU) 01H" .*TxRDY is 01H/,
    );
  });

  test('is not given where different changes pass', () => {
    expect(hintFor(' MVI A,8\n RRC\n MVI B,4\n RLC\n CMP B', '{ Z: 1 }')).toBeUndefined();
  });

  test('is not given where a NOP would do as well', () => {
    const steps = '{ reach: DONE, after: 18 states }';
    expect(hintFor(' MVI A,1\n ADI 1', '', { steps })).toBeUndefined();
  });

  test('to press keys is given only where that helps', () => {
    const source = `
        MVI  A,4EH
        OUT  0EDH
        MVI  A,{23H|27H}
        OUT  0EDH
TALK:   IN   0EDH
        RRC
        JNC  TALK
        RRC
        MVI  A,'.'
        OUT  0ECH
        JNC  TALK`;
    const more = { machine: CRT_MACHINE, steps: 'type: K, { reach: DONE, within: 20ms }' };
    expect(hintFor(withoutSlip(source), '', more)).toMatch(/^it passes with press in place of type/);
    expect(hintFor(withSlip(source), '', more)).toBeUndefined();
  });
});

test("a mask and a count are not taken to have each other's value", () => {
  const guesses = guessesAt('RX EQU 2\nN EQU 1\n IN 0EDH\n ANI RX\n MVI B,N');
  expect(
    guesses.filter(
      ({ changes }) => changes.length === 2 && changes.every(({ statement }) => statement.operation === 'EQU'),
    ),
  ).toEqual([]);
});

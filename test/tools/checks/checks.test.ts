import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkFirmware, formatWarning, saveSnapshot } from '../../../src/index.js';
import { folderWith, sbc80 } from '../../support/command.js';
import { firmware, kinds, pass, scenarioWith, watched } from '../../support/machines.js';
import { describeWith, SHARED } from '../../support/needs.js';

const TICK = { devices: [{ type: 'pulse', pin: 'J1-49', every: 18_433 }] };
const EAGER = { tuning: { startAfter: 0, hotAfter: 2 } };

/** A program in RAM starts when the monitor has signed on. */
const timeFor = (source) => (source.startsWith('ORG 3D00H') ? 2500 : 200);

function checked(source, config = {}) {
  const machine = firmware(source.replaceAll(/ *! */g, '\n '), config);
  checkFirmware(machine);
  pass(machine, timeFor(source));
  return machine;
}

const ticking = (handler, main) =>
  `LXI SP,4000H ! JMP MAIN ! ORG 38H ! ${handler} ! MAIN: LXI H,0 ! SHLD COUNT ! ${main} ! ORG 3C00H ! COUNT: DS 2 ! COPY: DS 2`;
const COUNTING = 'PUSH H ! LHLD COUNT ! INX H ! SHLD COUNT ! POP H ! EI ! RET';
const STRIDING =
  'PUSH PSW ! PUSH H ! PUSH D ! LHLD COUNT ! LXI D,180H ! DAD D ! SHLD COUNT ! POP D ! POP H ! POP PSW ! EI ! RET';
const recursion = (room) =>
  `LXI SP,TOP ! MVI A,7 ! STA TOTAL ! MVI B,10 ! CALL DOWN ! LDA TOTAL ! JMP $
  DOWN: DCR B ! CNZ DOWN ! RET ! ORG 3C00H ! TOTAL: DS 1 ! DS ${room} ! TOP:`;

// Each row: the kind, what the warning must name, the faulty program, and its sound twin.
// biome-ignore format: a table
const TWINS = [
  ['stack-overflow', /variable at 3C00H TOTAL/, recursion(19), recursion(20)],
  ['stack-overflow', /ran out of RAM at 3BFFH.*Match the PUSH B at 0003H AGAIN/,
    'LXI SP,4000H ! AGAIN: PUSH B ! JMP AGAIN', 'LXI SP,4000H ! AGAIN: PUSH B ! POP B ! JMP AGAIN'],
  ['stack-overflow', /over the code at .* DOWN/,
    'ORG 3D00H ! LXI SP,TOP ! MVI B,4 ! CALL DOWN ! JMP LAST ! DOWN: DCR B ! CNZ DOWN ! RET ! LAST: JMP LAST ! DS 4 ! TOP:',
    'ORG 3D00H ! LXI SP,TOP ! MVI B,4 ! CALL DOWN ! JMP LAST ! DOWN: DCR B ! CNZ DOWN ! RET ! LAST: JMP LAST ! DS 8 ! TOP:'],
  ['interrupt-clobber', /changed HL.*PUSH H/,
    ticking('LHLD COUNT ! INX H ! SHLD COUNT ! EI ! RET', 'EI ! LOOP: LXI H,1234H ! NOP ! SHLD COPY ! JMP LOOP'),
    ticking(COUNTING, 'EI ! LOOP: LXI H,1234H ! NOP ! SHLD COPY ! JMP LOOP')],
  ['interrupt-clobber', /changed the Z flag.*PUSH PSW/,
    ticking('PUSH H ! LXI H,COUNT ! INR M ! POP H ! EI ! RET', 'EI ! LOOP: XRA A ! JZ LOOP ! JMP LOOP'),
    ticking('PUSH PSW ! PUSH H ! LXI H,COUNT ! INR M ! POP H ! POP PSW ! EI ! RET', 'EI ! LOOP: XRA A ! JZ LOOP ! JMP LOOP')],
  ['interrupt-race', /COUNT.*change is lost/,
    ticking(COUNTING, 'EI ! LOOP: LHLD COUNT ! DCX H ! SHLD COUNT ! JMP LOOP'),
    ticking(COUNTING, 'LOOP: DI ! LHLD COUNT ! DCX H ! SHLD COUNT ! EI ! NOP ! JMP LOOP')],
  ['interrupt-race', /halves do not belong together/,
    ticking(STRIDING, 'EI ! LOOP: LDA COUNT ! MOV E,A ! LDA COUNT+1 ! MOV D,A ! XCHG ! SHLD COPY ! JMP LOOP'),
    ticking(STRIDING, 'EI ! LOOP: LHLD COUNT ! SHLD COPY ! JMP LOOP')],
  ['interrupts-off', /loop at .* LOOP.*Put EI at the end of the set-up/,
    ticking(COUNTING, 'LOOP: LDA COUNT+1 ! ORA A ! JZ LOOP ! JMP $'), ticking(COUNTING, 'EI ! LOOP: LDA COUNT+1 ! ORA A ! JZ LOOP ! JMP $')],
  ['interrupts-off', /Put EI before the handler's RET/,
    ticking(COUNTING.replace('EI !', ''), 'EI ! LOOP: LDA COUNT+1 ! ORA A ! JZ LOOP ! JMP $'),
    ticking(COUNTING, 'EI ! LOOP: LDA COUNT+1 ! ORA A ! JZ LOOP ! JMP $')],
  ['data-executed', /TEXT.*as text/, "MVI A,1 ! TEXT: DB 'HELLO' ! JMP $", "MVI A,1 ! JMP DONE ! TEXT: DB 'HELLO' ! DONE: JMP DONE"],
  ['data-executed', /the PCHL at .*TABLE.*as a table/,
    'LXI H,TABLE ! PCHL ! TABLE: DW DONE ! DONE: JMP DONE', 'LHLD TABLE ! PCHL ! TABLE: DW DONE ! DONE: JMP DONE'],
  ['data-executed', /ran on past the end of its code at .* into erased ROM/, 'NOP ! ORG 38H ! JMP $', 'JMP $ ! ORG 38H ! JMP $'],
  ['bus-timeout', /nothing had been pushed there, and the CALL at 0003H .* runs on into the routine 0006H WORK/,
    'LXI SP,4000H ! CALL WORK ! WORK: RET', 'LXI SP,4000H ! CALL WORK ! JMP $ ! WORK: RET'],
  ['endless-halt', /only a reset.*See SLEEP \(line 2\)/, 'NOP ! SLEEP: HLT', 'LXI SP,4000H ! EI ! SLEEP: HLT ! JMP SLEEP ! ORG 38H ! JMP $'],
  ['bad-return', /the RET at .*what the PUSH PSW at 0009H WORK.* had left.*Put POP PSW/,
    'LXI SP,4000H ! CALL WORK ! JMP $ ! WORK: PUSH PSW ! RET', 'LXI SP,4000H ! CALL WORK ! JMP $ ! WORK: PUSH PSW ! POP PSW ! RET'],
];

describe.each([
  ['the exact CPU', { engine: 'exact' }],
  ['the fast path', EAGER],
])('on %s', (_, engine) => {
  test.each(TWINS)('%s %s is the first warning, and its sound twin has none', (kind, names, faulty, sound) => {
    const [warning] = checked(faulty, { ...TICK, ...engine }).warned;
    expect(warning?.kind).toBe(kind);
    expect(formatWarning(warning)).toMatch(names);
    expect(checked(sound, { ...TICK, ...engine }).warned).toEqual([]);
  });

  test.each([
    ['uses the stack as a pointer', 'LXI SP,TABLE ! POP H ! POP D ! LXI SP,4000H ! JMP $ ! TABLE: DW 1,2'],
    [
      'fills memory with PUSH',
      'MVI A,1 ! STA 3F80H ! LXI SP,4000H ! MVI B,0 ! FILL: PUSH B ! DCR B ! JNZ FILL ! LDA 3F80H ! JMP $',
    ],
    ['returns to a pushed address', 'LXI SP,4000H ! LXI H,DONE ! PUSH H ! NOP ! RET ! DONE: JMP DONE'],
    [
      'keeps text after a call',
      "LXI SP,4000H ! CALL SAY ! DB 'HI',0 ! JMP $ ! SAY: XTHL ! NEXT: MOV A,M ! INX H ! ORA A ! JNZ NEXT ! XTHL ! RET",
    ],
    ['skips an instruction with DB 21H', 'MVI A,1 ! DB 21H ! MVI A,2 ! JMP $'],
    ['patches itself', 'ORG 3D00H ! MVI A,3CH ! STA SPOT ! SPOT: DB 0 ! JMP $'],
    ['drops a return address', 'LXI SP,4000H ! CALL ONE ! JMP $ ! ONE: CALL TWO ! HLT ! TWO: POP H ! RET'],
    [
      'counts interrupts in a register',
      ticking('INX D ! EI ! RET', 'LXI D,0 ! EI ! LOOP: MOV A,E ! STA COPY ! JMP LOOP'),
    ],
    [
      'leaves a result for a loop that waits',
      ticking('MVI B,1 ! EI ! RET', 'EI ! LOOP: MVI B,0 ! WAIT: MOV A,B ! ORA A ! JZ WAIT ! JMP LOOP'),
    ],
    ['polls, with interrupts off', 'MVI A,4EH ! OUT 0EDH ! MVI A,37H ! OUT 0EDH ! POLL: IN 0EDH ! ANI 2 ! JZ POLL'],
    ['stops with DI and a jump to itself', ticking(COUNTING, 'DI ! JMP $')],
  ])('a program that %s gets no warning', (_, source) => {
    expect(checked(source, { ...TICK, ...engine }).warned).toEqual([]);
  });
});

test.each(TWINS)('the checks do not change the run: %s %s', (_, __, faulty) => {
  const plain = firmware(faulty.replaceAll(/ *! */g, '\n '), { ...TICK, ...EAGER });
  pass(plain, timeFor(faulty));
  expect(saveSnapshot(checked(faulty, { ...TICK, ...EAGER }))).toBe(saveSnapshot(plain));
});

test('a plain run has no checks', () => {
  const machine = firmware(recursion(19));
  pass(machine, 10);
  expect(machine.warned).toEqual([]);
});

test('a RET into empty memory is one warning, which names the PUSH', () => {
  const machine = checked('LXI SP,4000H ! LXI B,8000H ! CALL WORK ! JMP $ ! WORK: PUSH B ! NOP ! RET');
  expect(machine.warned).toHaveLength(1);
  expect(formatWarning(machine.warned[0])).toMatch(/the RET at .* the PUSH B at 000CH WORK.*Put POP B/);
});

test('our monitor gets no warning', () => {
  const machine = watched();
  checkFirmware(machine);
  machine.type('I3D00\r3E41CF\x1bG3D00\rX\rD3D00,3D20\rM3D00,3D0F,3E00\r');
  pass(machine, 60_000);
  expect(kinds(machine)).toEqual([]);
});

describe('--vary', () => {
  // The key's one read and write of COUNT takes 2% of the time between ticks.
  const files = {
    'race.asm': ticking(
      COUNTING,
      'MVI A,4EH ! OUT 0EDH ! MVI A,37H ! OUT 0EDH ! EI ! KEY: IN 0EDH ! ANI 2 ! JZ KEY ! IN 0ECH ! LHLD COUNT ! DCX H ! SHLD COUNT ! OUT 0ECH ! JMP KEY',
    ).replaceAll(/ *! */g, '\n '),
    'machine.yaml':
      'program: race.asm\nserial: { interface: rs232, baud: 9600 }\ndevices: [{ type: pulse, pin: J1-49, every: 1ms }]',
    'race.test.yaml': 'strict: true\nmachine: machine.yaml\nsteps: [{ wait: 5ms }, { press: A }, { expect: A }]',
  };

  test('finds a race that the plain run misses, and prints the option that repeats it', () => {
    const cwd = folderWith(files);
    expect(sbc80(['test', 'race.test.yaml'], { cwd }).status).toBe(0);
    const varied = sbc80(['test', 'race.test.yaml', '--vary', '500'], { cwd });
    expect(varied.out + varied.err).toContain('[interrupt-race]');
    const option = /--variation \d+/.exec(varied.out + varied.err)[0];
    expect(sbc80(['test', 'race.test.yaml', ...option.split(' ')], { cwd }).status).toBe(1);
  });
});

describeWith('../shared', 'bugs planted in the controller', () => {
  const read = (name) => readFileSync(join(SHARED, 'cases/bugs', name), 'latin1');
  const run = (edit) =>
    scenarioWith(
      { 'machine.yaml': read('machine.yaml'), 'controller.asm': edit(read('controller.asm')) },
      read('scenario.yaml'),
    );
  const without = (mark) => (source) => source.replaceAll(new RegExp(`.*; ${mark}\\r?\\n`, 'g'), '');

  test.each([
    ['a small stack', (source) => source.replace('DS\t96', 'DS\t32'), /TICKS.*\[stack-overflow\]/],
    ['no SAVEH', without('SAVEH'), /changed HL.*\[interrupt-clobber\]/],
    ['no BALANCE', without('BALANCE'), /the RET at .*the PUSH PSW at \w+ PUTB/],
    ['no DEREF', without('DEREF'), /the PCHL at .*\[data-executed\]/],
  ])('%s', (_, edit, names) => {
    expect(run(edit).warnings.map(formatWarning)).toEqual([expect.stringMatching(names)]);
  });
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Debugger, microseconds, saveSnapshot } from '../../../src/index.js';
import { folderWith, sbc80 } from '../../support/command.js';
import { firmware, pass } from '../../support/machines.js';

const EAGER = { tuning: { startAfter: 0, hotAfter: 4 } };
const ENGINES = [EAGER, { engine: 'exact' }];
const RUNS = Number(process.env.SBC80_RUNS ?? 60);

const port = fc.constantFrom(0xe4, 0xe5, 0xe6, 0xe8, 0xe9, 0xea, 0x40, 0x41);
const byte = fc.nat(0xff);
const control = fc.constantFrom(0xe7, 0xeb);
const modeWord = fc.constantFrom(0x80, 0x80, 0x82, 0x89, 0x90, 0x92, 0x99, 0x8a, 0xa0, 0xb4, 0x86, 0xc0);
const often = (weight, arbitrary) => ({ weight, arbitrary });

/** Whatever is read goes into HL, and from there to what is written. */
const statement = fc.oneof(
  often(
    8,
    port.map((from) => `IN ${from} ! ADD L ! MOV L,A ! DAD H ! ADC H ! MOV H,A`),
  ),
  often(
    8,
    port.map((to) => `INR B ! MOV A,B ! XRA H ! OUT ${to}`),
  ),
  often(
    4,
    fc.tuple(port, byte).map(([to, data]) => `MVI A,${data} ! OUT ${to}`),
  ),
  often(
    5,
    control.map((to) => `INR C ! MOV A,C ! ANI 7FH ! OUT ${to}`),
  ),
  often(3, fc.constant('IN 0EDH ! XRA L ! MOV L,A')),
  often(3, fc.constantFrom('SHLD 3C00H', 'LDA 3C00H', 'PUSH H ! POP D', 'CALL WORK')),
  often(1, fc.constant('MOV A,B ! ANI 1FH ! CZ PAUSE')),
  often(
    1,
    fc.tuple(control, modeWord).map(([to, word]) => `MOV A,B ! ANI 3FH ! JNZ $+7 ! MVI A,${word} ! OUT ${to}`),
  ),
);

const program = fc
  .tuple(modeWord, modeWord, fc.array(statement, { minLength: 3, maxLength: 14 }), fc.constantFrom('100H', '4000H'))
  .map(
    ([first, second, statements, origin]) => `
    JMP START ! ORG 38H ! PUSH PSW ! IN 0ECH ! OUT 0E9H ! POP PSW ! EI ! RET
    ORG ${origin} ! START: LXI SP,4000H ! LXI H,0 ! SHLD 3C00H ! MVI A,4EH ! OUT 0EDH ! MVI A,27H ! OUT 0EDH
    MVI A,${first} ! OUT 0E7H ! MVI A,${second} ! OUT 0EBH ! EI
    LOOP: ${statements.join(' ! ')} ! JMP LOOP
    WORK: INX D ! RET
    PAUSE: MVI A,150 ! DCR A ! JNZ $-1 ! RET`,
  );

const part = fc.constantFrom('7437', '7438', '7408', 'SBC-902', 'SBC-902');
const board = fc
  .record({
    sockets: fc.record(Object.fromEntries([3, 4, 5, 6, 7, 8, 9, 10, 11, 21].map((n) => [`A${n}`, part]))),
    port1: fc.constantFrom('output', 'input', 'bidirectional'),
    interrupts: fc.subarray(['rxrdy', 'port1', 'port2']),
    devices: fc.subarray([
      { type: 'lamps', pins: 'port5' },
      { type: 'lamps', pins: 'port1' },
      { type: 'switches', pins: 'port4', closed: 0x5a },
      { type: 'loopback', from: 'port2', to: 'port6' },
      { type: 'pulse', pin: 'port3.4', every: microseconds(700) },
      { type: 'pulse', pin: 'J1-49', every: microseconds(3100) },
    ]),
    accessNs: fc.constantFrom(0, 450, 2000),
  })
  .map(({ accessNs, ...rest }) => ({
    ...rest,
    serial: { interface: 'rs232', baud: 9600 },
    cards: [
      { type: 'SBC-016', base: 0x4000, accessNs },
      { type: 'SBC-508', base: 0x40, inputs: [0x12, 0x34], accessNs },
    ],
  }));

const stops = fc.array(fc.noBias(fc.integer({ min: 1, max: 200_000 })), { minLength: 3, maxLength: 6 });
const stateOf = (machine) => JSON.parse(saveSnapshot(machine)).state;

test('programs that use their ports end the same on both engines, and a listener hears of every change', () => {
  let translated = 0;
  fc.assert(
    fc.property(fc.noBias(program), fc.noBias(board), stops, fc.boolean(), (source, config, ticks, listens) => {
      const [fast, exact] = ENGINES.map((engine) => {
        const machine = firmware(source, { ...config, ...engine });
        const seen = [];
        if (listens) machine.deviceChanged.listen((name) => seen.push([name, machine.internals.board.circuit.now]));
        for (const more of ticks) {
          machine.press(more & 0x7f);
          machine.run({ until: machine.now + more, stopWhenIdle: false });
          seen.push(machine.states, machine.registers, machine.devices);
        }
        translated += Number(machine.internals.runner.fast?.translations > 0);
        return [seen, machine.warned, stateOf(machine)];
      });
      expect(fast).toEqual(exact);
    }),
    { numRuns: RUNS },
  );
  expect(translated).toBeGreaterThan(RUNS / 2);
});

const breakpoint = fc.oneof(
  fc.record({ on: fc.constantFrom('in', 'out'), address: port }),
  fc.record({ on: fc.constantFrom('read', 'write', 'access'), address: fc.constantFrom(0x3c01, 0x3ffe, 0x3ffc) }),
  fc.record({ address: fc.constantFrom('LOOP', 'WORK', 'PAUSE', 0x38) }),
);
const move = fc.constantFrom('continue', 'continue', 'continue', 'over', 'step', 'back', 'reverse');

test('the debugger stops at the same moments on both engines, forwards and backwards', () => {
  let hits = 0;
  const moves = fc.array(move, { minLength: 6, maxLength: 12 });
  const breakpoints = fc.array(breakpoint, { minLength: 1, maxLength: 2 });
  fc.assert(
    fc.property(fc.noBias(program), fc.noBias(board), breakpoints, moves, (source, config, wanted, order) => {
      const [fast, exact] = ENGINES.map((engine) => {
        const debug = new Debugger(firmware(source, { ...config, ...engine }));
        const { machine, symbols } = debug;
        debug.go('continue', { until: 150_000, stopWhenIdle: false });
        for (const { on, address } of wanted) {
          const place = typeof address === 'string' ? symbols.lookUp(address) : address;
          debug.breakpoints.add({ on, address: place, condition: 'B MOD 8 == 0' });
        }
        const seen = order.map((goal) => {
          if (goal === 'back') debug.stepBack();
          else if (goal === 'reverse') debug.reverseContinue();
          else debug.go(goal, { until: machine.now + 60_000, stopWhenIdle: false });
          hits += Number(debug.pause.reason === 'breakpoint');
          return [machine.states, machine.registers, debug.pause.hit?.text, debug.callStack];
        });
        return [seen, machine.warned, stateOf(machine)];
      });
      expect(fast).toEqual(exact);
    }),
    { numRuns: RUNS / 2 },
  );
  expect(hits).toBeGreaterThan(RUNS / 2);
});

test('a loop of INs and OUTs that nobody watches stays on the fast path', () => {
  const sockets = { A7: 'SBC-902', A8: 'SBC-902', A11: '7437', A21: '7437' };
  const machine = firmware('MVI A,99H ! OUT 0EBH ! GO: IN 0E8H ! INR B ! XRA B ! OUT 0E9H ! IN 0EDH ! JMP GO', {
    sockets,
    ...EAGER,
  });
  let exactSteps = 0;
  machine.internals.runner.observe({ freeUntil: Infinity, note: () => exactSteps++ });
  pass(machine, 2000);
  expect(exactSteps).toBeLessThan(machine.states / 1000);
});

test('lamps that flicker and then rest are logged alike by both engines', () => {
  const cwd = folderWith({
    'a.asm':
      'MVI A,80H\n OUT 0E7H\nGO: INR B\n MOV A,B\n OUT 0E4H\n JNZ GO\n INR C\n MOV A,C\n OUT 0E4H\nREST: DCR B\n JNZ REST\n JMP GO',
    'm.yaml': 'rom: { image: a.asm }\ndevices: [{ type: lamps, pins: port1 }]',
  });
  const [fast, exact] = ['fast', 'exact'].map((engine) =>
    sbc80(['--machine', 'm.yaml', '--stop-after', '3s', '--engine', engine], { cwd }),
  );
  expect(fast).toEqual(exact);
  expect(fast.err.split('\n').length).toBeGreaterThan(100);
});

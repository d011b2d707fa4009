import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { OPCODES } from '../../../src/hardware/chips/i8080/opcodes.js';
import { hasSemantics } from '../../../src/hardware/fast/instruction-semantics.js';
import { CpmMachine, Diskette, flatten, microseconds, milliseconds } from '../../../src/index.js';
import { folderWith, sbc80 } from '../../support/command.js';
import { code, firmware, kinds, pass, watched } from '../../support/machines.js';
import { layOut, pieces } from '../../support/random-programs.js';

const EAGER = { startAfter: 0, hotAfter: 4 };
const NEVER_HOT = { startAfter: 0, hotAfter: 1 << 30 };
const RUNS = Number(process.env.SBC80_RUNS ?? 60);

const sameMemory = (a, b) => Buffer.from(a.bytes).equals(b.bytes);

/** The state that a snapshot would hold. Memory becomes text, which is much faster to compare. */
function stateOf(machine) {
  const asText = (_, value) => (value instanceof Uint8Array ? Buffer.from(value).toString('base64') : value);
  return JSON.parse(JSON.stringify(machine.internals.save().circuit, asText));
}

test.each([
  ['interpreted', NEVER_HOT],
  ['translated', EAGER],
])('every opcode, %s, does what the exact CPU does with any registers', (_, tuning) => {
  // The registers come from a table by POP, and go to another by PUSH, 200 times over.
  const table = fc.sample(fc.noBias(fc.uint8Array({ minLength: 1600, maxLength: 1600 })), 1)[0];
  const opcodes = OPCODES.filter(
    (opcode) => hasSemantics(opcode) && opcode.flow === 'next' && !/SP/.test(opcode.mnemonic + opcode.fixed),
  );
  for (let first = 0; first < opcodes.length; first += 16) {
    const loops = opcodes.slice(first, first + 16).map(
      ({ code: op, length }, n) => `
      LXI H,TABLE ! SHLD FROM
      L${n}: LHLD FROM ! SPHL ! LXI D,8 ! DAD D ! SHLD FROM ! POP B ! POP D ! POP H
      MOV A,H ! ORI 80H ! MOV H,A ! MOV A,B ! ORI 80H ! MOV B,A ! MOV A,D ! ORI 80H ! MOV D,A ! POP PSW
      LXI SP,7000H ! DB ${[op, 0x99, 0x99].slice(0, length)} ! LXI SP,SAVED+8 ! PUSH PSW ! PUSH B ! PUSH D ! PUSH H
      LHLD SUM ! REPT 4 ! POP D ! DAD H ! JNC $+4 ! INX H ! DAD D ! ENDM ! SHLD SUM
      LHLD FROM ! MOV A,H ! CPI HIGH (TABLE+1536) ! JC L${n}`,
    );
    const program = flatten(
      code(`ORG 100H ${loops.join('')} \n HLT ! FROM: DW 0 ! SUM: DW 0 ! SAVED: DS 8 ! ORG 2000H ! TABLE: DB 0`),
    );
    const [fast, exact] = [{ tuning }, { engine: 'exact' }].map((options) => {
      const machine = new CpmMachine(Uint8Array.from([...program, ...table]), options);
      machine.run({ until: 9e8 });
      return machine;
    });
    expect([fast.registers, fast.states, sameMemory(fast.memory, exact.memory)]).toEqual([
      exact.registers,
      exact.states,
      true,
    ]);
    expect(fast.fast.translations > 0).toBe(tuning === EAGER);
  }
});

const stops = fc.array(fc.noBias(fc.integer({ min: 1, max: 300_000 })), { minLength: 4, maxLength: 10 });

test('random programs on the bare CPU end the same on both engines', () => {
  let translations = 0;
  fc.assert(
    fc.property(pieces, stops, (list, ticks) => {
      const program = Uint8Array.from([
        0x31,
        0x02,
        0x00,
        ...layOut(
          list.filter(({ kind }) => kind < 96),
          0x103,
          [0x4000, 0xfffc, 0],
          [0],
        ),
      ]);
      const [fast, exact] = [{ tuning: EAGER }, { engine: 'exact' }].map((options) => new CpmMachine(program, options));
      for (const more of ticks) {
        const until = exact.now + more;
        const [ours, theirs] = [fast, exact].map((machine) => {
          try {
            return [machine.run({ until }), machine.states, machine.registers];
          } catch (error) {
            return error.message;
          }
        });
        expect(ours).toEqual(theirs);
      }
      expect(sameMemory(fast.memory, exact.memory)).toBe(true);
      translations += fast.fast.translations;
    }),
    { numRuns: RUNS },
  );
  expect(translations).toBeGreaterThan(RUNS);
});

test('random programs on a busy board end the same on both engines, wherever they stop', () => {
  const PRELUDE = (origin) => `
    JMP START ! ORG 38H ! PUSH PSW ! IN 0ECH ! IN 79H ! POP PSW ! EI ! RET
    START: MVI A,4EH ! OUT 0EDH ! MVI A,27H ! OUT 0EDH ! MVI A,LOW IOPB ! OUT 79H ! MVI A,HIGH IOPB ! OUT 7AH
    LXI SP,7F00H ! LXI H,5000H ! EI ! JMP ${origin}
    ORG 7F80H ! IOPB: DB 80H,4,3,0,20 ! DW 4010H`;
  const board = fc.record({
    origin: fc.constantFrom(0x100, 0x3c00, 0x4000, 0x4000),
    accessNs: fc.constantFrom(0, 450, 1200),
    every: fc.integer({ min: 200, max: 3000 }),
    seed: fc.nat(99),
    alike: fc.boolean(),
  });
  const seen = { translations: 0, interrupts: 0, transfers: 0, rewrites: 0 };
  fc.assert(
    fc.property(pieces, stops, board, (list, ticks, { origin, accessNs, every, seed, alike }) => {
      const bytes = layOut(list, origin, [0x5000, 0x3e00, 0x3ffc, 0x7ffd, 0xfffc], [0xec, 0xed, 0xe4, 0xe8, 0x78]);
      const diskette = Diskette.blank('double');
      diskette.writeSector(
        0,
        20,
        Uint8Array.from({ length: 128 }, (_, i) => bytes[(i + 20) % bytes.length]),
      );
      // A program that strays is sent back to its start at each stop.
      const config = {
        program: {
          segments: [...code(PRELUDE(origin)).segments, { address: origin, bytes }].sort(
            (a, b) => a.address - b.address,
          ),
        },
        serial: { interface: 'rs232', baud: 9600 },
        interrupts: ['rxrdy'],
        seed,
        devices: [{ type: 'pulse', pin: 'J1-49', every: microseconds(every) }],
        onboardMemory: alike ? 'off' : undefined,
        cards: [
          ...(alike ? [{ type: 'SBC-016', base: 0, accessNs }] : []),
          { type: 'SBC-016', base: 0x4000, accessNs },
          { type: 'SBC-016', base: 0x8000, accessNs: alike ? accessNs : 450 },
          { type: 'SBC-016', base: 0xc000, accessNs: alike ? accessNs : 100 },
          { type: 'SBC-202', drives: [{ diskette }] },
        ],
      };
      const [fast, exact] = [watched({ ...config, tuning: EAGER }), watched({ ...config, engine: 'exact' })];
      const { memory, bus, interrupts } = fast.board;
      bus.transferred.listen(() => seen.transfers++);
      interrupts.int.watch(() => seen.interrupts++);
      for (const [n, more] of ticks.entries()) {
        const until = exact.now + more;
        for (const machine of [fast, exact]) {
          machine.press(0x41 + n);
          if (n > 0) machine.setRegisters({ pc: origin, sp: 0x7f00 });
          machine.run({ until, stopWhenIdle: false });
        }
        expect([fast.states, fast.registers]).toEqual([exact.states, exact.registers]);
      }
      expect([fast.printed, fast.warned]).toEqual([exact.printed, exact.warned]);
      expect(stateOf(fast)).toEqual(stateOf(exact));
      seen.translations += fast.internals.runner.fast.translations;
      seen.rewrites += Number(bytes.some((byte, i) => memory.bytes[origin + i] !== byte));
    }),
    { numRuns: RUNS },
  );
  expect(seen.translations).toBeGreaterThan(2 * RUNS);
  expect(Math.min(seen.interrupts, seen.transfers, seen.rewrites)).toBeGreaterThan(RUNS / 6);
});

test('a bus master that writes over translated code is obeyed', () => {
  const card = {
    name: 'patcher',
    attach(slot) {
      const master = slot.master();
      slot.circuit.timer('patch', () => master.write(0x4001, 0x76)).start(milliseconds(5));
    },
  };
  const machine = firmware('JMP 4000H ! ORG 4000H ! GO: INX B ! NOP ! JMP GO', {
    tuning: EAGER,
    cards: [{ type: 'SBC-016', base: 0x4000 }, card],
  });
  expect([machine.run({ until: milliseconds(6) }), machine.internals.runner.fast.translations > 0]).toEqual([
    'halt',
    true,
  ]);
});

test('translated code still raises warnings', () => {
  const source = 'LXI H,3C00H ! FILL: MOV M,L ! INR L ! JNZ FILL ! GO: MOV A,M ! INX H ! MOV M,A ! INX H ! JMP GO';
  const machine = firmware(source, { tuning: EAGER });
  pass(machine, 100);
  expect([kinds(machine), machine.internals.runner.fast.translations > 0]).toEqual([
    ['unwritten-ram', 'bus-timeout', 'bus-timeout'],
    true,
  ]);
});

describe('the command', () => {
  function run(node, flags) {
    const cwd = folderWith({ 'a.asm': ' LXI SP,4000H\nGO: INX B\n DAD B\n PUSH H\n POP PSW\n DAA\n JMP GO' });
    return sbc80(['a.asm', '--stop-after', '3s', '--stats', ...flags], { cwd, node });
  }
  let usualRun: unknown;

  test.each([
    ['--engine exact', [], ['--engine', 'exact']],
    ['a Node with no WebAssembly', ['--no-expose-wasm'], []],
    ['a Node that forbids eval', ['--disallow-code-generation-from-strings'], []],
  ])('gives the same run with %s', (_, node, flags) => {
    usualRun ??= run([], []);
    expect(run(node, flags)).toEqual(usualRun);
  });
});

import { describe, expect, test } from 'vitest';
import { checkMachine, microseconds, readMachineFile } from '../../../src/index.js';
import { bareBoard, code, dialogue, execute, firmware, kinds, out, settle, watched } from '../../support/machines.js';

const RAM = { type: 'SBC-016', base: 0x4000 };
const QUIET = { warnings: { ignore: ['unwritten-ram', 'endless-halt'] } };

/** The waits in one instruction, which takes `states` with none. Its second run is timed too, as a first write is special. */
function waits(instruction, states, config) {
  const total = (times) =>
    settle(firmware(`${`${instruction} ! `.repeat(times)} HLT`, { ...QUIET, ...config })).states - 7;
  expect(total(2)).toBe(2 * total(1));
  return total(1) - states;
}

describe('table 7-3', () => {
  test.each([
    [0, 0, 1],
    [36, 0, 1],
    [37, 0, 2],
    [130, 0, 2],
    [131, 1, 2],
    [524, 1, 2],
    [525, 1, 3],
    [618, 1, 3],
    [619, 2, 3],
    [1107, 3, 4],
    [40_000, 82, 83],
  ])('XACK/ after %i ns makes a read wait %i states, and a write %i', (accessNs, read, write) => {
    const cards = [
      { ...RAM, accessNs },
      { type: 'SBC-508', base: 0x10, accessNs },
    ];
    expect([waits('LDA 4000H', 13, { cards }), waits('STA 4000H', 13, { cards })]).toEqual([read, write]);
    expect([waits('IN 10H', 10, { cards }), waits('OUT 10H', 10, { cards })]).toEqual([read, write]);
  });

  test.each([
    [[], 1, 2],
    [['52-53'], 0, 1],
  ])('AACK/ counts only with its jumper: %j', (add, read, write) => {
    const config = { jumpers: { add }, cards: [{ ...RAM, accessNs: 340, aackNs: 30 }] };
    expect([waits('LDA 4000H', 13, config), waits('STA 4000H', 13, config)]).toEqual([read, write]);
  });

  test('every byte of an instruction waits when it is fetched from a card', () => {
    const machine = bareBoard({ ...QUIET, cards: [RAM] });
    machine.writeMemory(0x4000, [0x21, 0, 0, 0x76]);
    machine.setRegisters({ pc: 0x4000 });
    const before = machine.states;
    expect(settle(machine).states - before).toBe(10 + 3 + 7 + 1);
  });
});

test('the monitor reaches a RAM card, and a PROM card holds its image and FFH', () => {
  const cards = [
    RAM,
    { type: 'SBC-406', base: 0x8000, image: Uint8Array.of(1, 2) },
    { type: 'SBC-416', base: 0xc000, image: code('ORG 0FFFFH ! DB 3') },
  ];
  const machine = dialogue({ cards }, 'S7FFF 5A\rM8000,8002,4000\rD4000,4002\rD7FFF,7FFF\rDFFFF,FFFF\rD97FF,97FF\r');
  expect(machine.printed.match(/^\w{4}( \w\w)+/gm)).toEqual(['4000 01 02 FF', '7FFF 5A', 'FFFF 03', '97FF FF']);
  expect(machine.warned).toEqual([]);
  execute(machine, 'STA 8000H ! LDA 9800H ! LDA 5000H');
  expect(kinds(machine)).toEqual(['rom-write', 'bus-timeout', 'unwritten-ram']);
});

test('an SBC-508 has four inputs and four latched outputs', () => {
  const machine = bareBoard({ cards: [{ type: 'SBC-508', base: 0x10, inputs: [1, 2] }] });
  machine.setDevice('SBC-508', '3=5AH');
  expect([execute(machine, 'IN 11H'), execute(machine, 'IN 13H ! OUT 12H')]).toEqual([2, 0x5a]);
  expect(machine.devices[0].view.text).toBe('00 00 5A 00');
});

describe("a user's card", () => {
  /** Gives the test the slot, and counts INIT/. */
  function withCard(config = {}) {
    const card = {
      name: 'probe',
      inits: 0,
      attach(slot) {
        Object.assign(card, { slot, master: slot.master(), line: slot.interruptLine() });
        slot.onInit(() => card.inits++);
        slot.memory(0x9000, 2, { read: (offset) => 0x40 + offset });
      },
    };
    return [bareBoard({ ...config, cards: [...(config.cards ?? []), card] }), card];
  }

  test('answers memory cycles, and interrupts on INTR1/', () => {
    const [machine, card] = withCard();
    expect(execute(machine, 'LDA 9001H ! EI')).toBe(0x41);
    card.line.set(true);
    expect(settle(machine).registers.b).toBe(1);
  });

  test.each([
    [[], [1, 2, 3]],
    [['54-55'], [0, 0, 1]],
  ])('with %j removed, counts INIT/ at power-on, on RESIN/ and on INIT/', (remove, expected) => {
    const [machine, card] = withCard({ jumpers: { remove } });
    const counts = [card.inits];
    for (const line of ['RESIN', 'INIT']) {
      machine.reset(line);
      counts.push(card.inits);
    }
    expect(counts).toEqual(expected);
  });

  test('resets the board by pulling INIT/, with or without 54-55', () => {
    const [machine, card] = withCard({ jumpers: { remove: ['54-55'] } });
    execute(machine, 'MVI B,9');
    card.slot.init();
    expect(settle(machine).registers).toMatchObject({ b: 0, pc: 2 });
  });

  test('sees the bus clocks only with their jumpers', () => {
    const clocks = (config) => (({ bclk, cclk }) => [bclk, cclk])(withCard(config)[1].slot);
    expect(clocks({})).toEqual([2, 2]);
    expect(clocks({ jumpers: { remove: ['61-63'] } })).toEqual([undefined, 2]);
    expect(clocks({ jumpers: { remove: ['61-63', '62-64'] }, externalBusClocks: true })).toEqual([2, 2]);
  });

  test("as a master, reaches a card that the board hides, and never the board's own memory", () => {
    const [machine, { master }] = withCard({ cards: [{ ...RAM, base: 0 }] });
    execute(machine, `MVI A,11H ! STA 3C00H ! STA 100H`);
    master.write(0x3c00, 0x22);
    expect([execute(machine, 'LDA 3C00H'), master.read(0x3c00)]).toEqual([0x11, 0x22]);
    expect([execute(machine, 'LDA 100H'), master.read(0x100)]).toEqual([0xff, 0x11]);
    expect(withCard()[1].master.read(0x3c00)).toBeUndefined();
  });

  test.each([
    [450, 3],
    [900, 4],
  ])('as a master, takes from the CPU for each transfer with %i ns RAM %i states', (accessNs, stolen) => {
    const states = (transfers) => {
      const card = {
        name: 'thief',
        attach(slot) {
          const master = slot.master();
          slot.circuit
            .timer('burst', () => Array.from({ length: transfers }, () => master.write(0x4000, 0)))
            .start(microseconds(100));
        },
      };
      return settle(firmware('MVI B,0 ! GO: DCR B ! JNZ GO ! HLT', { cards: [{ ...RAM, accessNs }, card] })).states;
    };
    expect([states(0), states(10)]).toEqual([7 + 256 * 15 + 7, 7 + 256 * 15 + 7 + 10 * stolen]);
  });
});

describe('the modification that switches on-board memory off', () => {
  test('off: cards answer from address 0', () => {
    const machine = watched({
      onboardMemory: 'off',
      cards: [{ ...RAM, base: 0 }],
      program: code(`${out(0xeb, 0x9b)} ! STA 10H ! LDA 10H ! JMP $`),
    });
    expect([settle(machine).readMemory(0x10)[0], machine.warned]).toEqual([0x9b, []]);
  });

  test('boot: the ROM answers from reset until the first fetch from the upper half', () => {
    const high = { type: 'SBC-406', base: 0x8000, image: code('ORG 8000H ! LDA 0 ! JMP $') };
    const machine = firmware('MVI A,5AH ! STA 0 ! LDA 8000H ! LDA 0 ! MOV B,A ! JMP 8000H', {
      onboardMemory: 'boot',
      cards: [{ ...RAM, base: 0 }, high],
    });
    for (let boots = 0; boots < 2; boots++) {
      expect([settle(machine).registers.b, machine.registers.a, machine.warned]).toEqual([0x3e, 0x5a, []]);
      machine.setRegisters({ a: 0, b: 0 });
      machine.reset();
    }
  });
});

test.each([
  ['[{ type: SBC-016, base: 4000H }, { type: SBC-416, base: 0x7000 }]', 'overlap at 7000H-7FFFH'],
  ['[{ type: SBC-016, base: 0H }]', 'hidden by on-board memory at 0000H-0FFFH and 3C00H-3FFFH'],
  ['[{ type: SBC-508, base: E8H }]', 'hidden by on-board ports at E8H-EBH'],
  ['[{ type: SBC-508, base: 7CH }, { type: SBC-201 }]', 'overlap at 7CH-7FH'],
  ['[{ type: SBC-202 }, { type: SBC-201, base: 88H }]', 'only one other master'],
  ['[{ type: SBC-202 }]\njumpers: { remove: 61-63 }', 'nothing drives BCLK/'],
  ['[{ type: SBC-016, base: 4000H, aackNs: 50 }]\njumpers: { add: 52-53 }', 'before the data is there'],
])('check finds the conflict in %s', (cards, message) => {
  expect(checkMachine(readMachineFile(`cards: ${cards}`)).conflicts).toEqual([
    expect.objectContaining({ cause: expect.stringContaining(message) }),
  ]);
});

test.each([
  ['base: 4000', '"4000" does not say that it is hex; write 4000H or 0x4000'],
  ['base: 1E00', 'write 1E00H or 0x1E00'],
  ['base: F000H', 'line 2: the SBC-016 at F000H needs 16,384 bytes, and so runs past FFFFH'],
])('a card with %s is refused', (base, message) => {
  expect(() => readMachineFile(`cards:\n  - { type: sbc-016, ${base} }`)).toThrow(message);
});

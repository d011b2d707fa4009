import { describe, expect, test, vi } from 'vitest';
import { InputError, Machine, readMachineFile } from '../../../src/index.js';
import { guardPlugin } from '../../../src/machine/plugins/guard-plugin.js';
import { code, pass } from '../../support/machines.js';

const PROGRAM = code('IN 40H ! OUT 40H ! HLT');
/** Line 1 stands for a place from a stack, and line 2 for the place of a function. */
const source = {
  placeOf: (error) => ({ file: 'p.mjs', line: error instanceof Error ? 1 : 2 }),
  enter: vi.fn(),
  leave: vi.fn(),
};
const configOf = (yaml, plugin, options = {}) =>
  readMachineFile(yaml, { file: 'm.yaml', plugins: [guardPlugin(plugin, source)], ...options });
const machineOf = (yaml, plugin) => new Machine({ ...configOf(yaml, plugin), program: PROGRAM, engine: 'exact' });
const cards = (attach, more = {}) => ({
  cards: { mine: (keys) => ({ name: 'mine', ...more, attach: (slot) => attach(slot, keys) }) },
});
const withCard = (attach, keys = '', more = {}) => machineOf(`cards: [{ type: mine, ${keys} }]`, cards(attach, more));
const withDevice = (attach) =>
  machineOf('devices: [{ type: mine }]', { devices: { mine: () => ({ name: 'mine', attach }) } });
const boom = () => {
  throw new Error('boom');
};
const ran = (machine) => {
  pass(machine, 30);
  return machine;
};
const answer = (slot, base, value = 7) => slot.ports(base, 1, { read: () => value, write() {} });

describe('a fault is blamed on the plugin', () => {
  test.each<[string, (slot) => unknown]>([
    ['attach: boom', boom],
    ['a port read: boom', (slot) => slot.ports(0x40, 1, { read: boom })],
    ['a port write: boom', (slot) => slot.ports(0x40, 1, { write: boom })],
    ['its timer "t": boom', ({ circuit }) => circuit.scope('inner').timer('t', boom).start(1)],
    ['its onInit handler: boom', (slot) => [slot.onInit(boom), slot.init()]],
    ['attach: a port read must be a function, not 5', (slot) => slot.ports(0x40, 1, { read: 5 })],
    ['attach: the registers must be an object', (slot) => slot.memory(0x8000, 1)],
    ['attach: the base of the mine must be a whole number from 0 up, not "40H"', (slot) => answer(slot, '40H')],
    ['attach: the size of the mine must be a whole number from 1 up, not NaN', (slot) => slot.ram(0x8000, Number.NaN)],
    [
      'attach: the timer "t" needs a number of ticks, not NaN',
      ({ circuit }) => circuit.timer('t', boom).startAt(Number.NaN),
    ],
    ['attach: the timer "t" needs a number of ticks, not "5"', ({ circuit }) => circuit.timer('t', boom).start('5')],
    ['attach: the kind of the timer "t" must be', ({ circuit }) => circuit.timer('t', boom).start(5, 'often')],
    ['attach: only the machine moves time on', ({ circuit }) => circuit.advanceTo(5)],
    ['attach: state takes an object, not null', ({ circuit }) => circuit.state(null)],
  ])('in %s', (message, attach) => {
    expect(() => ran(withCard(attach))).toThrow(`p.mjs, line 1: the card mine failed in ${message}`);
  });

  test.each<[string, (slot) => ReturnType<typeof Object>, unknown]>([
    ['its wire "w"', ({ circuit }) => circuit.wire('w'), true],
    ['its wires "w"', ({ circuit }) => circuit.wires('w', 0), 3],
    ['its interrupt line', (slot) => slot.interruptLine(), true],
  ])('in the watcher of %s', (what, signalOf, level) => {
    const attach = (slot) => {
      const signal = signalOf(slot);
      signal.watch(boom);
      signal.set(level);
    };
    expect(() => withCard(attach)).toThrow(`failed in the watcher of ${what}: boom`);
  });

  test("in a device's watcher and timer", () => {
    const watching = withDevice((host) => host.pins('port4.0').watch(boom));
    expect(() => watching.drivePins('port4.0', 0)).toThrow('the device mine failed in the watcher of its pins port4.0');
    expect(() => ran(withDevice((host) => host.circuit.timer('t', boom).start(1)))).toThrow('in its timer "t": boom');
  });

  test('at its handler, if what it threw is no Error', () => {
    const attach = () => {
      throw null;
    };
    expect(() => withCard(attach)).toThrow('p.mjs, line 2: the card mine failed in attach: it threw null');
  });

  test('in a panel, though set may refuse a value', () => {
    const refuse = () => {
      throw new InputError('too big');
    };
    const faulty = withCard(() => ({ view: boom, set: boom }));
    expect(() => faulty.devices).toThrow('failed in view: boom');
    expect(() => faulty.setDevice('mine', 1)).toThrow('failed in set: boom');
    expect(() => withCard(() => ({ set: refuse })).setDevice('mine', 1)).toThrow(/^too big$/);
    for (const shown of ['text', { text: '', cells: 5 }])
      expect(() => withDevice(() => ({ view: () => shown })).devices).toThrow('it must give { text }');
  });

  test('in its state, when that is saved or loaded', () => {
    const saved = (attach) => withCard(attach).internals.save();
    expect(() => saved(({ circuit }) => circuit.state({ a: [1], b: new Uint8Array(1), c: null }))).toThrow(
      '"c" is null',
    );
    const machine = withCard(({ circuit }) => circuit.afterLoad(boom));
    expect(() => machine.internals.load(machine.internals.save())).toThrow('its afterLoad handler: boom');
  });

  test.each([
    [boom, "m.yaml, line 1: the plugin's mine refused this: p.mjs, line 1: boom"],
    [async () => boom(), 'and gave a promise'],
    [() => ({ name: 'x', attach() {}, accessNs: '1us' }), 'accessNs must be a number from 0 up, not "1us"'],
    [() => ({ name: 'x', attach() {}, slots: -1 }), 'slots must be a number from 0 up, not -1'],
    [{}, 'the card mine must be a function, not an object'],
  ])('in a maker (%#)', (mine, message) => {
    expect(() => configOf('cards: [{ type: mine }]', { cards: { mine } })).toThrow(message);
  });

  test('for a promise that is rejected later', () => {
    const promise = Promise.resolve();
    const onRejection = vi.spyOn(promise, 'catch');
    withCard(() => promise);
    expect(() => onRejection.mock.calls[0][0](new Error('late'))).toThrow('failed in attach: late');
  });
});

test('handlers keep their this, and the host hears of the start and end of each call', () => {
  const self = {
    value: 9,
    read() {
      return this.value;
    },
    view() {
      return { text: String(this.value) };
    },
  };
  source.enter.mockClear();
  source.leave.mockClear();
  const machine = ran(withCard((slot) => slot.ports(0x40, 1, self) ?? self));
  expect(machine.registers.a).toBe(9);
  expect(source.enter).toHaveBeenCalledTimes(2);
  expect(source.leave).toHaveBeenCalledTimes(2);
  expect(machine.devices[0].view).toEqual({ text: '9' });
});

describe('a read', () => {
  const read = (value) => ran(withCard((slot) => slot.ports(0x40, 1, { read: () => value }))).registers.a;

  test.each([undefined, null, '', Number.NaN, 256, -257, 1.5])('may not give %s', (value) => {
    expect(() => read(value)).toThrow(/^p.mjs, line 2: .* at offset 0, and not a byte/);
  });

  test.each([
    [255, 255],
    [~0xff, 0],
    ['0x2A', 42],
    [true, 1],
  ])('may give %s', (value, byte) => expect(read(value)).toBe(byte));
});

describe('time', () => {
  /** The ticks at which a timer fires, if it starts itself again with the same delay. */
  function firings(delay, most) {
    const ticks = [];
    const attach = ({ circuit }) => {
      const timer = circuit.timer('again', () => ticks.push(circuit.now) < most && timer.start(delay));
      timer.start(delay);
    };
    const machine = ran(withCard(attach));
    return { ticks, machine };
  }

  test.each([
    [2.6, [3, 6]],
    [-5, [0, 0]],
    [Infinity, []],
    [1e300, []],
  ])('a delay of %d fires at %j', (delay, expected) => {
    const { ticks, machine } = firings(delay, 2);
    expect(ticks).toEqual(expected);
    expect(machine.wakesAt).toBe(Infinity);
  });

  test('must pass after 10,000 firings', () => {
    expect(firings(0, 10_000).ticks).toHaveLength(10_000);
    expect(firings(1, 10_001).ticks).toHaveLength(10_001);
    expect(() => firings(0, 10_001)).toThrow(/in its timer "again": .* never lets time pass/);
  });

  test('may be gone over again, as the debugger does', () => {
    let count = 0;
    const machine = withCard(({ circuit }) => {
      const timer = circuit.timer('t', () => ++count % 6000 > 0 && timer.start(0));
      timer.start(5);
    });
    const start = machine.internals.save();
    ran(machine).internals.load(start);
    ran(machine);
    expect(count).toBe(12_000);
  });

  test('wires that never settle are a fault, and a wire that clears itself is not', () => {
    const ring = ({ circuit }) => {
      const [a, b] = [circuit.wire('a'), circuit.wire('b')];
      a.watch((level) => b.set(level));
      b.watch((level) => a.set(!level));
      a.set(true);
    };
    expect(() => withCard(ring)).toThrow('the watcher of its wire "a": each change causes another');
    const pulses = ({ circuit }) => {
      const wire = circuit.wire('w');
      wire.watch(() => wire.set(false));
      for (let n = 0; n < 100; n++) wire.set(true);
    };
    expect(() => withCard(pulses)).not.toThrow();
  });
});

describe("a card's settings", () => {
  test('base and size come as numbers', () => {
    const attach = vi.fn((slot, { base, size }) => slot.ram(base, size));
    withCard(attach, 'base: 8000H, size: 400H, other: 10H');
    for (const [, keys] of attach.mock.calls)
      expect(keys).toEqual({ type: 'mine', base: 32768, size: 1024, other: '10H' });
    expect(attach).toHaveBeenCalled();
  });

  test.each<[string, string, (base) => number]>([
    ['takes the number', '40H', (base) => base],
    ['adds to the number', '3FH', (base) => base + 1],
    ['rounds the number down', '41H', (base) => base & 0xfc],
    ['parses the text', '40H', (base) => Number.parseInt(base, 16)],
    ['cuts the text', '40H', (base) => Number(`0x${base.slice(0, -1)}`)],
    ['parses the text, and adds to it', '3FH', (base) => Number.parseInt(base, 16) + 1],
  ])('a plugin that %s answers', (_, written, portOf) => {
    expect(ran(withCard((slot, { base }) => answer(slot, portOf(base)), `base: ${written}`)).registers.a).toBe(7);
  });

  test('a plugin that needs the text, and takes no address, is given the text', () => {
    const machine = withCard((_, { base }) => base.trim() && { view: () => ({ text: base }) }, 'base: 40H');
    expect(machine.devices[0].view.text).toBe('40H');
  });

  test.each([
    ['base: C0', 'cards[1].base: "C0" does not say that it is hex'],
    ['base: 10000H', '10000H is above FFFFH'],
    ['base: 65536', 'does not say that it is hex'],
    ['base: -1', 'does not say that it is hex'],
    ['base: 100H', /^m.yaml, line 1: p.mjs, line 1: .* runs past FFH/],
    ['accessNs: slow', 'cards[1].accessNs: must be a number'],
  ])('%s is refused', (keys, message) => {
    expect(() => withCard((slot, { base }) => answer(slot, base), keys)).toThrow(message);
  });

  test.each([
    [64, [expect.stringMatching(/line 1: .* Write 40H for that address, or 64H/)]],
    [9, []],
  ])('a bare base of %i is decimal', (base, expected) => {
    const warnings = [];
    const mine = vi.fn(() => ({ name: 'mine', attach() {} }));
    configOf(`cards: [{ type: mine, base: ${base} }]`, { cards: { mine } }, { warn: (text) => warnings.push(text) });
    expect(mine).toHaveBeenCalledWith({ type: 'mine', base });
    expect(warnings).toEqual(expected);
  });

  test.each([
    ['accessNs: 3000', { accessNs: 100 }, 'accessNs: 3000'],
    ['aackNs: 700', { accessNs: 3000 }, 'accessNs: 3000, aackNs: 700'],
    ['accessNs: 3000', { aackNs: 700 }, 'accessNs: 3000, aackNs: 700'],
  ])('%s over its own %j waits as a built-in card does', (keys, own, same) => {
    const statesWith = (card) => {
      const plugin = cards((slot) => answer(slot, 0x40), own);
      const machine = machineOf(`jumpers: { add: [52-53] }\ncards: [{ ${card} }]`, plugin);
      machine.run();
      return machine.states;
    };
    expect(statesWith(`type: mine, ${keys}`)).toBe(statesWith(`type: SBC-508, base: 40H, ${same}`));
  });
});

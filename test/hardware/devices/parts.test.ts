import { describe, expect, test } from 'vitest';
import { Circuit } from '../../../src/core/circuit.js';
import { attachDevice } from '../../../src/hardware/devices/built-in-devices.js';
import { Connector, Pins } from '../../../src/hardware/devices/connector.js';
import { isOneKey, KeyTranslator, PrintTranslator } from '../../../src/hardware/devices/console-text.js';
import { describePins, portsOf } from '../../../src/hardware/devices/device-pins.js';
import { parsePins } from '../../../src/hardware/devices/pin-names.js';
import { Terminal } from '../../../src/hardware/devices/terminal.js';
import { microseconds, milliseconds } from '../../../src/index.js';
import { bytes } from '../../support/machines.js';

/** One device on a connector, with no board. */
function bench(config) {
  const circuit = new Circuit();
  const connector = new Connector(circuit.scope('J2'), 'J2');
  const pins = (names) => new Pins(connector, parsePins(names).lines);
  const log = [];
  const host = { circuit, pins, print: (byte) => log.push(byte), changed: () => log.push('changed') };
  const panel = attachDevice(host, config);
  /** Gives a list that collects the time and the level of each change. */
  const edgesOf = (names) => {
    const edges = [];
    pins(names).watch((level) => edges.push({ at: circuit.now, level }));
    return edges;
  };
  return { pins, panel, log, edgesOf, wait: (ticks) => circuit.advanceTo(circuit.now + ticks) };
}
const lowPulse = (at, width) => [
  { at, level: 0 },
  { at: at + width, level: 1 },
];

test('a keyboard strobes a key every 100 ms, for 5 us', () => {
  const { edgesOf, wait, pins } = bench({ type: 'keyboard', data: 'port4', strobe: 'port6.0', keys: 'AB' });
  const edges = edgesOf('port6.0');
  wait(milliseconds(500));
  expect(edges).toEqual([100, 200].flatMap((ms) => lowPulse(milliseconds(ms), microseconds(5))));
  expect(pins('port4').read()).toBe(0x42);
});

test('a keyboard holds 1 MB of keys and no more', () => {
  const { panel } = bench({ type: 'keyboard', data: 'port4', strobe: 'port6.0', keys: 'x'.repeat(2 ** 20) });
  expect(() => panel.set('x')).toThrow('more than 1 MB');
});

test('a printer takes one inverted byte at the strobe, and acknowledges after 10 ms', () => {
  const { edgesOf, wait, pins, log } = bench({ type: 'printer', data: 'port4', strobe: 'port6.0', ack: 'port6.1' });
  const [data, strobe] = ['port4', 'port6.0'].map(pins);
  const edges = edgesOf('port6.1');
  for (const byte of [0x41, 0x42]) {
    data.drive(~byte);
    strobe.drive(0);
    strobe.release();
  }
  wait(milliseconds(50));
  expect(log).toEqual([0x41]);
  expect(edges).toEqual(lowPulse(milliseconds(10), microseconds(5)));
});

describe('a pulse source', () => {
  test.each([
    [{ every: 1000 }, 1000, microseconds(20)],
    [{ every: 100, first: 7 }, 7, 50],
    [{ every: 37, width: 1 }, 37, 1],
  ])('with %j first falls at %i, for %i ticks', (timing, first, width) => {
    const { edgesOf, wait } = bench({ type: 'pulse', pin: 'port4.0', ...timing });
    const edges = edgesOf('port4.0');
    wait(first + timing.every + width);
    expect(edges).toEqual([...lowPulse(first, width), ...lowPulse(first + timing.every, width)]);
  });

  test.each([
    [{ every: 36 }, '2us or more'],
    [{ every: 100, width: 100 }, 'shorter than its period'],
    [{ every: 100, width: 0 }, 'longer than nothing'],
  ])('with %j is refused', (timing, message) => {
    expect(() => bench({ type: 'pulse', pin: 'port4.0', ...timing })).toThrow(message);
  });
});

test('a press of a button lasts 50 ms, unless the button is then held', () => {
  const { panel, wait } = bench({ type: 'button', pin: 'port4.0' });
  panel.set('PRESS');
  wait(milliseconds(50) - 1);
  expect(panel.view().text).toBe('1');
  wait(1);
  expect(panel.view().text).toBe('0');
  panel.set('press');
  panel.set(1);
  wait(milliseconds(100));
  expect(panel.view().text).toBe('1');
});

test('switches show bit 0 on the right, and report their setting', () => {
  const { panel, log } = bench({ type: 'switches', pins: 'port4.0-2', closed: 1 });
  expect(panel.view()).toEqual({ cells: [1, 0, 0], text: '001' });
  expect(log).toEqual(['changed']);
});

test('lamps report a change of their own pins only', () => {
  const { pins, log, panel } = bench({ type: 'lamps', pins: 'port4.0-1', activeLow: false });
  pins('port5').drive(0);
  pins('port4.0').drive(0);
  expect(log).toEqual(['changed']);
  expect(panel.view().text).toBe('*.');
});

// biome-ignore format: a table
test.each([
  [' ', ''], ['0', 'abcdef'], ['1', 'bc'], ['2', 'abdeg'], ['3', 'abcdg'], ['4', 'bcfg'], ['5', 'acdfg'], ['6', 'acdefg'],
  ['7', 'abc'], ['7', 'abcf'], ['8', 'abcdefg'], ['9', 'abcdfg'], ['9', 'abcfg'], ['A', 'abcefg'], ['b', 'cdefg'],
  ['C', 'adef'], ['d', 'bcdeg'], ['E', 'adefg'], ['F', 'aefg'], ['H', 'bcefg'], ['L', 'def'], ['P', 'abefg'],
  ['U', 'bcdef'], ['-', 'g'], ['?', 'a'], ['1.', 'bch'],
])('a digit shows %j when the segments %j have been lit for 100 us', (glyph, segments) => {
  const { pins, panel, wait, log } = bench({ type: 'digits', segments: 'port4' });
  for (const segment of segments) pins(`port4.${'abcdefgh'.indexOf(segment)}`).drive(0);
  wait(microseconds(100) - 1);
  expect(panel.view().text).toBe(' ');
  wait(1);
  expect(panel.view().text).toBe(glyph);
  expect(log).toEqual(segments === '' ? [] : ['changed']);
});

test('an inverting cable drives its far end from the start', () => {
  const { pins } = bench({ type: 'loopback', from: 'port4', to: 'port5', invert: true });
  expect(pins('port5').read()).toBe(0);
  pins('port4').drive(0x0f);
  expect(pins('port5').read()).toBe(0xf0);
});

test.each([
  ['port1', 'port 1 (E4H)', [0xe4]],
  ['port6.0-3', 'port 6 (EAH) bits 0-3', [0xea]],
  ['port4.2-0', 'port 4 (E8H) bits 2, 1, 0', [0xe8]],
  [['port3.7', 'J1-49', 'J1-7'], 'port 3 (E6H) bit 7, J1-49 (INT), port 2 (E5H) bit 0', [0xe6, 0xe5]],
])('the pins %j are %s', (names, text, ports) => {
  expect(describePins(names)).toBe(text);
  expect(portsOf(names)).toEqual(ports);
});

test.each([
  [[], 'no pins are named'],
  ['port7', '"port7" is not a pin'],
  [['port3', 'port4'], 'on one connector'],
  [['port1.0', 'J1-43'], 'named twice'],
])('the pins %j are refused', (names, message) => {
  expect(() => parsePins(names)).toThrow(message);
});

test.each([
  ['teletype', '`az{\x7f\x80', '`AZ{\x7f'],
  ['crt', 'a\r\nb\nc\r\0\0', 'a\rb\rc\r\0'],
])('on a %s, the text %j is the keys %j', (kind, text, keys) => {
  expect(new KeyTranslator(kind).translate(bytes(text))).toEqual(bytes(keys));
});

test.each([
  ['teletype', ' _`a~\x7f\x1f\t\x07\r\n\xc1', ' _@A^\x07\r\nA'],
  ['crt', ' ~\x7f\x1f\x07\b\t\n\f\r\xe1', ' ~\x07\b\t\n\f\ra'],
  ['crt', '\x1b[1;2H\x1b[?25l', '\x1b[1;2H\x1b[?25l'],
  ['crt', 'a\x1b[6n\x1b[@b', 'ab'],
  ['crt', '\x1bc\x1b[!', 'c!'],
])('a %s shows %j as %j', (kind, sent, shown) => {
  expect(new PrintTranslator(kind).translate(bytes(sent))).toBe(shown);
});

test.each([
  ['', false],
  ['\r\n', true],
  ['\x1bOP', true],
  ['\x1b[11;12~', true],
  ['\x1b[111;12~', false],
])('%j is one key: %s', (text, expected) => {
  expect(isOneKey(bytes(text))).toBe(expected);
});

test('a terminal is free to send when its CTS comes on, and not when it goes off', () => {
  const circuit = new Circuit();
  const [from, to, cts] = ['from', 'to', 'cts'].map((name) => circuit.wire(name, true));
  const terminal = new Terminal(circuit, { from, to }, () => ({
    dataBits: 8,
    parity: 'none',
    stopBits: 1,
    bitTicks: 9,
  }));
  terminal.obeyCts(cts);
  const freed = [];
  terminal.freed.listen(() => freed.push(terminal.canSend));
  cts.set(false);
  expect(terminal.canSend).toBe(false);
  cts.set(true);
  expect(freed).toEqual([true]);
});

import { describe, expect, test } from 'vitest';
import { milliseconds } from '../../../src/core/time.js';
import { machineText } from '../../../src/tools/revive/machine-text.js';
import {
  configOf,
  interruptSettings,
  parallelSettings,
  runsOf,
  serialSettings,
  standInSettings,
} from '../../../src/tools/revive/settings.js';

const wiring = (changes) => ({
  sources: [],
  inputs: new Map(),
  ppiModes: [0x9b, 0x9b],
  portsUsed: new Set(),
  ...changes,
});
const parallel = (changes) => parallelSettings(wiring(changes));

describe('the serial line', () => {
  test('has no setting if the 8251 was never given a mode', () => {
    expect(serialSettings(wiring())).toEqual([]);
  });

  test.each([
    [0x4e, { interface: 'rs232', baud: 9600, factor: 16 }],
    [0xcf, { interface: 'rs232', baud: 4800, factor: 64 }],
    [0x0c, { role: 'terminal', txClock: 4800, rxClock: 4800, terminal: { type: 'none' } }],
  ])('is guessed from the mode word %i', (usartMode, value) => {
    expect(serialSettings(wiring({ usartMode }))).toEqual([
      { key: 'serial', value, why: expect.stringContaining('the mode word is'), isGuess: true },
    ]);
  });
});

describe('the parallel ports', () => {
  test('have no setting if none is used', () => {
    expect(parallel()).toEqual([]);
  });

  test.each([
    [2, ['A5', 'A6']],
    [3, ['A3', 'A4']],
    [4, ['A7', 'A8']],
    [5, ['A11', 'A21']],
    [6, ['A9', 'A10']],
  ])('port %i has terminators in %j as an input, and drivers as an output', (port, [one, other]) => {
    const portsUsed = new Set([port - 1]);
    expect(configOf(parallel({ portsUsed }))).toEqual({ sockets: { [one]: 'SBC-902', [other]: 'SBC-902' } });
    expect(configOf(parallel({ portsUsed, ppiModes: [0x80, 0x80] }))).toEqual({
      sockets: { [one]: '7437', [other]: '7437' },
    });
  });

  test('each half of port 6 gets the part for its own direction', () => {
    expect(parallel({ portsUsed: new Set([5]), ppiModes: [0x9b, 0x81] })).toEqual([
      {
        key: 'sockets',
        value: { A9: '7437' },
        why: 'port 6 bits 4-7 are used as outputs; which driver cannot be known',
        isGuess: true,
      },
      {
        key: 'sockets',
        value: { A10: 'SBC-902' },
        why: 'port 6 bits 0-3 are used as inputs; which terminator cannot be known',
        isGuess: true,
      },
    ]);
  });

  test.each([
    [0x9b, 'every port is an input, as after a reset'],
    [0x90, 'the mode word is 90H: port 1 in, port 2 out, port 3 out'],
  ])('port 1 is an input with the mode word %i', (word, why) => {
    expect(parallel({ portsUsed: new Set([0]), ppiModes: [word, 0x80] })).toEqual([
      { key: 'port1', value: 'input', why },
    ]);
  });

  test('port 1 needs no setting as an output', () => {
    expect(parallel({ portsUsed: new Set([0]), ppiModes: [0x80, 0x9b] })).toEqual([]);
  });

  test.each([
    [
      'a strobed input on port 1',
      0xb0,
      { port1: 'input', devices: [{ type: 'keyboard', data: 'port1', strobe: 'port3.4' }] },
    ],
    [
      'a strobed output on port 1',
      0xa0,
      { devices: [{ type: 'printer', data: 'port1', strobe: 'port3.7', ack: 'port3.6' }] },
    ],
    ['a strobed input on port 2', 0x86, { devices: [{ type: 'keyboard', data: 'port2', strobe: 'port3.2' }] }],
    ['mode 2', 0xc0, { port1: 'bidirectional', sockets: { A3: '7437', A4: 'SBC-902' } }],
  ])('%s gets parts for the handshakes', (_, word, config) => {
    expect(configOf(parallel({ ppiModes: [word, 0x9b] }))).toEqual({
      sockets: { A3: '7408', A4: 'SBC-902' },
      ...config,
    });
  });

  test('a device that answers a handshake is a guess', () => {
    expect(parallel({ ppiModes: [0xa0, 0x9b] }).at(-1)).toMatchObject({
      why: 'port 1 is a strobed output, so something must answer it',
      isGuess: true,
    });
  });

  test.each([
    [0xe4, 1, 0x0f],
    [0xe8, 4, 0xf0],
  ])('switches give the levels that are awaited at %i, and port 1 inverts them', (address, port, closed) => {
    expect(parallel({ inputs: new Map([[address, { reads: 0x0f, toggles: 0 }]]) })).toEqual([
      {
        key: 'devices',
        value: { type: 'switches', pins: `port${port}`, closed },
        why: `the firmware waits for these levels on port ${port}`,
        isGuess: true,
      },
    ]);
  });
});

test('an interrupt from outside the board is a guessed pulse', () => {
  expect(interruptSettings(wiring({ sources: ['rxrdy', 'pulse'] }))).toMatchObject([
    { key: 'interrupts', value: 'rxrdy' },
    { key: 'devices', value: { type: 'pulse', pin: 'J1-49', every: milliseconds(10) }, isGuess: true },
  ]);
});

test('each run of ports gets a stand-in, which lists only values that are not the default', () => {
  const inputs = new Map([
    [0x11, { reads: 0x7f, toggles: 0 }],
    [0x20, { reads: 0xff, toggles: 4 }],
  ]);
  expect(standInSettings([0x10, 0x11, 0x20, 0x21], wiring({ inputs }), String)).toEqual([
    {
      key: 'cards',
      value: { type: 'stand-in', base: 0x10, size: 2, reads: [0xff, 0x7f] },
      why: '16,17',
      isGuess: true,
    },
    { key: 'cards', value: { type: 'stand-in', base: 0x20, size: 2, toggles: [4, 0] }, why: '32,33', isGuess: true },
  ]);
});

test('numbers are split where one is missing', () => {
  expect(runsOf([0, 1, 3, 5, 6])).toEqual([[0, 1], [3], [5, 6]]);
});

test('a machine file groups the settings by key, and gives the evidence above each', () => {
  const text = machineText([
    { key: 'rom', value: { part: '2708' }, why: 'a' },
    { key: 'rom.sockets', value: { A23: 'A23.bin' }, why: 'b', isGuess: true },
    { key: 'cards', value: { type: 'SBC-016', base: 0x4000, size: 0x400 }, why: 'c' },
    { key: 'port1', value: 'input', why: 'd' },
    { key: 'cards', value: { type: 'stand-in', base: 0x40, size: 2, reads: [0xff, 1] }, why: 'e' },
    { key: 'interrupts', value: 'rxrdy', why: 'f' },
    { key: 'devices', value: { type: 'pulse', every: milliseconds(10) }, why: 'g' },
    { key: 'devices', value: { type: 'switches', closed: 0xf0 }, why: 'h' },
    { key: 'serial', value: { size: 16, terminal: { type: 'none' } }, why: 'i' },
  ]);
  expect(text.replace(/^# Made by.*\n/, '')).toBe(`version: 1
rom:
  # a
  part: "2708"
  sockets:
    # guess: b
    A23: A23.bin
cards:
  # c
  - { type: SBC-016, base: 4000H, size: 0400H }
  # e
  - { type: stand-in, base: 40H, size: 2, reads: [0FFH, 1] }
# d
port1: input
interrupts:
  # f
  - rxrdy
devices:
  # g
  - { type: pulse, every: 10ms }
  # h
  - { type: switches, closed: 0F0H }
serial:
  # i
  size: 16
  terminal: { type: none }
`);
});

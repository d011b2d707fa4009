import { describe, expect, test } from 'vitest';
import { planBoard } from '../../../src/hardware/board/board-plan.js';
import { Diskette, diskSystem, Machine, readMachineFile, writeDiskImage } from '../../../src/index.js';
import { fittingsFor } from '../../../src/machine/config/device-fittings.js';
import { ignoring } from '../../../src/machine/config/machine-config.js';
import { openMachineFile } from '../../../src/machine/config/machine-file.js';
import { loadProgram, parseAddress } from '../../../src/machine/config/program-files.js';
import { bytes } from '../../support/machines.js';

const FILES = {
  'a.bin': Uint8Array.of(1, 2),
  'big.bin': new Uint8Array(4097),
  'a.asm': bytes(' ORG 0\n DB SIZE'),
  'empty.asm': bytes('X EQU 1'),
  'a.hex': bytes(':013D00005A68\r\n:00000001FF\r\n'),
  'notes.txt': bytes('Only some words,\nand no code at all.\n'),
  'a.img': writeDiskImage(Diskette.blank('single')),
};
const read = (file) => ({ file, source: FILES[file] });
const configOf = (text, options = {}) => readMachineFile(text, { read, ...options });

describe('the range of a number', () => {
  const drive = (keys) => `cards: [{ type: SBC-202, drives: [{ ${keys} }] }]`;

  test.each([
    ['seed: N', 0, 2 ** 31 - 1],
    ['serial: { txClock: N }', 1, 1_000_000],
    ['serial: { rxClock: N }', 1, 1_000_000],
    ['serial: { terminal: { baud: N } }', 1, 1_000_000],
    ['serial: { terminal: { dataBits: N } }', 5, 8],
    ['serial: { terminal: { stopBits: N } }', 1, 2],
    ['faults: [{ ram: 3C00H, stuck: 0, bit: N }]', 0, 7],
    ['faults: [{ stuck: 0, ramAddressLine: N }]', 0, 9],
    ['cards: [{ type: stand-in, base: 0H, size: N }]', 1, 256],
    ['cards: [{ type: stand-in, base: 0H, reads: [N] }]', 0, 255],
    ['cards: [{ type: stand-in, base: 0H, toggles: [N] }]', 0, 255],
    ['cards: [{ type: SBC-508, base: 0H, inputs: [N] }]', 0, 255],
    ['cards: [{ type: SBC-016, base: 0H, accessNs: N }]', 0, 1_000_000],
    ['devices: [{ type: switches, pins: port4, closed: N }]', 0, 2 ** 25 - 1],
    ['devices: [{ type: printer, data: port4, strobe: J2-3, ack: J2-5, charactersPerSecond: N }]', 1, 100_000],
    [drive('interleave: N'), 1, 51],
    [drive('faults: [{ track: N, sector: 1, result: 2H }]'), 0, 76],
    [drive('faults: [{ track: 0, sector: N, result: 2H }]'), 1, 52],
  ])('%s takes %i to %i', (text, least, most) => {
    const reading = (value) => () => configOf(text.replace(/\bN\b/, value));
    expect(reading(least)).not.toThrow();
    expect(reading(most)).not.toThrow();
    expect(reading(least - 1)).toThrow('line 1');
    expect(reading(most + 1)).toThrow('line 1');
  });

  test('a clock may have a fraction, and a seed may not', () => {
    expect(configOf('serial: { txClock: 1.5 }').serial).toEqual({ txClock: 1.5 });
    expect(() => configOf('seed: 1.5')).toThrow('seed');
  });
});

test.each([
  ['cards: [N]', '{ type: stand-in, base: 0H }', 24],
  ['cards: [{ type: SBC-202, drives: [N] }]', 'empty', 4],
  ['cards: [{ type: SBC-508, base: 0H, inputs: [N] }]', '0', 4],
  ['cards: [{ type: stand-in, base: 0H, reads: [N] }]', '0', 256],
  ['cards: [{ type: stand-in, base: 0H, toggles: [N] }]', '0', 256],
  ['boot: [N]', 'a.img', 4],
  ['program: [N]', 'a.asm', 1000],
])('%s refuses more of %s than %i', (text, item, most) => {
  const items = Array(most + 1).fill(item);
  expect(() => configOf(text.replace('N]', `${items.join(', ')}]`))).toThrow(`at most ${most} are allowed`);
});

describe('a machine file', () => {
  test.each([
    ['rom: { image: a.bin, sockets: { A23: a.bin } }', 'an image or sockets, not both'],
    ['\nrom: { image: big.bin }', 'line 2: the firmware reaches 1000H'],
    ['boot: a.img\nrom: { image: a.bin }', 'the disk system has its own firmware'],
    ['boot: a.img\nrom: { sockets: { A23: a.bin } }', 'the disk system has its own firmware'],
    ['boot: [a.img, a.img, a.img, a.img, a.img]', 'boot'],
    ['cards: [{ type: SBC-508, base: 0H, inputs: [1, 2, 3, 4, 5] }]', 'inputs'],
    ['faults: [{ ram: 3C00H-3C01H-3C02H, stuck: 0 }]', 'expected an address, or a range'],
    ['faults: [{ interruptStuck: 2 }]', 'must be 0 or 1'],
    ['faults: [{ interruptStuck: -1 }]', 'must be 0 or 1'],
    ['peer:\n  serial: { baud: 7 }', 'line 2: no jumper gives 7 baud'],
  ])('%j is refused', (text, message) => {
    expect(() => configOf(text)).toThrow(message);
  });

  test('cannot name a file where there are none', () => {
    expect(() => readMachineFile('program: a.hex')).toThrow('a.hex: there are no files here to read');
  });

  test('puts a binary at 0 in ROM, and at the base of a PROM card', () => {
    const { rom, cards } = configOf('rom: { image: a.bin }\ncards: [{ type: SBC-416, base: 8000H, image: a.bin }]');
    expect(rom.image.segments).toEqual([{ address: 0, bytes: FILES['a.bin'] }]);
    expect(cards[0].image.segments).toEqual([{ address: 0x8000, bytes: FILES['a.bin'] }]);
  });

  test('leaves out an empty socket', () => {
    expect(configOf('sockets: { A7: empty, A8: 7437 }').sockets).toEqual({ A8: '7437' });
  });

  test('opens diskettes for writing, unless told not to', () => {
    const { cards } = configOf(
      'cards: [{ type: SBC-202, drives: [a.img, { file: a.img, writeProtect: true }, Empty] }]',
    );
    expect(cards[0].drives.map(({ diskette }) => diskette?.writeProtected)).toEqual([false, true, undefined]);
    expect(new Machine(configOf('boot: a.img')).diskettes[0].writeProtected).toBe(false);
  });

  test("gives its defines to the sources, but the caller's come first", () => {
    const text = 'program: a.asm\ndefines: SIZE=1';
    expect(configOf(text).program.segments[0].bytes).toEqual(Uint8Array.of(1));
    expect(configOf(text, { defines: { SIZE: 2 } }).program.segments[0].bytes).toEqual(Uint8Array.of(2));
  });

  test("has include folders that are relative to it, after the caller's", () => {
    const { buildOptions } = openMachineFile('includeFolders: [lib, /abs]', {
      file: 'dir/m.yaml',
      includeFolders: ['mine'],
    });
    expect(buildOptions.includeFolders).toEqual(['mine', 'dir/lib', '/abs']);
  });

  test('reads no file for a key that is replaced', () => {
    const file = openMachineFile('program: x.hex\nrom: { part: 2716, image: x.bin }\nboot: x.img', {});
    expect(file).toMatchObject({ boots: true, programNames: ['x.hex'] });
    expect(file.config(['program', 'rom', 'boot'])).toEqual({ rom: { part: '2716' }, sockets: {} });
  });

  test('names the ports of its cards', () => {
    const text = 'cards: [{ type: SBC-508, base: 10H }, { type: SBC-016, base: 0H }, { type: SBC-202 }]';
    expect(openMachineFile(text, {}).cardPorts).toEqual([
      { name: 'SBC-508', base: 0x10, size: 4 },
      { name: 'SBC-202', base: 0x78, size: 8 },
    ]);
  });

  test('names the ports of its stand-ins', () => {
    const text = 'cards: [{ type: stand-in, base: 20H, size: 3 }, { type: stand-in, base: 30H }]';
    expect(openMachineFile(text, {}).cardPorts).toEqual([
      { name: 'stand-in', base: 0x20, size: 3 },
      { name: 'stand-in', base: 0x30, size: 1 },
    ]);
  });
});

describe('a plugin', () => {
  const withCard = (make, type = 'mine') =>
    configOf(`cards: [{ type: ${type}, size: big }]`, { plugins: [{ cards: { [type]: make } }] });
  const attach = () => {};

  test('makes its card from the keys of the entry', () => {
    expect(withCard(({ size }) => ({ name: size, attach })).cards).toEqual([{ name: 'big', attach }]);
  });

  test.each([{ name: 'x' }, { attach }, undefined])('may not give %j', (card) => {
    expect(() => withCard(() => card)).toThrow('must give an object with a name and an attach function');
  });

  test('that throws is quoted', () => {
    expect(() =>
      withCard(() => {
        throw new Error('too big');
      }),
    ).toThrow("the plugin's mine refused this: too big");
  });

  test('may not replace a built-in type', () => {
    expect(() => withCard(attach, 'SBC-016')).toThrow('which is built in');
  });
});

describe('a program file', () => {
  test.each([
    ['a.bin', 'a binary does not say where it goes'],
    ['a.hex@100', 'this file gives its own addresses'],
    ['notes.txt', 'this is text, but not Intel HEX'],
    ['empty.asm', 'the source makes no code'],
    ['a.bin@10000', 'not an address from 0000H to FFFFH'],
  ])('%s is refused', (name, message) => {
    expect(() => loadProgram(name, { read })).toThrow(message);
  });

  test('text with an address is loaded as it is, with a warning', () => {
    const warnings = [];
    const { segments } = loadProgram('notes.txt@100', { read, onFileWarning: ({ kind }) => warnings.push(kind) });
    expect(segments).toEqual([{ address: 0x100, bytes: FILES['notes.txt'] }]);
    expect(warnings).toEqual(['text-as-binary']);
  });

  test.each(['FFFF', '0FFFFH', '0xffff'])('%s is the highest address', (text) => {
    expect(parseAddress(text)).toBe(0xffff);
  });
});

test.each([
  [{ serial: null }, 'config.serial must be an object, not null'],
  [{ serial: [] }, 'config.serial must be an object, not a list'],
  [{ board: {} }, 'not an object'],
  [{ serial: { factor: 2 } }, 'config.serial.factor must be 1, 16 or 64, not 2'],
  [{ faults: [{ deadSelect: 'A1' }] }, 'config.faults[0].deadSelect must be A19,'],
  [{ devices: [{ type: 'printer', strobe: 'J2-3' }] }, 'needs data and ack'],
  [{ serial: { terminal: { type: 'teletype', baud: 300 } } }, 'a Teletype is always at 110 baud'],
  [{ serial: { interface: 'rs232', terminal: { type: 'teletype' } } }, 'needs adapter: SBC-530'],
  [{ serial: { interface: 'current-loop', adapter: 'SBC-530' } }, 'is for the RS232 interface'],
  [{ serial: { terminal: { flowControl: 'rts-cts' } } }, 'the current loop has no RTS or CTS'],
])('the library refuses %j', (config, message) => {
  expect(() => new Machine(config)).toThrow(message);
});

test('more ignored warnings are added on both boards', () => {
  expect(ignoring({ warnings: { ignore: ['card'] }, peer: {} }, ['overrun'])).toEqual({
    warnings: { ignore: ['card', 'overrun'] },
    peer: { warnings: { ignore: ['overrun'] } },
  });
});

test.each([
  ['single', 'SBC-201', 1],
  ['double', 'SBC-202', 4],
])('the disk system for %s density has 62 KB of RAM, and an %s with interleave %i', (density, type, interleave) => {
  const config = diskSystem([Diskette.blank(density)]);
  expect(config.cards).toMatchObject([
    { base: 0x0000 },
    { base: 0x4000 },
    { base: 0x8000 },
    { base: 0xc000, size: 0x3800 },
    { base: 0xf800, size: 0x800 },
    { type, base: 0x78, interrupt: false, drives: [{ interleave }] },
    { base: 0xfc },
  ]);
  expect(new Machine(config).devices).toEqual([]);
});

describe('the parts that a device needs', () => {
  const lamps = (pins) => ({ type: 'lamps', pins });
  const switches = (pins) => ({ type: 'switches', pins });

  test.each([
    [lamps('port4'), { sockets: { A7: '7438', A8: 'SBC-902' } }, { sockets: { A8: '7437' } }],
    [switches('port4.0'), {}, { sockets: { A7: 'SBC-902' } }],
    [switches('port1'), {}, { sockets: {}, port1: 'input' }],
    [lamps('port1'), { port1: 'input' }, { sockets: {}, port1: 'output' }],
    [lamps('port1'), { port1: 'bidirectional' }, { sockets: {} }],
    [
      { type: 'printer', data: 'port1', strobe: 'port3.7', ack: 'port3.6' },
      {},
      { sockets: { A3: '7408', A4: 'SBC-902' } },
    ],
  ])('%j on the board %j', (device, config, fittings) => {
    expect(fittingsFor(device, [], planBoard(config))).toEqual(fittings);
  });

  test.each([
    [
      switches('port4.0'),
      lamps('port4.1'),
      'socket A7, for port 4 bits 0-3, cannot be an input while it is an output for the lamps',
    ],
    [lamps('port1.0'), switches('port1.7'), 'port 1 cannot be an output while it is an input for the switches'],
  ])('%j cannot go beside %j', (device, other, message) => {
    expect(() => fittingsFor(device, [other], planBoard({}))).toThrow(message);
  });
});

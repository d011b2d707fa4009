import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { YamlEditor } from '../../../src/formats/text/yaml-editor.js';
import { editMachineFile } from '../../../src/web/worker/machine-file-editor.js';
import { answerPlacing } from '../../../src/web/worker/placer-server.js';
import { bootImage } from '../../support/disks.js';
import { filesOf, LAMPS_SOURCE, textIn } from '../../support/workbench.js';

function edited(machine, edit, others = {}) {
  const { files, remarks } = editMachineFile(filesOf({ 'machine.yaml': machine, ...others }), edit);
  return { settings: parse(textIn(files)) ?? {}, files, remarks };
}

describe('the YAML editor', () => {
  const after = (source, change) => {
    const yaml = new YamlEditor(source);
    change(yaml);
    return new TextDecoder().decode(yaml.toBytes());
  };

  test.each([
    ['keeps comments', '# mine\na: 1 # why\n', ['b'], 2, '# mine\na: 1 # why\nb: 2\n'],
    ['starts an empty file in block style', '', ['a'], 1, 'a: 1\n'],
    ['makes parents in flow style', '', ['a', 'b', 'c'], 1, 'a: { b: { c: 1 } }\n'],
    ['writes a list on one line', '', ['a'], [1, 2], 'a: [ 1, 2 ]\n'],
    ['keeps the case of a key', 'ROM: { Part: 1 }\n', ['rom', 'part'], 2, 'ROM: { Part: 2 }\n'],
    ['removes a parent that becomes empty', 'a: { b: 1 }\nc: 2\n', ['a', 'b'], undefined, 'c: 2\n'],
    ['keeps a parent that has other keys', 'a: { b: 1, c: 2 }\n', ['a', 'b'], undefined, 'a: { c: 2 }\n'],
    ['leaves nothing of the last key', 'a: 1\n', ['a'], undefined, ''],
    ['ignores the removal of a missing key', 'a: 1\n', ['b', 'c'], undefined, 'a: 1\n'],
    ['wraps a single item in a list', 'a: { b: 1 }\n', ['a', 0, 'b'], 2, 'a:\n  - { b: 2 }\n'],
    ['copies an alias to change it', 'a: &x { b: 1 }\nc: *x\n', ['c', 'd'], 2, 'a: &x { b: 1 }\nc: { b: 1, d: 2 }\n'],
  ])('%s', (_, source, path, value, expected) => {
    expect(after(source, (yaml) => yaml.set(path, value))).toBe(expected);
  });

  test.each([
    ['', 'a:\n  - { b: 1 }\n'],
    ['a: []\n', 'a:\n  - { b: 1 }\n'],
    ['a: [ x ]\n', 'a: [ x, { b: 1 } ]\n'],
    ['a: x\n', 'a:\n  - x\n  - { b: 1 }\n'],
  ])('appends to %j', (source, expected) => {
    expect(after(source, (yaml) => yaml.append(['a'], { b: 1 }))).toBe(expected);
  });
});

describe('a jumper is listed only where it differs from the other settings', () => {
  test.each([
    ['', '4-6', true, { jumpers: { add: ['4-6'] } }],
    ['', '1-2', false, { jumpers: { remove: ['1-2'] } }],
    ['', '1-2', true, {}],
    ['jumpers: { remove: [1-2] }', '1-2', true, {}],
    ['jumpers: { add: [4-6, 4-7] }', '4-6', false, { jumpers: { add: ['4-7'] } }],
    ['serial: { interface: rs232 }', '2-3', true, { serial: { interface: 'rs232' } }],
  ])('%j with %s fitted: %s', (machine, jumper, fitted, expected) => {
    expect(edited(machine, { kind: 'jumper', jumper, fitted }).settings).toEqual(expected);
  });

  test('on the second board', () => {
    const machine = 'jumpers: { add: [4-7] }\npeer: { board: 80/10A }';
    const { settings } = edited(machine, { kind: 'jumper', peer: true, jumper: '4-6', fitted: true });
    expect(settings).toEqual({ jumpers: { add: ['4-7'] }, peer: { board: '80/10A', jumpers: { add: ['4-6'] } } });
  });
});

test.each([
  ['peer: { jumpers: { add: [4-6] } }', { kind: 'jumper', jumper: '4-6', fitted: false }],
  ['peer:\n  devices:\n    - { type: lamps, pins: port1 }\n', { kind: 'set', changes: [[['devices', 0], undefined]] }],
])('the second board stays when the last setting of %j is removed', (machine, edit) => {
  expect(edited(machine, { ...edit, peer: true }).settings).toEqual({ peer: {} });
});

describe('devices and cards', () => {
  const add = (machine, settings, index = undefined) => edited(machine, { kind: 'device', index, settings });

  test('a card is appended', () => {
    const card = { type: 'SBC-016', base: '4000H' };
    expect(edited('', { kind: 'card', card }).settings).toEqual({ cards: [card] });
  });

  test('switches on port 4 get terminators', () => {
    const { settings, remarks } = add('sockets: { A7: empty }', { type: 'switches', pins: 'port4' });
    expect(settings.sockets).toEqual({ A7: 'SBC-902', A8: 'SBC-902' });
    expect(remarks).toEqual(['Fitted for it: SBC-902 in A7 and SBC-902 in A8.']);
  });

  test('lamps on port 1 need nothing more', () => {
    const { settings, remarks } = add('', { type: 'lamps', pins: 'port1' });
    expect(settings).toEqual({ devices: [{ type: 'lamps', pins: 'port1' }] });
    expect(remarks).toEqual([]);
  });

  test('switches on port 1 turn it round', () => {
    const { settings, remarks } = add('', { type: 'switches', pins: 'port1' });
    expect(settings.port1).toBe('input');
    expect(remarks).toEqual(['Port 1 is now jumpered as an input.']);
  });

  test('a change keeps the other keys', () => {
    const { settings } = add('devices: [{ type: lamps, pins: port1, name: a }]', { type: 'lamps', pins: 'port1.0' }, 0);
    expect(settings.devices).toEqual([{ type: 'lamps', pins: 'port1.0', name: 'a' }]);
  });

  test.each([
    [{ pins: 'port5', name: 'LAMPS' }, /^another device is named "LAMPS"$/],
    [{ pins: 'port9' }, /^(?!machine\.yaml).*port9/],
  ])('%j is refused', (settings, message) => {
    expect(() => add('devices: [{ type: lamps, pins: port1 }]', { type: 'lamps', ...settings })).toThrow(message);
  });
});

describe('ROM sockets', () => {
  const rom = (machine, socket, file, others = {}) => edited(machine, { kind: 'rom', socket, file }, others);

  test('the monitor gets a file, with a free name, when a second ROM is fitted', () => {
    const { settings, files } = rom('', 'A24', 'x.bin', { 'rom.A23.bin': [1] });
    expect(settings).toEqual({ rom: { sockets: { A23: 'rom.A23-2.bin', A24: 'x.bin' } } });
    expect(files.get('rom.A23-2.bin')).toHaveLength(1024);
  });

  test('a ROM that is replaced gets no file', () => {
    expect([...rom('', 'A23', 'x.bin').files.keys()]).toEqual(['rom.A24.bin', 'machine.yaml']);
  });

  test('one of two is taken out', () => {
    const machine = 'rom: { sockets: { A23: a.bin, A24: b.bin } }';
    const { settings } = rom(machine, 'A24', undefined, { 'a.bin': [0x76], 'b.bin': [0] });
    expect(settings).toEqual({ rom: { sockets: { A23: 'a.bin' } } });
  });

  test.each(['program: main.asm', 'rom: { image: main.asm }'])('%s becomes a file for each socket', (machine) => {
    const { settings, files } = rom(machine, 'A25', 'x.bin', { 'main.asm': LAMPS_SOURCE });
    expect(settings).toEqual({ rom: { sockets: { A23: 'rom.A23.bin', A25: 'x.bin' } } });
    expect([...files.get('rom.A23.bin').subarray(0, 2)]).toEqual([0x3e, 0x8b]);
  });

  test('the disk system keeps its firmware', () => {
    expect(() => rom('boot: [a.img]', 'A24', 'x.bin', { 'a.img': bootImage('HLT') })).toThrow('its own firmware');
  });
});

describe('drives', () => {
  const card = (drives) => `cards: [{ type: SBC-016, base: 4000H }, { type: SBC-202, base: 78H, drives: ${drives} }]`;
  const drive = (machine, unit, file) => edited(machine, { kind: 'drive', drive: unit, file }).settings;

  test.each([
    [1, 'c.img', ['a.img', 'c.img']],
    [3, 'c.img', ['a.img', 'b.img', 'c.img']],
    [1, undefined, ['a.img']],
    [0, undefined, ['a.img', 'b.img']],
  ])('the disk system with drive %i set to %s', (unit, file, boot) => {
    expect(drive('boot: [a.img, b.img]', unit, file)).toEqual({ boot });
  });

  test.each([
    ['[a.img]', 2, 'c.img', ['a.img', 'empty', 'c.img']],
    ['[a.img, b.img]', 1, undefined, ['a.img']],
  ])('a controller with %s, and drive %i set to %s', (drives, unit, file, expected) => {
    expect(drive(card(drives), unit, file).cards[1].drives).toEqual(expected);
  });

  test("a drive's other settings are kept", () => {
    const machine = 'cards: [{ type: SBC-201, base: 78H, drives: [{ file: a.img, writeProtect: true }] }]';
    expect(drive(machine, 0, 'b.img').cards[0].drives).toEqual([{ file: 'b.img', writeProtect: true }]);
  });

  test('a machine needs a controller', () => {
    expect(() => drive('', 0, 'a.img')).toThrow('no diskette controller');
  });
});

describe('dumps', () => {
  const filled = (size, seed = 1) => Uint8Array.from({ length: size }, (_, n) => (n * 37 + (n >> 8) + seed) & 0xff);
  const fit = (dumps, machine = '', others = {}) => {
    const messages = [];
    answerPlacing({ files: filesOf(dumps), dumps: Object.keys(dumps) }, (message) => messages.push(message));
    const { placement, added, refusal } = messages.at(-1);
    if (refusal) throw new Error(refusal);
    return edited(machine, { kind: 'dumps', placement }, { ...dumps, ...Object.fromEntries(added), ...others });
  };
  const monitor = edited('', { kind: 'rom', socket: 'A24', file: 'x.bin' }).files.get('rom.A23.bin');
  /** Small routines of `size` bytes, each of which jumps to the next. */
  const codeAt = (base, size) => {
    const bytes = new Uint8Array(1024).fill(0xff);
    for (let at = 0; at < 990; at += size) {
      const next = base + ((at + size) % 990);
      bytes.set([0x3e, at & 0xff, 0x47, 0x23, 0x77, 0x05, 0xc3, next & 0xff, next >> 8], at);
    }
    return bytes;
  };

  test.each([
    ['x.A23.bin', 'x.A25.bin'],
    ['x_0000.rom', 'x_0800.rom'],
  ])('%s and %s are placed by name, and replace the program', (first, third) => {
    const { settings, remarks } = fit({ [first]: filled(1024), [third]: filled(1024, 2) }, 'program: main.asm');
    expect(settings).toEqual({ rom: { sockets: { A23: first, A25: third } } });
    expect(remarks).toEqual([`Fitted by name: ${first} in A23 and ${third} in A25.`]);
  });

  test('a dump for another socket joins the monitor, and keeps a program in RAM', () => {
    const hello = { 'hello.asm': readFileSync('examples/hello/hello.asm') };
    expect(fit({ 'x.A24.bin': filled(1024) }, 'program: hello.asm', hello).settings).toEqual({
      program: 'hello.asm',
      rom: { sockets: { A23: 'rom.A23.bin', A24: 'x.A24.bin' } },
    });
  });

  test('2 KB dumps need the 2716 and the 80/10A', () => {
    const { settings } = fit({ 'x_0000.rom': filled(2048), 'x_0800.rom': filled(2048, 2) }, 'board: 80/10');
    expect(settings).toEqual({
      board: '80/10A',
      rom: { part: '2716', sockets: { A23: 'x_0000.rom', A25: 'x_0800.rom' } },
    });
  });

  test('1 KB dumps go back to the 2708', () => {
    expect(fit({ 'x.A23.bin': filled(1024) }, 'rom: { part: "2716" }').settings.rom.part).toBe('2708');
  });

  test('dumps with no socket in their names are placed by their jumps', () => {
    const { settings, remarks } = fit({ 'p.bin': codeAt(0x800, 9), 'q.bin': monitor, 'r.bin': codeAt(0xc000, 11) });
    expect(settings).toEqual({ rom: { sockets: { A23: 'q.bin', A25: 'p.bin' } } });
    expect(remarks.slice(0, 2)).toEqual([
      'Fitted by running them: q.bin in A23 and p.bin in A25. To move one, drop it on a socket.',
      'r.bin belongs at C000H, on a PROM card, and is not fitted.',
    ]);
  });

  test('1 KB dumps leave an 80/10 as it is', () => {
    expect(fit({ 'x.A23.bin': filled(1024) }, 'board: 80/10').settings.board).toBe('80/10');
  });

  test.each([
    ['a 2 KB dump', 'x.A23.bin', 2048],
    ['a 1 KB dump that is added', 'x.A24.bin', 1024],
  ])('%s keeps the 2 KB parts that the board has', (_, name, size) => {
    expect(fit({ [name]: filled(size) }, 'rom: { part: "2716" }').settings.rom.part).toBe('2716');
  });

  test('two dumps that are named for one socket are placed by their jumps', () => {
    const { settings } = fit({ 'p.A23.bin': codeAt(0x800, 9), 'q.A23.bin': monitor });
    expect(settings.rom.sockets).toEqual({ A23: 'q.A23.bin', A25: 'p.A23.bin' });
  });

  test('blank dumps are refused', () => {
    const blank = new Uint8Array(1024).fill(0xff);
    expect(() => fit({ 'p.bin': blank, 'q.bin': blank })).toThrow(/blank/);
  });
});

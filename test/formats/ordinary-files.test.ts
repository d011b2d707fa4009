import { describe, expect, test } from 'vitest';
import {
  assemble,
  formatListing,
  formatMap,
  link,
  readMachineFile,
  readNotesFile,
  readScenario,
  readSymbolFile,
} from '../../src/index.js';
import { filesIn, folderWith, sbc80 } from '../support/command.js';

const scenario = (text) => readScenario(text, { read: () => expect.unreachable() });

describe('a key with no value', () => {
  test.each([
    [readMachineFile, 'serial: { interface: rs232, baud:9600 }', 'write "baud: 9600"'],
    [readMachineFile, 'devices: [{ type: lamps, pins: port4, activeLow:false }]', 'write "activeLow: false"'],
    [readMachineFile, 'serial:\n  baud:9600', 'write "baud: 9600"'],
    [readMachineFile, 'serial:\n  interface: rs232\n  baud:9600', 'write "baud: 9600"'],
    [readMachineFile, 'crads:', 'line 1: unknown key "crads"'],
    [readMachineFile, 'devices: [{ type: lamps, pins: J1-43, J1-41 }]', /unknown key "J1-41".*a comma ends a value/],
    [scenario, 'steps:\n  - { expect: HELLO, WORLD, within: 2s }', /line 2.*unknown key "WORLD".*a comma ends a value/],
    [scenario, 'steps:\n  - check: { A: 5, B:6 }', 'write "B: 6"'],
    [scenario, 'steps:\n  - check: { 3D00H: 1, 2 }', /check\.2: this is missing.*a comma ends a value/],
    [scenario, 'steps:\n  - check:\n      A: 5\n      B:', 'line 4: steps[1].check.B: this is missing'],
    [scenario, 'steps:\n  - mark: here\n    expect: #3D13', 'a key of this step has no value'],
    [scenario, 'steps:\n  - type: G\n    expect: #3D13', 'a key of this step has no value'],
    [readNotesFile, 'notes: [{ at: 0H, comment: one, two }]', 'unknown key "two"'],
  ])('is refused in case %#', (read, text, message) => {
    expect(() => read(text)).toThrow(message);
  });

  test("is refused in a plugin's card too, if it lacks a space", () => {
    const plugins = [{ cards: { mine: () => expect.unreachable() } }];
    expect(() => readMachineFile('cards: [{ type: mine, size:4 }]', { plugins })).toThrow('write "size: 4"');
  });

  test('counts as left out if the key is known', () => {
    expect(readMachineFile('cards:\ndevices:\nserial: { baud: }')).toStrictEqual(readMachineFile('serial: {}'));
    expect(readNotesFile('version: 1\nnotes:\n')).toEqual([]);
  });
});

test.each(['"1"', '1.0'])('version: %s is version 1', (version) => {
  expect(readMachineFile(`version: ${version}`)).toEqual(readMachineFile('version: 1'));
});

test('version: "2" is a later version', () => {
  expect(() => readMachineFile('version: "2"')).toThrow('a later version');
});

describe('symbols', () => {
  const program = link([assemble('\tCSEG\n\tPUBLIC\tGO\n\tNOP\nGO:\tJMP\tGO\n\tDSEG\nX:\tDS\t1\n')], { code: 0x100 });

  test("are read from z80asm's list of labels", () => {
    expect(readSymbolFile('BOOT:\tequ $003b\n')).toEqual(new Map([['BOOT', 0x3b]]));
  });

  test('are read from our link map', () => {
    expect(readSymbolFile(formatMap({ ...program, notes: ['a doubt'] }))).toEqual(new Map([['GO', 0x101]]));
  });

  test('are read from our listing', () => {
    expect(readSymbolFile(formatListing(program))).toEqual(program.symbols);
  });
});

test('an included file is found with a backslash, and with its folder in another case', () => {
  const cwd = folderWith({ 'a.asm': '\tINCLUDE\tINC\\DEEP\\IO.INC\n', 'inc/deep/io.inc': '\tDB\t"IO"\n' });
  sbc80(['asm', 'a.asm', '-o', 'a.bin'], { cwd });
  expect(filesIn(cwd)['a.bin']).toBe('IO');
});

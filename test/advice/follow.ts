// Raises a piece of advice, follows it, and sees the fault go.

import { expect, test } from 'vitest';
import { assemble, checkFirmware, readMachineFile } from '../../src/index.js';
import { pass, watched } from '../support/machines.js';

export const TICKING = 'devices: [{ type: pulse, pin: J1-49, every: 1001us }]';
export const CRT = 'serial: { interface: rs232, baud: 9600 }';

/** `machine` is the text of a machine file. `checked` turns on the checks of the program. */
export function run({ source, machine = '', checked = false, keys = '', ms = 10, prepare = undefined }) {
  const config = machine ? readMachineFile(machine) : {};
  const board = watched(source ? { ...config, program: assemble(source) } : config);
  if (checked) checkFirmware(board);
  prepare?.(board);
  board.type(keys);
  pass(board, ms);
  return board;
}

/** The advice must hold this text, or match this pattern. Gives a function that puts the pattern's groups for $1 and $2. */
export function quoting(said, advice) {
  expect(said).toMatch(advice);
  const groups = typeof advice === 'string' ? [] : advice.exec(said);
  return (text) => text.replace(/\$(\d)/g, (_, n) => groups[n]);
}

/** `edits` maps each piece of the text to what takes its place. */
export function edited(text, edits = {}, fill = (same) => same) {
  return Object.entries(edits).reduce((result, [old, replacement]) => {
    expect(result).toContain(old);
    return result.replace(old, () => fill(replacement));
  }, text);
}

/**
 * Each row is a faulty `source` or `machine`, with the `kind` and `advice` of its warning, and one of `fixes` for each way
 * that the advice offers. A fix has `edit` for the source, or a new `machine` or `keys`. `leaves` (registers), `prints` and
 * `pins` say what the program then does.
 */
export function testAdvice(rows, common = {}) {
  for (const [name, row] of Object.entries(rows)) {
    test(name, () => {
      const faulty = { ...common, ...row };
      const warning = run(faulty).warned.find(({ kind }) => kind !== 'conflict');
      expect(warning).toMatchObject({ kind: faulty.kind, cause: expect.stringContaining(faulty.cause ?? '') });
      const fill = quoting(warning.mend, faulty.advice);
      for (const fix of faulty.fixes) {
        const fixed = { ...faulty, ...fix };
        const board = run({
          ...fixed,
          source: edited(fixed.source, fix.edit, fill),
          machine: fill(fixed.machine ?? ''),
        });
        expect(board.warned).toEqual([]);
        expect(board.registers).toMatchObject(fixed.leaves ?? {});
        expect(board.printed).toContain(fixed.prints ?? '');
        for (const [pins, levels] of Object.entries(fixed.pins ?? {})) expect(board.readPins(pins)).toBe(levels);
      }
    });
  }
}

/** Each row is a sound program, which must raise nothing. */
export function testSound(rows, common = {}) {
  for (const [name, row] of Object.entries(rows)) {
    test(`no warning for ${name}`, () => {
      const sound = { ...common, ...row };
      const board = run(sound);
      expect(board.warned).toEqual([]);
      expect(board.registers).toMatchObject(sound.leaves ?? {});
      expect(board.printed).toContain(sound.prints ?? '');
    });
  }
}

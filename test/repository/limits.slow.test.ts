import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { OVER_LIMIT } from '../../bench/over-limit.js';
import { assemble, InputError, Machine } from '../../src/index.js';
import { unzipFiles, zipFiles } from '../../src/web/projects/zip.js';
import { folderWith, sbc80 } from '../support/command.js';

const node = ['--max-old-space-size=256'];

describe('past a limit, under a heap of 256 MB', () => {
  test.each(Object.entries(OVER_LIMIT))('%s is refused', (_, { command, file, contents, reason }) => {
    const cwd = folderWith({ [file]: contents() });
    const { status, err } = sbc80([...command, file], { cwd, node });
    expect({ status, err: err.slice(0, 100_000) }).toEqual({ status: 2, err: expect.stringMatching(reason) });
    expect(err).toContain(file);
  });

  test('so is a file with no end', () => {
    expect(sbc80(['asm', '/dev/zero', '-o', join(folderWith(), 'a.hex')], { node }).err).toContain(
      'larger than the limit',
    );
  });
});

test('the library refuses more than 1 MB of queued keys, and keeps those that it has', () => {
  const machine = new Machine();
  machine.type('x'.repeat(1 << 20));
  expect(() => machine.type('y')).toThrow(InputError);
  expect(machine.queuedKeys).toBe(1 << 20);
});

test('a pipe with more than that is held back, not refused', () => {
  const cwd = folderWith({
    'sink.asm': "MVI A,4EH\nOUT 0EDH\nMVI A,25H\nOUT 0EDH\nLP: IN 0EDH\nANI 2\nJZ LP\nIN 0ECH\nCPI '.'\nJNZ LP\nHLT",
    'm.yaml': 'serial: { interface: rs232, baud: 9600 }',
  });
  const { status, err } = sbc80(['sink.asm', '--machine', 'm.yaml', '--stats'], {
    cwd,
    node,
    input: `${'x'.repeat(1_200_000)}.`,
  });
  expect([status, err]).toEqual([0, expect.stringContaining('"stop":"halt"')]);
});

test('an archive is measured before it is unpacked', () => {
  expect(() => unzipFiles(zipFiles(new Map([['a', new Uint8Array(5 << 20)]])), 'a.zip')).toThrow(
    'unpacks to more than the 4 MB',
  );
});

test('just inside the limits, macros and brackets nest', () => {
  const source = `DOWN MACRO N\n IF N GT 0\n DOWN %N-1\n ELSE\n DB ${'('.repeat(30)}7${')'.repeat(30)}\n ENDIF\n ENDM\n DOWN 60\n`;
  expect([...assemble(source, { dialect: 'intel' }).segments[0].bytes]).toEqual([7]);
});

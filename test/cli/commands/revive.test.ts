import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesIn } from '../../support/command.js';
import { commandsOn } from '../in-process.js';

/** A blank dump is soon given up, and leaves only a report. The report names the dump. */
function reviving(others = {}) {
  const blank = new Uint8Array(1024).fill(0xff);
  const { sbc80, folder } = commandsOn({ 'a.bin': blank, 'b.bin': blank, ...others });
  return {
    revive: (dump) => sbc80(`revive ./${dump} -o ./out`),
    files: () => filesIn(join(folder, 'out')),
    edit: (name) => writeFileSync(join(folder, 'out', name), 'mine'),
  };
}

test('a failure ends with 1, and prints the report that it writes', async () => {
  const { revive, files } = reviving();
  const { status, out } = await revive('a.bin');
  expect(status).toBe(1);
  expect(out).toContain('every dump is blank');
  expect(out.trimEnd()).toBe(files()['report.txt'].trimEnd());
});

test('a file that is as revive left it is replaced', async () => {
  const { revive, files } = reviving();
  await revive('a.bin');
  expect((await revive('b.bin')).err).not.toContain('is kept');
  expect(Object.keys(files())).toEqual(['.revived', 'report.txt']);
  expect(files()['report.txt']).toContain('b.bin');
});

test('an edited file is kept, and so is an edited new one', async () => {
  const { revive, files, edit } = reviving({ 'out/report.txt': 'mine' });
  expect((await revive('a.bin')).err).toContain('report.txt is not as revive left it, and is kept; the new one is');
  edit('report.new.txt');
  await revive('a.bin');
  expect(files()).toMatchObject({
    'report.txt': 'mine',
    'report.new.txt': 'mine',
    'report.new2.txt': expect.stringContaining('a.bin'),
  });
});

test('a file that is already right needs no record', async () => {
  const { revive, files, edit } = reviving();
  await revive('a.bin');
  edit('.revived');
  await revive('a.bin');
  expect(Object.keys(files())).toEqual(['.revived', 'report.txt']);
});

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { run } from '../../../src/cli/commands/run.js';
import { filesRead } from '../../../src/cli/files/reading.js';
import { Diskette, Machine, writeDiskImage } from '../../../src/index.js';
import { folderWith } from '../../support/command.js';
import { bytes } from '../../support/machines.js';
import { fakeConsole, soon } from '../fake-host.js';

const BLANK = writeDiskImage(Diskette.blank('single', 'imd'));
const SWITCHES = 'devices: [{ type: switches, name: dip, pins: port4.0-3 }]';
const DISKS = 'cards: [{ type: SBC-201 }]';

afterEach(() => {
  vi.restoreAllMocks();
  filesRead.clear();
});

/** Runs a machine on a terminal, types `keys` and quits. In the keys, `./` stands for the folder of the files. */
async function typing(machineFile, keys = '') {
  const folder = folderWith({ 'machine.yaml': machineFile, 'a.tape': 'TAPE', 'a b.imd': BLANK });
  const streams = fakeConsole();
  const running = run(join(folder, 'machine.yaml'), { speed: 'real' });
  await soon(() => streams.stdin.isRaw);
  streams.keys(`${keys.replaceAll('./', join(folder, '/'))}\x1dq`);
  await running;
  return { err: streams.err, folder };
}

test.each([
  ['serial: { baud: 110 }', 'r reset, t load a tape'],
  ['serial: { interface: rs232, baud: 9600 }', 'r reset'],
  [SWITCHES, 'r reset, t load a tape, s set a device'],
  [DISKS, 'r reset, t load a tape, d change a diskette'],
])('with "%s", the menu ends with %s', async (machineFile, items) => {
  expect((await typing(machineFile)).err).toContain(`Ctrl-] then: q quit, f full speed, c cancel a paste, ${items}\n`);
});

const image = expect.objectContaining({ file: expect.stringMatching(/a b\.imd$/), writeProtected: false });

test.each([
  ['r', 'reset', [], SWITCHES],
  ['t./a.tape\r', 'loadTape', [bytes('TAPE')], SWITCHES],
  ['sdip 5\r', 'setDevice', ['dip', '5'], SWITCHES],
  ['sdip\r', 'setDevice', ['dip', 'press'], SWITCHES],
  ['d./a b.imd\r', 'changeDiskette', [0, image], DISKS],
  ['d1 "./a b.imd"\r', 'changeDiskette', [1, image], DISKS],
  ['d1\r', 'changeDiskette', [1, undefined], DISKS],
])('Ctrl-] %j calls %s', async (keys, method, args, machineFile) => {
  const spy = vi.spyOn(Machine.prototype, method);
  await typing(machineFile, `\x1d${keys}`);
  expect(spy).toHaveBeenLastCalledWith(...args);
});

test('no image is left locked after the run', async () => {
  const { folder } = await typing(DISKS, '\x1dd./a b.imd\r');
  expect(readdirSync(folder).sort()).toEqual(['a b.imd', 'a.tape', 'machine.yaml']);
});

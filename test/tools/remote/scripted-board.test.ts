import { describe, expect, test, vi } from 'vitest';
import { binaryImage } from '../../../src/formats/images/image.js';
import { milliseconds, readScenario } from '../../../src/index.js';
import {
  checkLoadable,
  describeUnsteady,
  loadRemoteMemory,
  readRemoteMemory,
} from '../../../src/tools/remote/memory-transfer.js';
import { runRemoteScenario } from '../../../src/tools/remote/remote-scenario.js';
import { bytes } from '../../support/machines.js';

const hex = (value, digits) => value.toString(16).toUpperCase().padStart(digits, '0');

describe('a transfer, through a monitor that is only memory', () => {
  /** `shown` may change the text of each row that is displayed. */
  function monitorWith(shown = (row) => row) {
    const memory = new Uint8Array(0x10000);
    const commands = [];
    return {
      commands,
      retries: 0,
      async insert(address, data, sent) {
        if (data.length === 0) return;
        commands.push(`I${hex(address, 4)}+${data.length}`);
        memory.set(data, address);
        sent?.(data.length);
      },
      async display(from, to) {
        commands.push(`D${hex(from, 4)},${hex(to, 4)}`);
        const rows = [];
        for (let at = from; at <= to; at = (at | 15) + 1) {
          const values = Array.from(memory.subarray(at, Math.min(at | 15, to) + 1), (byte) => hex(byte, 2));
          rows.push(shown([hex(at, 4), ...values].join(' '), commands.length));
        }
        return rows.join('\r\n');
      },
    };
  }

  test('a dump reads 256 bytes at a time, twice', async () => {
    const monitor = monitorWith();
    const progress = [];
    await readRemoteMemory(monitor, 0xfef0, 0x110, (...step) => progress.push(step.join(' ')));
    expect(monitor.commands).toEqual(['DFEF0,FFEF', 'DFEF0,FFEF', 'DFFF0,FFFF', 'DFFF0,FFFF']);
    expect(progress).toEqual([0, 0, 256, 256, 272].map((done) => `reading ${done} 272`));
    expect(monitor.retries).toBe(0);
  });

  test('only a damaged row is read again', async () => {
    const monitor = monitorWith((row, command) => (command === 1 && row.startsWith('0010') ? '' : row));
    await readRemoteMemory(monitor, 8, 0x20);
    expect(monitor.commands).toEqual(['D0008,0027', 'D0008,0027', 'D0010,001F']);
  });

  test('a row that never comes is asked for eight times', async () => {
    const monitor = monitorWith(() => '');
    await expect(readRemoteMemory(monitor, 0, 1)).rejects.toThrow('the line damages too much');
    expect(monitor.commands).toHaveLength(8);
    expect(monitor.retries).toBe(7);
  });

  test('a byte that keeps changing is named, after six more readings', async () => {
    const monitor = monitorWith((_, command) => `0004 00 0${command % 2}`);
    await expect(readRemoteMemory(monitor, 4, 2)).rejects.toThrow(/^0005H read differently/);
    expect(monitor.retries).toBe(6);
  });

  test.each([
    [-1, 1],
    [0, 0],
    [0xffff, 2],
  ])('from %i, %i bytes are no range', async (address, length) => {
    await expect(readRemoteMemory(monitorWith(), address, length)).rejects.toThrow('the range must run upwards');
  });

  test('a load tries the first row of a long piece, and reads all back at the end', async () => {
    const monitor = monitorWith();
    const segments = [
      { address: 0x3d00, bytes: new Uint8Array(17) },
      { address: 0x3e00, bytes: new Uint8Array(16) },
    ];
    const progress = [];
    await loadRemoteMemory(monitor, { segments }, (stage, done, total) => progress.push(`${stage} ${done}/${total}`));
    expect(monitor.commands).toEqual(['I3D00+16', 'D3D00,3D0F', 'I3D10+1', 'I3E00+16', 'D3D00,3D10', 'D3E00,3E0F']);
    expect(progress).toEqual([
      ...[16, 17, 33].map((done) => `sending ${done}/33`),
      ...[0, 17, 33].map((done) => `verifying ${done}/33`),
    ]);
  });

  test.each([
    [0x1ff0, /^1FF1H reads FFH after 02H was written: ROM cannot be loaded/],
    [0x2000, /^2001H reads FFH after 02H was written: the RAM there is missing or bad$/],
  ])('a byte that stays wrong after %i is written three times, and then explained', async (address, message) => {
    const monitor = monitorWith((row) => row.replace(/02$/, 'FF'));
    await expect(loadRemoteMemory(monitor, binaryImage(Uint8Array.of(1, 2), address))).rejects.toThrow(message);
    expect(monitor.commands.filter((command) => command.startsWith('I'))).toHaveLength(3);
  });
});

test('an empty program is not loaded', () => {
  expect(() => checkLoadable({ segments: [] })).toThrow('there are no bytes to load');
});

test.each([
  [16, /000EH and 000FH read/],
  [17, /000FH and 1 more read/],
])('of %i unsteady bytes, 16 are named', (length, text) => {
  expect(describeUnsteady(Array.from({ length }, (_, n) => n))).toMatch(text);
});

describe('a scenario on a silent line at 1,100 baud, where an answer may take 540 ms', () => {
  const FIRMWARE = 'program: a.asm\n';

  async function running(text, options) {
    let now = 0;
    const written = [];
    const line = {
      baud: 1100,
      now: () => now,
      write: (keys) => written.push(`${String.fromCharCode(...keys)} at ${Math.round(now)}`),
      async read(ms) {
        now += Math.max(ms, 0.001);
        return new Uint8Array();
      },
    };
    const scenario = readScenario(text, { read: (file) => ({ file, source: bytes(' JMP $') }) });
    const result = await runRemoteScenario(scenario, line, options).catch((error) => error);
    return { result, written, now };
  }

  test.each([
    ['send', ['AB at 0']],
    ['press', ['A at 0', 'B at 50']],
    ['type', ['A at 40', 'B at 200']],
  ])('%s writes %j', async (step, writes) => {
    expect((await running(`${FIRMWARE}steps: [${step}: AB]`)).written).toEqual(writes);
  });

  test.each([
    ['', undefined, 1000 + 540],
    ['', () => {}, 30_000 + 1000 + 540],
    ['press: AB, ', undefined, 100 + 1000 + 540],
  ])(
    'case %#: the wait for a text allows for the keys before it, and for the owner',
    async (steps, askForReset, ms) => {
      const { result } = await running(`${FIRMWARE}steps: [${steps}{ expect: A, within: 1s }]`, { askForReset });
      expect(result.time / milliseconds(1)).toBeCloseTo(ms, 0);
    },
  );

  test('the owner is asked for a reset, to start firmware', async () => {
    const askForReset = vi.fn();
    await running(`${FIRMWARE}steps: [wait: 1ms]`, { askForReset });
    expect(askForReset).toHaveBeenCalledOnce();
  });

  test('the owner is asked for a reset if no monitor answers, and has 30 s', async () => {
    const askForReset = vi.fn();
    const { result, now } = await running('steps: [wait: 1ms]', { askForReset });
    expect(askForReset).toHaveBeenCalledOnce();
    expect(result.message).toContain('the board does not answer');
    expect(now).toBe((3 + Math.ceil(30_000 / 580)) * 580);
  });

  test('with nobody to ask, a monitor is tried three times', async () => {
    expect((await running('steps: [wait: 1ms]')).written).toHaveLength(3);
  });
});

import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, sbc80, statsOf } from '../../support/command.js';
import { describeWith } from '../../support/needs.js';

const SOURCE = 'START: MVI B,3\nAGAIN: DCR B\n JNZ AGAIN\n JZ DONE\n NOP\nDONE: LDA 8000H\n HLT\n';

function record(...flags) {
  const cwd = folderWith({ 'a.asm': SOURCE });
  const result = sbc80(['a.asm', '--stats', ...flags, 'out'], { cwd });
  return {
    text: readFileSync(join(cwd, 'out'), 'utf8'),
    stats: statsOf(result),
    plain: statsOf(sbc80(['a.asm', '--stats'], { cwd })),
  };
}

test('a trace has each instruction with its state count, and does not change the run', () => {
  const { text, stats, plain } = record('--trace');
  expect(text.trimEnd().split('\n').length).toBe(10);
  expect(text).toMatch(/^ +7 {2}0002 {2}AGAIN +DCR {2}B +A=.. BC=02/m);
  expect(stats).toEqual(plain);
});

test('a trace of cycles has status words and waits', () => {
  expect(record('--trace-kind', 'cycles', '--trace').text).toMatch(
    / 72 {2}82 memory read +8000 00 {2}18432 states, 18429 waiting\n.*A2 fetch.*\n.*8A halt/,
  );
});

test('coverage counts lines and branches', () => {
  const lines = record('--coverage').text.split('\n');
  expect(lines).toEqual(
    expect.arrayContaining([
      'SF:a.asm',
      'DA:2,3',
      'DA:5,0',
      'BRDA:3,0,0,2',
      'BRDA:3,0,1,1',
      'BRDA:4,0,1,0',
      'LF:7',
      'LH:6',
      'BRH:3',
      'end_of_record',
    ]),
  );
});

test('a profile gives every state to a symbol', () => {
  const rows = [...record('--profile').text.matchAll(/(\d+) +[\d.]+% +(\S+)/g)].map(([, states, name]) => [
    name,
    Number(states),
  ]);
  expect(rows).toEqual([
    ['DONE', 10 + 18432 + 7],
    ['AGAIN', 3 * 15 + 10],
    ['START', 7],
    ['(total)', 18511],
  ]);
});

test('a VCD has a SYNC pulse for each machine cycle, in order of time', () => {
  const { text } = record('--vcd');
  const [, sync] = /wire 1 (\w+) SYNC /.exec(text);
  const times = text.match(/(?<=^#)\d+/gm).map(Number);
  expect(text.match(new RegExp(`^1${sync}$`, 'gm')).length).toBe(2 + 3 * 4 + 3 + 4 + 2);
  expect(times).toEqual([...new Set(times)].sort((a, b) => a - b));
});

describeWith('sigrok-cli', 'a logic analyser', () => {
  test.each([
    ['all the signals', []],
    ['the serial lines alone', ['--vcd-signals', 'serial']],
  ])('reads the sign-on from %s', (_, flags) => {
    const cwd = folderWith();
    sbc80(['--vcd', 'a.vcd', ...flags], { cwd });
    const decoded = execFileSync(
      'sigrok-cli',
      ['-I', 'vcd:downsample=100', '-i', 'a.vcd', '-P', 'uart:rx=txd:baudrate=110', '-B', 'uart=rx'],
      { cwd },
    );
    expect(decoded.toString()).toBe('\r\n80/10 MONITOR\r\n.');
  });
});

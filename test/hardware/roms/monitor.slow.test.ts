import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { folderWith, sbc80 } from '../../support/command.js';
import { bytes, code, dialogue, pass, settle, watched } from '../../support/machines.js';
import { describeWith, SHARED, shared } from '../../support/needs.js';

const INTEL = 'monitor/intel-monitor-v1.1.bin';

test('the first 1 KB works alone', () => {
  const image = watched().internals.board.memory.bytes.slice(0, 0x400);
  expect(dialogue({ rom: { image } }, 'XS\rRW').printed).toBe('\r\n80/10 MONITOR\r\n.XS 3C02-\r\n.R#\r\n.W#\r\n.');
});

test('it keeps to 3C00H-3C3FH', () => {
  const machine = dialogue({ powerOn: 'zero' }, 'D3C00,3C20\rW3D00,3D20\rXA1 2\rX\rR\rM0,0,3C3F\r');
  expect(machine.internals.board.memory.bytes.subarray(0x3c40, 0x4000).some((byte) => byte !== 0)).toBe(false);
  expect(machine.warned).toEqual([]);
});

describe('the branch table changes only A and the flags', () => {
  test.each([
    ['console in, with all 8 bits', '03FDH', '\xc1', '', { a: 0xc1 }],
    ['reader in', '0400H', '', '\xc2', { a: 0xc2, carry: 0 }],
    ['reader in with no tape', '0400H', '', '', { a: 0, carry: 1 }],
    ['console out', '03FAH', '', '', {}],
    ['punch out', '0403H', '', '', {}],
  ])('%s', (_, entry, keys, tape, expected) => {
    const program = code(`ORG 3D00H ! LXI SP,4000H ! LXI B,102H ! LXI D,304H ! LXI H,506H ! CALL ${entry} ! HLT`);
    const { registers } = dialogue({ program }, keys, tape);
    expect({ ...registers, carry: registers.f & 1 }).toMatchObject({
      b: 1,
      c: 2,
      d: 3,
      e: 4,
      h: 5,
      l: 6,
      sp: 0x4000,
      ...expected,
    });
  });
});

test('a tape punched with W reads back with R', () => {
  const cwd = folderWith();
  const data = Array.from({ length: 40 }, (_, i) => ((i * 37) & 0xff).toString(16).padStart(2, '0').toUpperCase());
  sbc80(['--punch', 'out.tape'], { cwd, input: `I3E00\n${data.join('')}\x1bW3E00,3E27\n` });
  const { out } = sbc80(['--tape', 'out.tape'], { cwd, input: 'R\nD3E00,3E27\n' });
  expect(out.split('D3E00,3E27')[1].match(/(?<= )\w\w/g)).toEqual(data);
});

describeWith('../shared', "beside Intel's monitor", () => {
  const dialogues = JSON.parse(readFileSync(join(SHARED, 'monitor/dialogues.json'), 'utf8'));
  const intel = { rom: { image: shared(INTEL) } };

  describe.each([
    ['ours', []],
    ["Intel's", ['--rom', join(SHARED, INTEL)]],
  ])('%s', (_, rom) => {
    test.each(dialogues)('$name', ({ keys, tape = '', printed }) => {
      const cwd = folderWith({ tape: bytes(tape) });
      expect(sbc80(['run', '--raw', '--tape', 'tape', ...rom], { cwd, input: keys })).toEqual({
        status: 0,
        out: printed,
        err: '',
      });
    });
  });

  test('ESC stops a display at the same place, and other keys are lost', () => {
    const [ours, theirs] = [{}, intel].map((config) => {
      const machine = watched(config);
      machine.type('D3D00,3DFF\r');
      for (const key of [0x41, 0x1b]) {
        pass(machine, 6020);
        machine.press(key);
      }
      return settle(machine).printed;
    });
    expect(ours).toBe(theirs);
    expect(ours).not.toContain('3D30');
  });

  test('random commands give the same output and the same user RAM', () => {
    const hex = (value) => value.toString(16).toUpperCase();
    const address = fc.integer({ min: 0x3d00, max: 0x3f00 });
    const gap = fc.constantFrom(',', ' ');
    const digits = fc.stringMatching(/^[0-9A-F]{0,5}$/);
    const range = fc
      .tuple(address, gap, fc.integer({ min: -3, max: 35 }))
      .map(([at, by, n]) => hex(at) + by + hex(at + n));
    const values = fc.array(fc.tuple(digits, gap), { maxLength: 4 }).map((list) => list.flat().join(''));
    const joined = (...parts) =>
      fc
        .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
        .map((list) => list.join(''));
    const end = fc.constantFrom('\r', '\r', '\r', '\x1b', 'Z', 'a');
    // Opcodes that stay in their registers, so that any string of them comes safely to the breakpoint.
    const safe = fc.array(
      fc.constantFrom('04', '0D', '13', '27', '29', '2F', '37', '3C', '47', '81', '9A', 'A3', 'EB', 'F5'),
      { maxLength: 8 },
    );
    const command = fc.oneof(
      joined(fc.constantFrom('D', 'W'), range, fc.oneof(end, gap)),
      joined('M', range, gap, address.map(hex), end),
      joined('I', address.map(hex), '\r', values, digits, fc.constantFrom('\x1b', 'Z')),
      joined('S', address.map(hex), gap, values, digits, end),
      joined('X', fc.constantFrom(...'ABCDEFHLM'), fc.stringMatching(/^[0-9A-F]{0,4}[, ]?[0-9A-F]{0,4}$/), end),
      joined(
        'XS3FC0\rI3CC0\r',
        safe.map((list) => list.join('')),
        'CFCF\x1bG3CC0\r',
        fc.constantFrom('', 'G\r'),
      ),
      fc.constantFrom('X\r', 'R\r', 'R ', 'Q', '\r', 'D,', 'G,', 'XS \r', 'M3D00\r'),
    );
    const tape = ':043E000001020304B4\r\n:00000001FF\r\n:013E1000FFB3';
    fc.assert(
      fc.property(fc.array(command, { minLength: 1, maxLength: 6 }), (commands) => {
        const [ours, theirs] = [{}, intel].map((config) => {
          const { printed, board } = dialogue(config, commands.join(''), tape);
          return [printed, Buffer.from(board.memory.bytes.subarray(0x3c40, 0x4000)).toString('hex')];
        });
        expect(ours).toEqual(theirs);
      }),
      { numRuns: 150 },
    );
  });
});

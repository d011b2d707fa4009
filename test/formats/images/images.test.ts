import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { randomBytes } from '../../../src/core/random.js';
import { binaryImage, Diskette, Machine, readSRecords, writeDiskImage, writeSRecords } from '../../../src/index.js';
import { loadProgram } from '../../../src/machine/config/program-files.js';
import { folderWith, sbc80 } from '../../support/command.js';
import { bytes, code } from '../../support/machines.js';
import { describeWith } from '../../support/needs.js';

const PROGRAM = [0x3e, 0x41, 0x42, 0x20, 0xcf];
const record = (type, ...body) => {
  const all = [type, body.length + 1, 0, ...body];
  return String.fromCharCode(...all, -all.reduce((sum, byte) => sum + byte) & 0xff);
};
const objectFile = (segment) =>
  record(2, 1, 0x4d, 0, 0) + record(6, segment, 0, 0x3d, ...PROGRAM) + record(4, 1, 0, 0, 0x3d) + record(14);

function load(name, contents) {
  const warnings = [];
  const read = (file) => ({ file, source: bytes(contents) });
  return { ...loadProgram(name, { read, warn: (message) => warnings.push(message) }), warnings };
}

test.each([
  ['S-records', 'a.hex', 'S0030000FC\r\nS1083D003E414220CF0A\r\nS9033D00BF\r\n'],
  ['S-records with long addresses', 'a', 's30a00003d003e414220cf08\nS5030001FB\n'],
  ["the monitor's dump", 'a.txt', '.D3D00,3D04\r\n3D00 3E 41 42 20 CF\r\n.'],
  ["DDT's dump", 'a.txt', '-D3D00\r\n3D00 3E 41 42 20 CF >AB .\r\n-'],
  ['a dump whose text looks like a byte', 'a', '3D00: 3E\n3D01: 41 42 AB\n3D03: 20 CF\n'],
  ['a dump in colour, with hard spaces', 'a', '\x1b[1m3D00\x1b[0m\xc2\xa03E 41 42 20 CF\n'],
  ['xxd', 'a', '00003d00: 3e41 4220 cf                             >AB .\n'],
  ['hexdump -C', 'a', '00003d00  3e 41 42 20 cf     |>AB .|\n00003d05\n'],
  ['BNPF', 'a.bin@3D00H', '0 BNNPPPPPNF BNPNNNNNPF\r\n2 BNPNNNNPNF BNNPNNNNNF BPPNNPPPPF\r\n'],
  ['a located file', 'A.ABS', `${objectFile(0)}\x1a\x1a`],
])('%s is known by its content', (_, name, contents) => {
  expect(load(name, contents)).toMatchObject({
    segments: [{ address: 0x3d00, bytes: Uint8Array.from(PROGRAM) }],
    warnings: [],
  });
});

test.each([
  ['S1083D003E414220CF0B\n', /line 1: bad checksum/],
  ['S1083D003E414220CF0A\nS5030002FA\n', /line 2.*has 2 data records, but has 1/],
  ['S1083D003E414220CF0A\n1083D003E414220CF0A\n', /line 2.*lost its S/],
  ['3D00 01 02 03 04\n3D04 01 O2 03 04\n', /line 2.*not a byte/],
  ['3D00 01 02 03 04\n3DO4 01 02 03 04\n', /line 2.*damaged address/],
  ['3D00 01 02 03\n3D04 01 02 03 04\n', /line 2.*lost or gained/],
  ['BNNPPPPPNF\nBNPNNNNPF', /line 2, column 1.*BNPF word/],
  ['BNNPPPPPNF', /BNPF does not say where it goes/],
  [objectFile(1), /past the end of its segment/],
  [objectFile(0).slice(0, -6), /cut short/],
  [objectFile(0).replace('AB', 'BB'), /at byte 8: its checksum/],
  ['Dear Sir, here is the firmware.\n', /this is text, but not/],
])('%j is refused', (contents, reason) => {
  expect(() => load(contents.includes('\nB') ? 'a@0' : 'a', contents)).toThrow(reason);
});

test('text is taken for a binary only when asked, and then with a word', () => {
  expect(load('a.bin@0', 'Dear Sir, here is the firmware.\n').warnings).toEqual([
    expect.stringContaining('this is text'),
  ]);
  expect(load('a.bin@0', '>Av').warnings).toEqual([]);
});

test("hexdump's star repeats the row before", () => {
  const [{ bytes: data }] = load('a', '00000000  01 02  |..|\n*\n00000006  03  |.|\n00000007\n').segments;
  expect([...data]).toEqual([1, 2, 1, 2, 1, 2, 3]);
});

test('firmware padded with FFH runs in small parts, and more code is told of the 2716', () => {
  const padded = new Uint8Array(0x2000).fill(0xff).fill(0x76, 0, 1);
  for (const config of [{ rom: { image: padded } }, { program: binaryImage(padded) }])
    expect(new Machine(config).run()).toBe('halt');
  expect(() => new Machine({ program: code('NOP ! ORG 1000H ! NOP') })).toThrow('2716');
});

test('a PROM card takes an image that starts at 0', () => {
  const machine = new Machine({ cards: [{ type: 'SBC-416', base: 0x8000, image: code('ORG 1 ! DB 1,2') }] });
  expect([...machine.readMemory(0x8000, 4)]).toEqual([0xff, 1, 2, 0xff]);
});

test.each([
  ['raw', new Uint8Array(128).fill(7)],
  ['imd', Uint8Array.of(0, 77, 0, 1, 1, 1, 2, 0x55)],
])('what follows track 76 of a %s image is noted, and kept by a write', (format, extra) => {
  const cwd = folderWith({
    disk: Buffer.concat([writeDiskImage(Diskette.blank('single', format)), extra]),
    'a.txt': 'hi',
  });
  expect(sbc80(['disk', 'put', 'disk', 'a.txt'], { cwd })).toMatchObject({
    status: 0,
    err: expect.stringContaining('76'),
  });
  expect([...readFileSync(join(cwd, 'disk')).subarray(-extra.length)]).toEqual([...extra]);
  expect(sbc80(['disk', 'get', 'disk', 'A.TXT', '-o', '-'], { cwd }).out).toBe('hi');
});

describeWith('srec_cat', 'beside srec_cat', () => {
  const data = randomBytes(5, 700);

  test.each([2, 3, 4])('its S-records with addresses of %i bytes are read', (length) => {
    const cwd = folderWith({ 'a.bin': data });
    const { stdout } = spawnSync(
      'srec_cat',
      ['a.bin', '-binary', '-offset', '0x1234', '-o', '-', `-address-length=${length}`],
      { cwd },
    );
    expect(readSRecords(stdout)).toEqual(binaryImage(data, 0x1234));
  });

  test('it reads ours', () => {
    const cwd = folderWith({ 'a.s19': writeSRecords(binaryImage(data)) });
    expect([...spawnSync('srec_cat', ['a.s19', '-o', '-', '-binary'], { cwd }).stdout]).toEqual([...data]);
  });
});

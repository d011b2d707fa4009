import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Diskette, diskSystem, readDiskImage, writeDiskImage } from '../src/index.js';
import { folderWith, sbc80, startOnTerminal, startSbc80, until } from './support/command.js';
import { bootable, bootImage, isisVolume } from './support/disks.js';
import { bytes, dialogue, settle } from './support/machines.js';

const [CI, RI, CO, CSTS, IOCHK, IOSET, MEMCK] = ['0F803H', '0F806H', '0F809H', '0F812H', '0F815H', '0F818H', '0F81BH'];
const ECHO = `MVI C,'>' ! GO: CALL ${CO} ! CALL ${CI} ! STA 0 ! LDA 0 ! MOV C,A ! JMP GO`;
const RUN_BLOCK =
  'IO: MVI A,LOW IOPB ! OUT 79H ! MVI A,HIGH IOPB ! OUT 7AH ! W: IN 78H ! ANI 4 ! JZ W ! IN 79H ! IN 7BH ! ORA A ! RET';

/** Fills one sector after another with a count, and prints "+" when the controller reports each as written. */
const writer = (sectors) => `
NEXT: LXI H,8000H ! LDA COUNT ! FILL: MOV M,A ! INR L ! JP FILL
  CALL IO ! MVI C,'+' ! JZ SHOW ! MVI C,'-' ! SHOW: CALL ${CO}
  LXI H,COUNT ! INR M ! LXI H,IOPB+4 ! INR M ! MOV A,M ! CPI 27 ! JNZ MORE ! MVI M,1 ! DCX H ! INR M
MORE: LHLD LEFT ! DCX H ! SHLD LEFT ! MOV A,H ! ORA L ! JNZ NEXT ! JMP $
${RUN_BLOCK}
COUNT: DB 0 ! LEFT: DW ${sectors} ! IOPB: DB 80H,6,1,1,1 ! DW 8000H ! DB 0,0,0`;

describe('booting', () => {
  test.each([
    ['single', 'raw'],
    ['double', 'raw'],
    ['single', 'imd'],
    ['double', 'imd'],
  ])('a %s-density %s image, with RAM at 0', (density, format) => {
    const cwd = folderWith({ 'a disk': bootImage(ECHO, density, format) });
    expect(sbc80(['run', '--boot', 'a disk', '--strict'], { cwd, input: 'Hi' })).toEqual({
      status: 0,
      out: '>Hi',
      err: '',
    });
    expect(readdirSync(cwd)).toEqual(['a disk']);
  });

  test('the entry points of the MDS monitor', () => {
    const source = `MVI C,42H ! CALL ${IOSET} ! CALL ${IOCHK} ! MOV D,A ! CALL ${CSTS} ! MOV E,A ! W: CALL ${CSTS} ! ORA A ! JZ W ! MOV H,A ! CALL ${MEMCK} ! JMP $`;
    expect(dialogue(diskSystem([bootable(source)]), 'x').registers).toMatchObject({
      d: 0x42,
      e: 0,
      h: 0xff,
      b: 0xf6,
      a: 0xc0,
    });
  });

  test('the reader entry reads a tape to its end', () => {
    const config = diskSystem([bootable(`GO: CALL ${RI} ! JC $ ! MOV C,A ! CALL ${CO} ! JMP GO`)], {
      serial: { interface: 'current-loop' },
    });
    expect(dialogue(config, '', 'TAPE').printed).toBe('TAPE');
  });

  test('a blank diskette is explained, and another can be booted in its place', () => {
    const machine = dialogue(diskSystem([Diskette.blank('single')]), '');
    expect(machine.printed).toContain('NO SYSTEM ON THE DISKETTE');
    machine.changeDiskette(0, bootable(ECHO));
    machine.type(' ');
    expect(settle(machine).printed).toMatch(/>$/);
  });

  test('the menu changes a diskette', async () => {
    const terminal = await startOnTerminal(
      '$SBC80 --boot a.img --speed max',
      folderWith({ 'a.img': writeDiskImage(Diskette.blank('single')), 'b.img': bootImage(ECHO) }),
    );
    await until(() => terminal.out.includes('PRESS A KEY'));
    terminal.pty.write('\x1dd0 b.img\r  ok');
    await until(() => terminal.out.includes('> ok'));
    terminal.pty.write('\x1dq');
    expect(await terminal.exit).toBe(0);
  });
});

describe('image files', () => {
  test('two processes cannot write one image, but one may read it', async () => {
    const cwd = folderWith({ 'a.img': bootImage(ECHO) });
    const first = startSbc80(['--boot', 'a.img'], cwd);
    await until(() => first.out === '>');
    const refusal = {
      status: 2,
      err: expect.stringContaining(`a.img: the image is in use by process ${first.child.pid}`),
    };
    expect(sbc80(['--boot', 'a.img'], { cwd })).toMatchObject(refusal);
    expect(sbc80(['disk', 'create', 'a.img', '--force'], { cwd })).toMatchObject(refusal);
    expect(sbc80(['--boot', 'a.img', '--write-protect'], { cwd }).out).toBe('>');
    first.child.kill('SIGKILL');
    await first.exit;
    expect([sbc80(['--boot', 'a.img'], { cwd }).out, readdirSync(cwd)]).toEqual(['>', ['a.img']]);
  });

  test('a read-only file is a write-protected diskette', () => {
    const cwd = folderWith({ 'a.img': bootImage(writer(1)) });
    chmodSync(join(cwd, 'a.img'), 0o444);
    expect(sbc80(['--boot', 'a.img'], { cwd })).toMatchObject({
      out: '-',
      err: expect.stringContaining('write-protected'),
    });
  });

  test('a snapshot notices a diskette that has changed', () => {
    const cwd = folderWith({ 'a.img': bootImage(ECHO) });
    sbc80(['--boot', 'a.img', '--save', 's.json'], { cwd });
    expect(sbc80(['--restore', 's.json'], { cwd, input: 'on' }).out).toBe('on');
    writeFileSync(join(cwd, 'a.img'), bootImage(`${ECHO} ! NOP`));
    expect(sbc80(['--restore', 's.json'], { cwd })).toMatchObject({
      status: 2,
      err: expect.stringMatching(/a\.img has changed/),
    });
    expect(sbc80(['--restore', 's.json', '--accept-changed-disks'], { cwd, input: 'on' }).out).toBe('on');
  });

  test.each(['raw', 'imd'])(
    'a kill at 100 seeded points loses no acknowledged sector of a %s image',
    { timeout: 600_000 },
    async (format) => {
      const TOTAL = 1900;
      const image = bootImage(writer(TOTAL), 'single', format);
      const cwd = folderWith();
      let cutShort = 0;
      for (const [sectors, microseconds] of fc.sample(
        fc.noBias(fc.tuple(fc.integer({ min: 1, max: 60 }), fc.nat(3000))),
        100,
      )) {
        writeFileSync(join(cwd, 'disk'), image);
        const running = startSbc80(['--boot', 'disk'], cwd);
        await new Promise((seen) => running.child.stdout.on('data', () => running.out.length >= sectors && seen()));
        for (const end = performance.now() + microseconds / 1000; performance.now() < end; );
        running.child.kill('SIGKILL');
        await running.exit;
        const diskette = readDiskImage(readFileSync(join(cwd, 'disk')));
        const found = Array.from(running.out, (_, n) =>
          Buffer.from(diskette.sector(1 + Math.floor(n / 26), 1 + (n % 26)).data),
        );
        expect(running.out).toMatch(/^\++$/);
        expect(found.findIndex((data, n) => !data.equals(Buffer.alloc(128, n)))).toBe(-1);
        if (running.out.length < TOTAL) cutShort++;
      }
      expect(cutShort).toBeGreaterThan(90);
    },
  );
});

describe('ImageDisk', () => {
  const HEADER = [...bytes('IMD 1.18: 01/02/1999 03:04:05\r\nnote'), 0x1a];
  const WHOLE = Array.from({ length: 128 }, (_, i) => i);
  const TRACK = [
    0,
    2,
    0xc0,
    5,
    0,
    ...[3, 1, 2, 4, 5],
    ...[2, 2, 9, 2, 2],
    ...[0, 0, 0, 1, 0],
    1,
    ...WHOLE,
    4,
    0x11,
    6,
    0x22,
    0,
    8,
    0x33,
  ];

  test('keeps the order, the maps, the marks and the header', () => {
    const file = Uint8Array.from([...HEADER, ...TRACK]);
    const diskette = readDiskImage(file);
    expect(
      diskette.tracks[2].sectors.map(({ id, cylinder, data, deleted, bad }) => [
        id,
        cylinder,
        data?.[127],
        deleted,
        bad,
      ]),
    ).toEqual([
      [3, 2, 127, false, false],
      [1, 2, 0x11, true, false],
      [2, 9, 0x22, false, true],
      [4, 2, undefined, false, false],
      [5, 2, 0x33, true, true],
    ]);
    expect(writeDiskImage(diskette)).toEqual(file);
  });

  test('may have no header, and padding', () => {
    expect(readDiskImage(Uint8Array.from([0x1a, ...TRACK.with(1, 0), 0x1a, 0x1a])).tracks[0].sectors.length).toBe(5);
  });

  test.each([
    [TRACK.slice(0, 50), 'at byte 36: the file is cut short'],
    [TRACK.with(4, 2), '512-byte sectors'],
    [TRACK.with(2, 1), 'on side 1'],
    [[...TRACK, ...TRACK], 'track 2 is there twice'],
  ])('is refused with its cause (%#)', (records, message) => {
    expect(() => readDiskImage(Uint8Array.from([...HEADER, ...records]), 'a.imd')).toThrow(message);
  });

  test('a conversion that would lose marks needs --force', () => {
    const cwd = folderWith({ 'a.imd': Uint8Array.from([...HEADER, ...TRACK]) });
    expect(sbc80(['disk', 'convert', 'a.imd', 'a.img'], { cwd })).toMatchObject({
      status: 2,
      err: expect.stringContaining('2 sectors with a bad CRC'),
    });
    expect(sbc80(['disk', 'convert', 'a.imd', 'a.img', '--force'], { cwd }).status).toBe(0);
    expect([
      ...readFileSync(join(cwd, 'a.img'))
        .subarray((2 * 26 + 2) * 128)
        .subarray(0, 128),
    ]).toEqual(WHOLE);
  });
});

describe('sbc80 disk', () => {
  test('creates, inspects and converts, and replaces nothing unasked', () => {
    const cwd = folderWith();
    const disk = (...args) => sbc80(['disk', ...args], { cwd });
    disk('create', 'a.imd', '--density', 'double');
    expect(disk('info', 'a.imd').out).toMatch(/ImageDisk.*double.*77 tracks of 52 sectors.*none/s);
    disk('convert', 'a.imd', 'a.img');
    expect(readFileSync(join(cwd, 'a.img')).equals(Buffer.alloc(512_512, 0xe5))).toBe(true);
    expect(disk('create', 'a.img')).toMatchObject({ status: 2, err: expect.stringContaining('add --force') });
  });

  test('puts files on an ISIS-II diskette, and gets them back', () => {
    const big = Uint8Array.from({ length: 20_001 }, (_, i) => i * 7);
    const cwd = folderWith({
      'a.img': writeDiskImage(isisVolume()),
      'big.dat': big,
      'note.txt': 'a\nb',
      empty: '',
      'huge.dat': new Uint8Array(250_000),
    });
    const disk = (...args) => sbc80(['disk', args[0], 'a.img', ...args.slice(1)], { cwd });
    for (let round = 0; round < 2; round++) disk('put', 'big.dat', 'empty');
    disk('put', 'note.txt', '--text');
    expect(disk('put', 'huge.dat')).toMatchObject({ status: 2, err: expect.stringContaining('has 1784 free') });
    expect(disk('list').out).toMatch(/BIG\.DAT +20001\nEMPTY +0\nNOTE\.TXT +6\n$/);
    for (const name of ['BIG.DAT', 'NOTE.TXT']) disk('get', name, '-o', `${name}.back`);
    expect([
      new Uint8Array(readFileSync(join(cwd, 'BIG.DAT.back'))),
      readFileSync(join(cwd, 'NOTE.TXT.back'), 'latin1'),
    ]).toEqual([big, 'a\r\nb\r\n']);
  });
});

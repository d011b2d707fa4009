import { readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { assemble, Diskette, flatten, readIntelHex, writeDiskImage, writeIntelHex } from '../../../src/index.js';
import { filesIn } from '../../support/command.js';
import { commandsOn } from '../in-process.js';

const LINKED = {
  'machine.yaml':
    '# yaml-language-server: $schema=x.json\nprogram: [src/fw.asm, src/io.asm]\npowerOn: zero\ndefines: N=7\nseed: 3',
  'src/fw.asm': `
        EXTRN STORE
        STKLN 20
        CSEG
START:  LXI  SP,STACK
        CALL STORE
        JMP  $
        END  START`,
  'src/io.asm': `
        PUBLIC STORE
        CSEG
STORE:  MVI  A,N
        STA  TOTAL
        RET
        DSEG
TOTAL:  DS   100
        END`,
  'scenario.yaml': 'machine: machine.yaml\nstrict: true\nsteps: [wait: 1ms, check: { TOTAL: 7 }]',
};
/** As assembled by hand from the data sheet. */
const LINKED_BYTES = [0x31, 0x00, 0x40, 0xcd, 9, 0, 0xc3, 6, 0, 0x3e, 7, 0x32, 0x00, 0x3c, 0xc9];

async function built(files, flags = '') {
  const { sbc80, folder } = commandsOn(files);
  const result = await sbc80(`build ./machine.yaml -o ./out ${flags}`.trim());
  const out = filesIn(join(folder, 'out'));
  return { ...result, sbc80, folder, files: out, machine: parse(out['machine.yaml']) };
}

const single = (source, more = '') => ({ 'machine.yaml': `program: fw.asm\n${more}`, 'fw.asm': source });
const images = (files) => Object.keys(files).filter((name) => name.endsWith('.bin'));
const bytesOf = (text) => [...Buffer.from(text, 'latin1')];

describe('a linked project', () => {
  test('gives a whole part, as a binary and as HEX', async () => {
    const { files } = await built(LINKED);
    const part = [...LINKED_BYTES, ...Array(1024 - LINKED_BYTES.length).fill(0xff)];
    expect(bytesOf(files['fw.A23.bin'])).toEqual(part);
    expect([...flatten(readIntelHex(files['fw.A23.hex']))]).toEqual(part);
    expect([...flatten(readIntelHex(files['fw.hex']))]).toEqual(LINKED_BYTES);
    const sum = part.reduce((all, byte) => all + byte) % 0x10000;
    const crc = crc32(Buffer.from(part)).toString(16).padStart(8, '0');
    expect(files['checksums.txt'].split('\n')[1].split(/ +/)).toEqual([
      `${sum.toString(16).toUpperCase()}H`,
      crc,
      '0000H-03FFH',
      '8708',
      'fw.A23.bin',
    ]);
  });

  test('names its sources from the machine file, so that two copies give the same files', async () => {
    const { files } = await built(LINKED);
    expect(files['fw.lst']).toContain('; src/io.asm');
    expect(files['fw.map']).toContain('(src/io.asm)');
    expect(files['fw.sym']).toContain('3C00 TOTAL');
    expect((await built(LINKED)).files).toEqual(files);
  });

  test('shows how full the EPROM and the RAM are', async () => {
    const { out } = await built(LINKED);
    expect(out).toMatch(/^A23 +8708 +0000H-03FFH +15 of 1,024 bytes +1% +sum \w+H +out.fw.A23.bin\n/);
    // LOCATE adds 12 bytes to the stack.
    expect(out).toMatch(/\nRAM +3C00H-3FFFH +132 of 1,024 bytes +12% +100 for variables; 32 for the stack\n/);
  });

  test('runs from its images alone, with random RAM', async () => {
    const { machine, files, sbc80, folder } = await built(LINKED);
    expect(machine).toEqual({ seed: 3, rom: { part: '8708', sockets: { A23: 'fw.A23.bin' } } });
    expect(files['machine.yaml']).not.toContain('$schema');
    rmSync(join(folder, 'src'), { recursive: true });
    expect((await sbc80('test ./scenario.yaml --machine ./out/machine.yaml')).status).toBe(0);
  });

  test('fails its scenario if an image is wrong, though the source is right', async () => {
    const { sbc80, folder } = await built(LINKED);
    writeFileSync(join(folder, 'out/fw.A23.bin'), Buffer.from(LINKED_BYTES.with(10, 8)));
    expect((await sbc80('test ./scenario.yaml --machine ./out/machine.yaml')).status).toBe(1);
  });

  test('takes another name', async () => {
    expect(images((await built(LINKED, '--name valves-2')).files)).toEqual(['valves-2.A23.bin']);
    await expect(built(LINKED, '--name ../up')).rejects.toThrow('cannot name the files');
  });
});

test('2716s follow table 4-26, and an unused socket gets no image', async () => {
  const { files, machine } = await built(
    single(' JMP $\n ORG 1800H\n DB 4\n ORG 800H\n DB 2', 'rom: { part: "2716" }'),
  );
  expect(machine.rom.sockets).toEqual({ A23: 'fw.A23.bin', A25: 'fw.A25.bin', A26: 'fw.A26.bin' });
  expect(files['fw.A25.bin']).toBe('\x02'.padEnd(2048, '\xff'));
  expect(files['fw.map']).toMatch(/1800H +1800H +1 +ABSOLUTE/);
});

test('a program beside the monitor is burnt with it', async () => {
  const { files, out } = await built(single(' ORG 800H\n RST 1'));
  expect(images(files)).toEqual(['fw.A23.bin', 'fw.A24.bin', 'fw.A25.bin']);
  expect(out).toContain("or the monitor's G command, goes to 0800H.");
});

test('firmware that is shorter than the monitor has nothing of it', async () => {
  const { files } = await built(single(' JMP $'));
  expect(images(files)).toEqual(['fw.A23.bin']);
  expect(bytesOf(files['fw.A23.bin'])).toEqual([0xc3, 0, 0, ...Array(1021).fill(0xff)]);
});

test('a machine with only ROM images gives those images', async () => {
  const { files } = await built({
    'machine.yaml': 'rom: { sockets: { A23: a.bin } }',
    'a.bin': Uint8Array.of(0xc3, 0, 0),
  });
  expect(images(files).map((name) => bytesOf(files[name]).slice(0, 4))).toEqual([[0xc3, 0, 0, 0xff]]);
});

test('a PROM card gets one image, with the bytes of its own file and of the program', async () => {
  const { files, machine } = await built({
    ...single(' JMP 8001H\n ORG 8001H\n DB 2', 'cards: { type: SBC-416, base: 8000H, size: 400H, image: old.bin }'),
    'old.bin': '\x01',
  });
  expect(files['fw.8000.bin']).toBe('\x01\x02'.padEnd(1024, '\xff'));
  expect(machine.cards[0].image).toBe('fw.8000.bin');
});

test('diskettes are named from the new folder, and a peer gets its own images', async () => {
  const cards = 'cards: [{ type: SBC-202, drives: [a.img, empty, { file: a.img, writeProtect: true }] }]';
  const { machine, out } = await built({
    ...single(' JMP $', `${cards}\npeer: { program: fw.asm }`),
    'a.img': writeDiskImage(Diskette.blank('double')),
  });
  expect(machine.cards[0].drives).toEqual(['../a.img', 'empty', { file: '../a.img', writeProtect: true }]);
  expect(machine.peer).toEqual({ rom: { part: '8708', sockets: { A23: 'fw-peer.A23.bin' } } });
  expect(out).toContain('The peer:');
});

test('firmware with no source gives no listing, and its padding does not count', async () => {
  const padded = { segments: [{ address: 0, bytes: flatten(assemble(' JMP $'), 0, 0x2000) }] };
  const { files, out } = await built({ 'machine.yaml': 'rom: { image: old.hex }', 'old.hex': writeIntelHex(padded) });
  expect(Object.keys(files)).toEqual([
    '.built',
    'checksums.txt',
    'machine.yaml',
    'old.A23.bin',
    'old.A23.hex',
    'old.hex',
  ]);
  expect(out).toMatch(/ 3 of 1,024 bytes.*\nRAM +3C00H-3FFFH +not known without the source/);
});

test('bytes that the source puts in RAM are left out, with a warning', async () => {
  const { files, err } = await built(single(' JMP $\n ORG 3C00H\nCOUNT: DW 5'));
  expect(err).toMatch(/^warning: fw.asm, line 3: the program gives 2 bytes of RAM a value, for COUNT\./);
  expect(readIntelHex(files['fw.hex']).segments).toHaveLength(1);
  expect((await built(single(' JMP $\n ORG 3C00H\nCOUNT: DS 2'))).err).toBe('');
});

test('RAM on a card is counted, and silences the warning of the linker', async () => {
  const source = ' CSEG\n JMP $\n DSEG\n DS 1030';
  const { out, err } = await built(single(source, 'cards: { type: SBC-016, base: 4000H }'));
  expect(out).toMatch(/RAM +3C00H-3FFFH +1,024 of 1,024 bytes +100%.*not counted\nSBC-016 +4000H-7FFFH +6 of 16,384/);
  expect(err).toBe('');
});

// biome-ignore format: a table
test.each([
  [single(' DS 1005H,0'), 'the firmware is 5 bytes too large for four 8708s at 0000H-0FFFH; an 80/10A with 2716s holds 8 KB'],
  [single(' DS 2001H,0', 'rom: { part: "2716" }'), /the firmware is 1 byte too large for four 2716s at 0000H-1FFFH$/],
  [{ 'machine.yaml': 'rom: { image: fw.asm }', 'fw.asm': ' DS 1005H,0' }, 'so it is 5 bytes too large'],
  [single(' CSEG\n LXI SP,STACK\n DSEG\n DS 1020'), 'the variables and the stack are 8 bytes too large for RAM at 3C00H-3FFFH; a RAM card at 4000H'],
  [single(' JMP $\n ORG 2000H\n DS 3'), 'the program has 3 bytes at 2000H-2002H, where there is no memory. The machine has ROM at 0000H-0FFFH, RAM at 3C00H-3FFFH'],
  [single(' ORG 3D00H\n RST 1'), 'the program starts at 3D00H, in RAM, so no EPROM can hold it'],
  [single(' ORG 100H\n DB 0,0'), 'the program lies over the monitor or other firmware at 010'],
  [single(' DB 1,2\n ORG 1\n DB 3'), 'nothing was written, since the bytes are not those that the source asks for'],
  [single(' DS 3E86H,0'), 'the firmware is 11,910 bytes too large'],
  [single(' JMP 3D00H\n ORG 3D00H\n HLT'), 'nothing was written'],
  [single(' JMP $', 'board: 80/10\nrom: { part: "2716" }'), /80\/10A/],
  [{ 'machine.yaml': 'seed: 1' }, 'it names no firmware'],
  [{ 'machine.yaml': 'boot: a.img' }, 'a machine that boots a diskette has no firmware to build'],
])('%j is refused, and nothing is written', async (files, message) => {
  const { sbc80, folder } = commandsOn(files);
  await expect(sbc80('build ./machine.yaml -o ./out')).rejects.toThrow(message);
  expect(filesIn(folder)).toEqual(files);
});

test('firmware that fills its ROMs exactly fits, and --force lets an overlap pass', async () => {
  expect(images((await built(single(' DS 1000H,0'))).files)).toHaveLength(4);
  expect(bytesOf((await built(single(' DB 1,2\n ORG 1\n DB 3'), '--force')).files['fw.A23.bin']).slice(0, 2)).toEqual([
    1, 3,
  ]);
});

describe('a second build', () => {
  async function shrunk(change) {
    const first = await built(single(' DS 401H,0'));
    writeFileSync(join(first.folder, 'fw.asm'), ' JMP $');
    if (change) writeFileSync(join(first.folder, change), 'mine');
    return { ...first, again: () => first.sbc80('build ./machine.yaml -o ./out') };
  }

  test('leaves just what a first build would', async () => {
    const { again, folder } = await shrunk();
    await again();
    expect(filesIn(join(folder, 'out'))).toEqual((await built(single(' JMP $'))).files);
  });

  test('keeps an old image that has been changed, and says so', async () => {
    const { again, folder } = await shrunk('out/fw.A24.bin');
    expect((await again()).err).toContain('fw.A24.bin is no part of this build');
    expect(readFileSync(join(folder, 'out/fw.A24.bin'), 'utf8')).toBe('mine');
  });

  test('does not write through a link', async () => {
    const { again, folder, files } = await shrunk();
    renameSync(join(folder, 'out/fw.hex'), join(folder, 'released.hex'));
    symlinkSync('../released.hex', join(folder, 'out/fw.hex'));
    await expect(again()).rejects.toThrow('fw.hex: build did not write this file');
    expect(filesIn(folder)['released.hex']).toBe(files['fw.hex']);
  });

  test("under another name keeps the first one's images", async () => {
    const { sbc80, folder } = await shrunk();
    await sbc80('build ./machine.yaml -o ./out --name fw.2');
    expect(images(filesIn(join(folder, 'out')))).toEqual(['fw.2.A23.bin', 'fw.A23.bin', 'fw.A24.bin']);
  });

  test.each(['out/machine.yaml', 'out/fw.A23.bin'])('is refused if %s has been changed', async (file) => {
    const { again, folder } = await shrunk(file);
    const before = filesIn(folder);
    await expect(again()).rejects.toThrow('build did not write this file, or it has been changed since');
    expect(filesIn(folder)).toEqual(before);
  });
});

test("the project's own folder is refused", async () => {
  const { sbc80, folder } = commandsOn(LINKED);
  await expect(sbc80('build ./machine.yaml -o ./')).rejects.toThrow('machine.yaml: this is also an input');
  expect(filesIn(folder)).toEqual(LINKED);
});

test('a source is not taken for a machine file', async () => {
  await expect(commandsOn(LINKED).sbc80('build ./src/fw.asm -o ./out')).rejects.toThrow('build takes a machine file');
});

test('a variable that an EQU names is counted', async () => {
  expect((await built(single('N EQU 3C10H\n SHLD N\n STA N+1\n LDA N+2'))).out).toMatch(/ 3 for variables/);
});

test('a conflict of the cards is reported', async () => {
  const cards = 'cards: [{ type: SBC-016, base: 4000H }, { type: SBC-016, base: 4000H }]';
  expect((await built(single(' JMP $', cards))).err).toMatch(/^warning: .*4000H/);
});

test.each([
  ['in RAM is kept', ' ORG 3D00H\n MVI A,5\n STA TOTAL\n JMP $\nTOTAL EQU 3C00H', 5],
  ['in ROM gives way to the images', ' MVI A,5\n STA 3C00H\n JMP $', 7],
])("under --machine, a scenario's own program %s", async (_, source, total) => {
  const scenario = `program: own.asm\nsteps: [wait: 10ms, check: { TOTAL: ${total} }]`;
  const { sbc80 } = await built({ ...LINKED, 'own.asm': source, 'own.test.yaml': scenario });
  expect((await sbc80('test ./own.test.yaml --machine ./out/machine.yaml')).status).toBe(0);
});

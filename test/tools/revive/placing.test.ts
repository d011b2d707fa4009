import { describe, expect, test } from 'vitest';
import { flatten, revive } from '../../../src/index.js';
import { hintOf, placeInSeries } from '../../../src/tools/revive/placing/names.js';
import { placeDumps } from '../../../src/tools/revive/placing/place-dumps.js';
import { fitDumps } from '../../../src/tools/revive/socket-fitting.js';
import { commandsOn } from '../../cli/in-process.js';
import { dumpCase, verdictOn } from '../../support/dump-cases.js';
import { code, PUTC, USART_9600 } from '../../support/machines.js';

const PUTS = `PUTS: MOV A,M ! ORA A ! RZ ! MOV C,A ! CALL PUTC ! INX H ! JMP PUTS ! ${PUTC}`;
const START = `LXI SP,4000H ! ${USART_9600}`;

/** `names` has the file of the kilobyte at each address. */
function cut(source, names) {
  const image = code(source);
  return Object.entries(names).map(([at, file]) => ({ file, bytes: flatten(image, Number(at), Number(at) + 1024) }));
}
const placesOf = ({ parts }) => Object.fromEntries(parts.map(({ address, file }) => [address, file]));
const table = (step) =>
  `REPT 1023 ! DB (($ AND 3FFH) * ${step} + ($ AND 3FFH) / 7) AND 7FH ! ENDM`.replaceAll(' ! ', '\n ');

const GREETER = `${START} ! LXI H,TEXT ! CALL PUTS ! JMP $ ! ORG 400H ! ${PUTS} ! ORG 8000H ! TEXT: DB 'READY',0`;
const GREETER_NAMES = { 0: 'r.bin', 1024: 'q.bin', 32768: 'p.bin' };
/** It sends a byte from each of two tables, which nothing tells apart. */
const TABLES = `${START} ! LOOP: LDA 410H ! MOV C,A ! CALL PUTC ! LDA 810H ! MOV C,A ! CALL PUTC ! JMP LOOP ! ${PUTC}
  ORG 400H\n ${table(3)}\n DB 1\n ORG 800H\n ${table(5)}\n DB 1`;

test.each([...Array(16).keys(), 424336])('generated case %i is placed rightly', (seed) => {
  const one = dumpCase(seed);
  const hasFaults = one.isBeyondRepair && revive(one.dumps).faults.length > 0;
  expect(verdictOn(one, fitDumps(one.dumps).placed, hasFaults), one.title).toBe('right');
});

describe('the run', () => {
  test('finds code and text, and says why', () => {
    const [{ parts }] = placeDumps(cut(GREETER, GREETER_NAMES)).firmwares;
    expect(parts).toMatchObject([
      { file: 'r.bin', address: 0, certainty: 'sure', why: expect.stringContaining('reset code') },
      { file: 'q.bin', address: 0x400, certainty: 'sure', why: expect.stringContaining('jumps ran into it') },
      { file: 'p.bin', address: 0x8000, certainty: 'sure', why: '1 text began where the firmware looked' },
    ]);
  });

  test('follows a stack that points at ROM', () => {
    const source = `${USART_9600} ! LXI SP,LIST ! POP B ! JMP SHOW ! SHOW: MOV A,C ! OUT 0ECH ! RET ! DONE: JMP DONE
      ORG 0C00H ! LIST: DW 'A', DONE`;
    const names = { 0: 'q.bin', 3072: 'p.bin' };
    expect(placesOf(placeDumps(cut(source, names)).firmwares[0])).toEqual(names);
  });

  test("tells tables apart by the firmware's checksums", () => {
    const sum = (page, wanted) =>
      `LXI H,${page * 256} ! MVI B,0 ! S${page}: MOV A,B ! ADD M ! MOV B,A ! INX H ! MOV A,H ! CPI ${page + 4} ! JNZ S${page}
       MOV A,B ! CPI ${wanted} ! JNZ $`;
    const [low, high] = cut(TABLES, { 1024: 'q.bin', 2048: 'p.bin' });
    const sumOf = ({ bytes }) => bytes.reduce((total, byte) => total + byte, 0) & 0xff;
    const [first] = cut(`${START} ! ${sum(4, sumOf(low))} ! ${sum(8, sumOf(high))} ! OUT 0ECH ! JMP $`, { 0: 'r.bin' });
    expect(placeDumps([high, low, first]).firmwares[0].parts.slice(1)).toMatchObject([
      { file: 'q.bin', address: 0x400, certainty: 'sure', isVouchedFor: true },
      { file: 'p.bin', address: 0x800, certainty: 'sure', isVouchedFor: true },
    ]);
    const damaged = { ...high, bytes: high.bytes.with(9, high.bytes[9] ^ 1) };
    expect(revive([damaged, low, first]).faults.join()).toMatch(/checksum of 0800H-0BFFH is wrong: p.bin is damaged/);
  });

  test('exchanges two parts when the second place shows that the first choice was wrong', () => {
    const source = `${START} ! LDA 410H ! OUT 0ECH ! LXI H,ONE ! CALL PUTS ! LXI H,TWO ! CALL PUTS ! JMP $ ! ${PUTS}
      ORG 400H ! DS 20,0F0H ! DB 0 ! DS 1003,0F1H ! ONE: DB 'ALPHA',0 ! TWO: DB 'BETA',0 ! DS 1013,1`;
    const names = { 0: 'r.bin', 1024: 'q.bin', 2048: 'p.bin' };
    expect(placesOf(placeDumps(cut(source, names)).firmwares[0])).toEqual(names);
  });

  test('holds it against a table that its word leads to nothing', () => {
    const source = `${START} ! LHLD 410H ! MOV A,M ! OUT 0ECH ! JMP $ ! ORG 410H ! DW 3C00H`;
    const [first, right] = cut(source, { 0: 'r.bin', 1024: 'q.bin' });
    const wrong = { file: 'p.bin', bytes: right.bytes.with(0x11, 0x20).fill(0x12, 0x20, 0x40) };
    expect(placesOf(placeDumps([first, wrong, right]).firmwares[0])).toEqual({ 0: 'r.bin', 1024: 'q.bin' });
  });

  test('names its signs of life', () => {
    const source = 'LXI SP,4000H ! MVI A,82H ! OUT 0E7H ! LOOP: IN 0E5H ! OUT 0E4H ! JMP LOOP';
    expect(revive(cut(source, { 0: 'a.bin' })).files.get('report.txt')).toContain(
      'Signs of life:\n  it drives port 1\n  it reads port 2\n\n',
    );
  });

  test('leaves out what only chance would place, and that is no success', () => {
    const { faults, files } = revive(cut(TABLES, { 0: 'r.bin', 1024: 'q.bin', 2048: 'p.bin' }));
    expect(files.get('report.txt').match(/not placed: [pq].bin/g)).toHaveLength(2);
    expect(faults).not.toEqual([]);
  });

  test('tells two firmwares apart', () => {
    const other = `${START} ! CALL MORE ! JMP $ ! ORG 400H ! DS 77 ! MORE: MVI C,'B' ! CALL PUTC ! JMP MORE ! ${PUTC}`;
    const dumps = [...cut(GREETER, GREETER_NAMES), ...cut(other, { 0: 't.bin', 1024: 's.bin' })];
    expect(placeDumps(dumps).firmwares.map(placesOf)).toEqual([GREETER_NAMES, { 0: 't.bin', 1024: 's.bin' }]);
    const { faults, files, said } = revive(dumps);
    expect([faults, said]).toEqual([[], 'READY']);
    expect(files.get('2-machine.yaml')).toContain('A24: 2-A24.bin');
  });

  test.each([
    ['2000H', []],
    ['2001H', [expect.stringContaining('an EPROM is missing')]],
    ['0800H', [expect.stringContaining('an EPROM is missing')]],
  ])('a command that goes to %s has the faults %j', (target, faults) => {
    const source = `${START} ! OUT 0ECH ! KEY: IN 0EDH ! ANI 2 ! JZ KEY ! IN 0ECH ! CPI 'G' ! JZ ${target} ! JMP KEY`;
    expect(revive(cut(source, { 0: 'a.bin' })).faults).toEqual(faults);
  });
});

describe('a part that no run comes to', () => {
  const idle = `${START} ! OUT 0ECH ! JMP $`;

  test.each([
    [
      'its texts',
      "LXI H,ONE ! LXI D,TWO ! RET ! ORG 0C20H ! ONE: DB 'ALPHA',0 ! TWO: DB 'BETA',0",
      'points at 2 texts',
    ],
    ['a jump to its few bytes', 'CALL ONE ! RET ! ORG 0C20H ! ONE: INR A ! RET', 'land on its instructions'],
  ])('is placed by %s', (_, unreached, why) => {
    const [{ parts }] = placeDumps(cut(`${idle} ! ${unreached}`, { 0: 'q.bin', 3072: 'p.bin' })).firmwares;
    expect(parts[1]).toMatchObject({ address: 0xc00, certainty: 'likely', why: expect.stringContaining(why) });
  });

  test('is not placed if two firmwares have room for it', () => {
    const dumps = [
      ...cut(`${idle} ! ORG 0C00H ! DB 1,2,3`, { 0: 'q.bin', 3072: 'x.A26.bin' }),
      ...cut(`${START} ! LOOP: INR A ! OUT 0E4H ! ORA A ! JNZ LOOP ! JMP $`, { 0: 'p.bin' }),
    ];
    expect(placeDumps(dumps).unplaced).toMatchObject([{ why: 'it could belong to more than one of the firmwares' }]);
  });
});

describe('names', () => {
  test.each([
    ['x.A25.bin', false, 0x800],
    ['x.A24.bin', true, 0x1000],
    ['mon_0C00.rom', false, 0xc00],
    ['card-8000H.bin', false, 0x8000],
    ['rom 2716.bin', false, undefined],
  ])('%s, with large parts %s, says %s', (file, hasLargeParts, address) => {
    expect(hintOf({ file }, hasLargeParts)?.address).toBe(address);
  });

  test("a part's type is not its number in a series", () => {
    expect(placeInSeries('NVS3 2732.BIN')).toEqual({ series: 'nvs# 2732', number: 3 });
  });

  test.each([
    [{ 0: 'x.A23.bin', 1024: 'x.A24.bin', 2048: 'x.A25.bin' }],
    [{ 0: 'rom1.bin', 1024: 'rom2.bin', 2048: 'rom3.bin' }],
  ])('%j decide what the run cannot', (names) => {
    expect(placesOf(placeDumps(cut(TABLES, names)).firmwares[0])).toEqual(names);
  });

  test('one that the run contradicts is reported', () => {
    const { contradictions } = placeDumps(cut(GREETER, { ...GREETER_NAMES, 1024: 'x.A26.bin' }));
    expect(contradictions).toEqual(['x.A26.bin belongs at 0400H, though its name says A26']);
  });
});

describe('a misread dump', () => {
  const source = `${START} ! LXI H,TEXT ! CALL PUTS ! JMP $ ! ${PUTS} ! TEXT: DB 'THE PUMP IS READY',0`;
  const [sound] = cut(source, { 0: 'a.bin' });
  const crossed = (value, a, b) => (((value >> a) ^ (value >> b)) & 1 ? value ^ (1 << a) ^ (1 << b) : value);

  test.each([
    ['every bit inverted', (byte) => ~byte],
    ['data lines D1 and D6 crossed', (byte) => crossed(byte, 1, 6)],
    ['data line D4 inverted', (byte) => byte ^ 0x10],
    ['address lines A0 and A3 crossed', (_, at) => sound.bytes[crossed(at, 0, 3)]],
  ])('with %s gets a corrected copy', (fault, spoil) => {
    const { faults, files, said } = revive([{ file: 'a.bin', bytes: sound.bytes.map(spoil) }]);
    expect([faults, said]).toEqual([[], 'THE PUMP IS READY']);
    expect(files.get('report.txt')).toContain(`a.bin was read with ${fault}`);
    expect(files.get('a.corrected.bin')).toEqual(sound.bytes);
  });

  test("is no success if its correction uses none of the board's ports", () => {
    expect(revive(dumpCase(880099).dumps).faults).toEqual([expect.stringContaining("uses none of the board's ports")]);
  });

  test('with a blank half is halved', () => {
    const blank = new Uint8Array(1024).fill(0xff);
    const dumps = cut(GREETER, GREETER_NAMES).map(({ file, bytes }) => ({
      file,
      bytes: Uint8Array.of(...blank, ...bytes),
    }));
    const [firmware] = placeDumps(dumps).firmwares;
    expect(placesOf(firmware)).toEqual(GREETER_NAMES);
    expect(firmware.parts[0].misreading).toContain('a blank half, where A10 is 0');
  });

  test('is doubted by rom info, and joined as it is, with a warning', async () => {
    const { sbc80 } = commandsOn({ 'a.bin': sound.bytes, 'b.bin': sound.bytes.map((byte) => crossed(byte, 1, 6)) });
    expect((await sbc80('rom info ./a.bin')).out).toMatch(/Doubts +none/);
    expect((await sbc80('rom info ./b.bin')).out).toMatch(/Doubts .*D1 and D6 crossed/);
    expect((await sbc80('rom join ./b.bin -o ./c.bin')).err).toMatch(/D1 and D6 crossed, and is joined as it is/);
  });
});

describe('rom join', () => {
  const source = `${START} ! LXI H,TEXT ! CALL PUTS ! JMP $ ! ORG 400H ! TEXT: DB 'READY',0 ! ORG 800H ! ${PUTS}`;
  const dumps = cut(source, { 0: 'r.bin', 1024: 'q.bin', 2048: 'p.bin' });
  const join = (line) =>
    commandsOn({
      ...Object.fromEntries(dumps.map(({ file, bytes }) => [file, bytes])),
      's.bin': new Uint8Array(1024),
    }).sbc80(`rom join ${line} -o ./all.bin`);
  const RIGHT = /^A23 .* r.bin\nA24 .* q.bin\nA25 .* p.bin\n/;

  test.each([
    ['./r.bin ./q.bin ./p.bin', RIGHT, /^$/],
    ['./p.bin ./r.bin ./q.bin', RIGHT, /^[^\n]*given in the wrong order[^\n]*\n$/],
    ['./s.bin ./p.bin ./r.bin ./q.bin', /A26 .* s.bin/, /nothing shows which socket .*s.bin is for/],
    ['A23=./r.bin A24=./p.bin A25=./q.bin', /A24 .* p.bin/, /p.bin belongs in A25, not in A24/],
  ])('%s', async (line, out, err) => {
    expect(await join(line)).toMatchObject({
      status: 0,
      out: expect.stringMatching(out),
      err: expect.stringMatching(err),
    });
  });
});

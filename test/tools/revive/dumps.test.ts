import { describe, expect, test } from 'vitest';
import { randomBytes } from '../../../src/core/random.js';
import { monitorImage } from '../../../src/hardware/roms/known-roms.js';
import { assemble, binaryImage, flatten } from '../../../src/index.js';
import { isMostlyText, looksInverted, looksLikeCode, looksRandom } from '../../../src/tools/revive/dump-kind.js';
import { dumpOf, Findings, usableDumps } from '../../../src/tools/revive/dumps.js';
import { placeDumps } from '../../../src/tools/revive/placement.js';
import { bytes } from '../../support/machines.js';

const partOf = (source, at = 0) => flatten(assemble(source), at, at + 1024);
const CODE = partOf(`
  REPT 30
  CALL $+6
  JMP $+4
  RET
  ENDM`);
const TEXT = bytes('THE QUICK BROWN FOX\r\n\0'.repeat(50).slice(0, 1024));
const MONITOR = monitorImage().slice(0, 1024);

function check(...contents) {
  const findings = new Findings();
  const kept = usableDumps(
    contents.map((one, n) => ({ file: `${'abc'[n]}.bin`, bytes: one })),
    findings,
  );
  return { ...findings, kept };
}

describe('the kind of a dump', () => {
  const sine = Uint8Array.from({ length: 1024 }, (_, n) => 128 + 127 * Math.sin(n / 100));

  test.each([
    ['code', MONITOR, [looksLikeCode]],
    ['text', TEXT, [isMostlyText]],
    ['random bytes', randomBytes(5, 1024), [looksRandom]],
  ])('%s', (_, contents, kinds) => {
    expect([looksLikeCode, isMostlyText, looksRandom, looksInverted].filter((looks) => looks(contents))).toEqual(kinds);
  });

  test('inverted code', () => {
    expect(looksInverted(MONITOR.map((byte) => ~byte))).toBe(true);
  });

  test('a table of a function is not random', () => {
    expect(looksRandom(sine)).toBe(false);
  });

  test.each([
    [4, true],
    [5, false],
  ])('with %i other bytes in 100, and erased bytes not counted, text is %s', (others, isText) => {
    expect(isMostlyText(new Uint8Array(200).fill(0xff).fill(0x41, 0, 100).fill(0x80, 0, others))).toBe(isText);
  });
});

describe('checking dumps', () => {
  test('an image becomes a dump from the start of its kilobyte', () => {
    expect(dumpOf('a', binaryImage([7], 0x802))).toEqual({
      file: 'a',
      address: 0x800,
      bytes: Uint8Array.of(0xff, 0xff, 7),
    });
  });

  test('at most 32 are taken', () => {
    const blanks = (length) => Array.from({ length }, () => ({ file: 'a', bytes: new Uint8Array(2) }));
    expect(usableDumps(blanks(32), new Findings())).toEqual([]);
    expect(() => usableDumps(blanks(33), new Findings())).toThrow('at most 32 dumps');
  });

  test('good code is kept, with nothing to say', () => {
    expect(check(CODE)).toEqual({ kept: [{ file: 'a.bin', bytes: CODE }], faults: [], remarks: [] });
  });

  test('a blank dump is left out', () => {
    expect(check(new Uint8Array(1024))).toEqual({
      kept: [],
      faults: [],
      remarks: [expect.stringContaining('a.bin is left out, as it is blank')],
    });
  });

  test('random bytes are left out', () => {
    expect(check(randomBytes(5, 1024))).toEqual({
      kept: [],
      faults: ['a.bin looks like random bytes, and is left out'],
      remarks: [],
    });
  });

  test('a short dump is filled up with erased bytes', () => {
    expect(check(CODE.slice(0, 300))).toEqual({
      kept: [{ file: 'a.bin', bytes: CODE, cutAt: 300 }],
      faults: [],
      remarks: [expect.stringContaining('has 300 bytes')],
    });
  });

  test('a part that was read as a larger one is halved until it is whole', () => {
    const { kept, remarks } = check(Uint8Array.from([...CODE, ...CODE, ...CODE, ...CODE]));
    expect(kept[0].bytes).toEqual(CODE);
    expect(remarks).toEqual(new Array(2).fill(expect.stringContaining('the second half of a.bin repeats')));
  });

  test('a copy is left out', () => {
    expect(check(CODE, CODE)).toMatchObject({
      kept: [{ file: 'a.bin' }],
      faults: [],
      remarks: ['b.bin is left out, as it is the same as a.bin'],
    });
  });

  test.each([
    [8, 1],
    [9, 2],
  ])('two dumps that differ in %i bytes are %i part(s)', (differences, parts) => {
    const { kept, faults } = check(CODE, CODE.slice().fill(0xc9, 500, 500 + differences));
    expect(kept).toHaveLength(parts);
    expect(faults).toHaveLength(2 - parts);
  });

  test('bit 7 of text is not taken for a stuck bit', () => {
    expect(check(TEXT).faults).toEqual([]);
  });

  test('a stuck address line is a fault', () => {
    expect(check(MONITOR.map((_, at) => MONITOR[at & ~0x80])).faults).toContainEqual(
      expect.stringContaining('stuck address line: A7'),
    );
  });

  test('dumps of different sizes get a remark', () => {
    expect(check(CODE, Uint8Array.from([...CODE, ...TEXT])).remarks).toEqual([
      expect.stringContaining('differ in size'),
    ]);
  });

  test('damage to a known part is given by its address in the dump', () => {
    expect(check(Uint8Array.from([...CODE, ...MONITOR.with(0, 0x3f)])).faults).toEqual([
      expect.stringMatching(/damaged: 0400H is 3FH for 3EH$/),
    ]);
  });
});

describe('placing dumps', () => {
  const SOURCE = `
        LXI SP,4000H
        LXI H,HELLO
        LXI D,BYE
        CALL ONE
        CALL TWO
        JMP 0
        ORG 800H
  ONE:  CALL TWO
        RET
  TWO:  XCHG
        RET
  HELLO: DB 'HELLO',0
  BYE:  DB 13,10,0`;
  const [first, second] = [0, 0x800].map((at) => ({ file: `${at}`, bytes: partOf(SOURCE, at) }));

  test('a dump goes where jumps land on its instructions and loads on its texts', () => {
    expect(placeDumps([second, first])).toMatchObject([
      { file: '0', address: 0, hits: 1, texts: 0 },
      { file: '2048', address: 0x800, hits: 2, texts: 2, isGuess: false },
    ]);
  });

  test('a dump that nothing points at is guessed to be in the lowest free place', () => {
    expect(
      placeDumps([
        { file: 'text', bytes: TEXT },
        { file: 'code', bytes: CODE },
      ]),
    ).toMatchObject([
      { file: 'code', address: 0, isGuess: false },
      { file: 'text', address: 0x400, isGuess: true },
    ]);
  });

  test('the address that a file gives is kept', () => {
    expect(placeDumps([first, { ...second, address: 0x3c00 }])[1]).toMatchObject({ address: 0x3c00, isGuess: false });
  });

  test('two files cannot give the same address', () => {
    expect(() =>
      placeDumps([
        { ...first, address: 0x400 },
        { ...second, address: 0x400 },
      ]),
    ).toThrow('two give the same address');
  });
});

import { describe, expect, test } from 'vitest';
import { randomBytes } from '../../../src/core/random.js';
import { monitorImage } from '../../../src/hardware/roms/known-roms.js';
import { assemble, binaryImage, flatten } from '../../../src/index.js';
import { isMostlyText, looksLikeFirmware, looksRandom } from '../../../src/tools/revive/dump-kind.js';
import { dumpOf, Findings, usableDumps } from '../../../src/tools/revive/dumps.js';
import { fitDumps } from '../../../src/tools/revive/socket-fitting.js';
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

const faultsOf = (contents) => fitDumps([{ file: 'a.bin', bytes: contents }]).faults;

describe('the kind of a dump', () => {
  const sine = Uint8Array.from({ length: 1024 }, (_, n) => 128 + 127 * Math.sin(n / 100));

  test.each([
    ['code', MONITOR, [looksLikeFirmware]],
    ['text', TEXT, [looksLikeFirmware, isMostlyText]],
    ['random bytes', randomBytes(5, 1024), [looksRandom]],
  ])('%s', (_, contents, kinds) => {
    expect([looksLikeFirmware, isMostlyText, looksRandom].filter((looks) => looks(contents))).toEqual(kinds);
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
    expect(faultsOf(randomBytes(5, 1024))).toEqual(['a.bin looks like random bytes, and is left out']);
  });

  test('a HEX file may end anywhere', () => {
    const findings = new Findings();
    usableDumps([{ file: 'a.HEX', bytes: CODE.slice(0, 300) }], findings);
    expect(findings.remarks).toEqual([]);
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
    expect(faultsOf(TEXT)).toEqual([]);
  });

  test('a stuck address line is a fault', () => {
    expect(faultsOf(MONITOR.map((_, at) => MONITOR[at & ~0x80]))).toContainEqual(
      expect.stringContaining('stuck address line: A7'),
    );
  });

  test('the one dump that does not sum to 0 is named', () => {
    const summed = (contents) =>
      contents.with(1023, (contents[1023] - contents.reduce((sum, byte) => sum + byte, 0)) & 0xff);
    const remarksOn = (...all) => fitDumps(all.map((contents, n) => ({ file: `${n}.bin`, bytes: contents }))).remarks;
    const [code, text, table] = [CODE, TEXT, randomBytes(1, 1024)].map(summed);
    const damaged = table.with(9, (table[9] + 3) & 0xff);
    expect(remarksOn(code, text, damaged)).toEqual([
      '2.bin may be damaged: its bytes sum to 03H, and those of every other dump to 00H',
    ]);
    expect([remarksOn(code, text, table), remarksOn(code, damaged), remarksOn(code, TEXT.with(0, 1), damaged)]).toEqual(
      [[], [], []],
    );
  });

  test('damage to a known part is given by its address in the dump', () => {
    expect(faultsOf(Uint8Array.from([...CODE, ...MONITOR.with(0, 0x3f)]))).toEqual([
      expect.stringMatching(/damaged: 0400H is 3FH for 3EH$/),
    ]);
  });
});

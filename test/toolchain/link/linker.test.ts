import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { assemble, flatten, link, readLocatedFile, readObjectFile, writeObjectFile } from '../../../src/index.js';
import { folderWith, sbc80 } from '../../support/command.js';

const source = (text, file = 'a.asm') => assemble(text.replaceAll(/ *! */g, '\n '), { file });
const object = (text, file) => readObjectFile(writeObjectFile(source(text, file).module), file);
const library = (...texts) => ({ modules: texts.flatMap((text) => object(text, 'a.lib').modules), isLibrary: true });
const hexOf = (image, from, to) => Buffer.from(flatten(image, from, to)).toString('hex');
const extents = ({ map }) => Object.fromEntries(map.map(({ name, address, size }) => [name, [address, size]]));

// The expected values are those that Intel's ASM80, LINK and LOCATE give.
describe.each([
  ['sources', source],
  ['objects', object],
])('from %s', (_, input) => {
  test('parts are joined, and the segments follow each other in the order CODE, STACK, DATA, MEMORY', () => {
    const one = input('STKLN 10 ! CSEG ! LXI SP,STACK ! LXI H,MEMORY ! DSEG ! DS 2');
    const two = input('STKLN 20 ! CSEG ! DS 20 ! DSEG ! DS 4');
    const program = link([one, two], { code: 0, stack: 0x1a, data: 0x3cfe });
    expect(extents(program)).toEqual({ CODE: [0, 26], STACK: [0x1a, 42], DATA: [0x3cfe, 6], MEMORY: [0x3d04, 0] });
    expect(hexOf(program)).toBe('31440021043d');
    expect(program.notes).toEqual([expect.stringMatching(/stack, at 001AH, is in the board's ROM/)]);
  });

  test('HIGH loses its carry, with a warning', () => {
    const program = link([input('CSEG ! MVI A,HIGH V ! MVI B,LOW V ! DSEG ! DS 5 ! V: DS 1')], { data: 0x3cfe });
    expect([hexOf(program), program.notes]).toEqual(['3e3c0603', [expect.stringMatching(/HIGH at 0001H.* its carry/)]]);
    expect(link([input('CSEG ! MVI A,HIGH V ! DSEG PAGE ! DS 5 ! V: DS 1')], { data: 0x3cfe }).notes).toEqual([]);
  });

  test('externals are resolved, with their offsets', () => {
    const main = input('EXTRN SUB1,SIZE ! CSEG ! GO: CALL SUB1+1 ! MVI A,LOW SIZE ! END GO');
    const other = input('PUBLIC SUB1,SIZE ! SIZE EQU 7 ! CSEG INPAGE ! SUB1: DS 0FDH ! RET');
    const program = link([main, other], { code: 0x4000 });
    expect([hexOf(program, 0x4000, 0x4005), program.start, program.labels.get('SUB1')]).toEqual([
      'cd01413e07',
      0x4000,
      0x4100,
    ]);
  });
});

test('a library gives only what is wanted, in its own order, and is searched again for what that wants', () => {
  const parts = library(
    'PUBLIC C1 ! CSEG ! C1: DB 3',
    'PUBLIC X1 ! CSEG ! X1: DB 9',
    'PUBLIC B1 ! CSEG ! B1: DB 2',
    'PUBLIC A1 ! EXTRN C1 ! CSEG ! A1: DB 1',
  );
  const main = source('EXTRN A1,B1 ! CSEG ! DB 0');
  expect(hexOf(link([main, parts]))).toBe('00020103');
  expect(() => link([parts, main])).toThrow(/no module defines A1 \(in a.asm\).* must come after/);
});

test('by default, code goes in ROM, data at the start of RAM, and the stack at its top', () => {
  const program = source('STKLN 20 ! CSEG ! LXI SP,STACK ! STA V ! DSEG ! V: DS 1');
  expect([hexOf(program), program.notes]).toEqual(['31004032003c', []]);
});

test('by default, code keeps clear of a vector, and a reset jumps to the start', () => {
  const program = source('CSEG ! DS 40H ! GO: JMP GO ! ASEG ! ORG 38H ! JMP GO ! END GO');
  expect([hexOf(program, 0, 3), program.start, program.notes]).toEqual(['c37b00', 0x7b, []]);
});

test.each([
  [['CSEG ! DS 9 ! DSEG ! DB 1'], { code: 0x4000, data: 0x4004 }, /DATA at 4004H.* overlaps CODE/],
  [['PUBLIC P1 ! CSEG ! P1: RET', 'PUBLIC P1 ! CSEG ! P1: RET'], {}, /P1 is public in both/],
  [['CSEG ! P1: RET ! END P1', 'CSEG ! P1: RET ! END P1'], {}, /both .* start address/],
  [['EXTRN LONGNAME ! CSEG ! JMP LONGNAME', 'PUBLIC LONGNA ! CSEG ! LONGNA: RET'], {}, /cuts names to six/],
  [['CSEG ! DB 0 ! GO: RET ! END GO'], { code: 0 }, /a reset starts the CPU at 0/],
])('%j gets a warning', (texts, options, message) => {
  expect(
    link(
      texts.map((text) => source(text)),
      options,
    ).notes,
  ).toEqual([expect.stringMatching(message)]);
});

test.each([
  ['DW L1+L2', /\+ cannot be used/],
  ['DW L1-V', /- cannot be used/],
  ['DW 5-X', /- cannot be used/],
  ['DW L1*2', /\* cannot be used/],
  ['DB L1', /take its HIGH or LOW/],
  ['ORG V', /another segment/],
  ['DS L1', /must be a number/],
  ['PUBLIC NONE', /NONE is PUBLIC, but is not defined/],
])('%s is refused in relocatable code', (text, message) => {
  expect(() => source(`EXTRN X ! DSEG ! V: DS 1 ! CSEG ! L1: NOP ! L2: ${text}`)).toThrow(message);
});

test('a long module is written in records that Intel takes, and comes back whole', () => {
  const long = source('EXTRN X ! CSEG ! DB 0 ! REPT 900 ! DW $,X ! ENDM');
  const bytes = writeObjectFile(long.module);
  for (let at = 0; at < bytes.length; at += 3 + bytes[at + 1] + 256 * bytes[at + 2])
    expect(bytes[at + 1] + 256 * bytes[at + 2]).toBeLessThanOrEqual(1025);
  const [fromSource, fromObject] = [long, readObjectFile(bytes)].map((input) =>
    link([input, source('PUBLIC X ! X EQU 1234H')], { code: 0x80ff }),
  );
  expect(hexOf(fromObject)).toBe(hexOf(fromSource));
  expect(hexOf(fromObject, 0x80ff, 0x8108)).toBe('000081341204813412');
  expect(() => readObjectFile(bytes.subarray(0, 999), 'a.obj')).toThrow(/a.obj.*cut short/);
});

describe('the command', () => {
  const files = {
    'main.asm': ' EXTRN TWICE\n CSEG\nGO: LXI SP,STACK\n MVI A,21\n CALL TWICE\n JMP $\n END GO',
    'twice.asm': ' PUBLIC TWICE\n CSEG\nTWICE: ADD A\n STA LAST\n RET\n DSEG\nLAST: DS 1',
    'm.yaml': 'program: [main.asm, twice.asm]',
  };

  test('assembles to an object, and links to HEX or a located file, with a map', () => {
    const cwd = folderWith(files);
    expect(sbc80(['asm', 'twice.asm'], { cwd })).toMatchObject({ status: 0, err: '' });
    expect(sbc80(['asm', 'main.asm', '-o', 'main.hex'], { cwd }).err).toMatch(/needs TWICE from another module/);
    const { out } = sbc80(['link', 'main.asm', 'twice.obj', '-o', 'all.loc', '--map', '-', '--stack-size', '20H'], {
      cwd,
    });
    expect(out).toMatch(/0000H {2}000FH +16 {2}CODE.*3FE0H {2}3FFFH +32 {2}STACK.*000BH {2}TWICE/s);
    expect(hexOf(readLocatedFile(readFileSync(join(cwd, 'all.loc'))))).toBe('3100403e15cd0b00c308008732003cc9');
    expect(sbc80(['debug', 'all.loc'], { cwd, input: 'break TWICE\nc\nout\nprint [LAST]\n' }).out).toMatch(/\b42\b/);
  });

  test('runs a list of sources from a machine file, with their lines in the debugger', () => {
    const { out, err } = sbc80(['debug', 'm.yaml'], { cwd: folderWith(files), input: 'break twice.asm:4\nc\n' });
    expect([out, err]).toEqual([expect.stringMatching(/000CH TWICE\+1 +STA +LAST +; twice.asm:4\nA=2A/), '']);
  });
});

test("a name with M80's $ finds its module in a library that has it without", () => {
  const user = assemble('\tEXTRN\tPUT$CH\n\tCSEG\n\tCALL\tPUT$CH', { dialect: 'm80' });
  expect(hexOf(link([user, library('PUBLIC PUTCH ! CSEG ! PUTCH: RET')]))).toBe('cd0300c9');
});

// The linker never misplaces in silence.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { assemble, link, loadProgram, readIntelHex, readObjectFile, writeObjectFile } from '../../../src/index.js';
import { commandsOn } from '../../cli/in-process.js';
import { bytesOfImage } from '../../support/original-tools.js';

const kindsOf = ({ linkWarnings }) => linkWarnings.map(({ kind }) => kind);
const placeOf = ({ segments }) => segments[0].address;
const asObject = (source, options) => readObjectFile(writeObjectFile(assemble(source, options).module));

const MAIN = `
	EXTRN	HELP
GO:	CALL	HELP
	JMP	GO`;
const HELP = `
	PUBLIC	HELP
	CSEG
HELP:	RET`;
/** As M80 and L80 give it. */
const BOTH_AT_100H = 'CD 06 01 C3 00 01 C9';

describe('a module with no CSEG and no ORG', () => {
  const linkMain = (options, locate = { code: 0x100 }) => link([assemble(MAIN, options), assemble(HELP)], locate);

  test.each([{ file: 'main.mac' }, { dialect: 'm80' }, { dialect: 'dri' }])('is moved, with %j', (options) => {
    const program = linkMain(options);
    expect(bytesOfImage(program)).toBe(BOTH_AT_100H);
    expect(kindsOf(program)).toEqual([]);
  });

  test('is moved with a warning, if its dialect is only guessed', () => {
    const program = linkMain({ file: 'main.asm' });
    expect(bytesOfImage(program)).toBe(BOTH_AT_100H);
    expect(program.linkWarnings).toMatchObject([
      { kind: 'guessed-dialect', message: expect.stringMatching(/^main.asm has no/) },
    ]);
  });

  test('stays at 0 for ASM80, with a warning', () => {
    const program = linkMain({ dialect: 'intel', file: 'main.asm' });
    expect(bytesOfImage(program)).toBe('CD 00 01 C3 00 00 C9');
    expect(program.notes).toEqual([
      'main.asm stays at 0, as it has no CSEG and no ORG. To have it moved, begin it with CSEG',
    ]);
  });

  test('is not moved without --code, on weak evidence of its dialect', () => {
    const program = link([assemble(HELP), assemble('\tEXTRN\tHELP\nCOLD$BOOT:\tJMP\tHELP')]);
    expect(bytesOfImage(program)).toBe('C3 03 00 C9');
  });

  test.each([
    ['RET', ['misplaced']],
    ['JMP\tGO', []],
  ])("at 0, with %j and another module's start address, has the warnings %j", (code, kinds) => {
    const main = assemble('\tPUBLIC\tGO\n\tCSEG\nGO:\tRET\n\tEND\tGO');
    expect(kindsOf(link([main, assemble(`\tEXTRN\tGO\n\t${code}`)]))).toEqual(kinds);
  });

  test('gets that warning from an object too', () => {
    expect(kindsOf(link([asObject(MAIN), assemble(HELP)], { code: 0x100 }))).toEqual(['misplaced']);
  });

  test('gets no warning when no address is asked for', () => {
    expect(kindsOf(linkMain({ file: 'main.asm' }, {}))).toEqual([]);
  });

  test("is moved from M80's source by way of an object", async () => {
    const { sbc80, folder } = commandsOn({ 'main.mac': MAIN, 'help.mac': HELP });
    await sbc80('asm ./main.mac');
    const { err } = await sbc80('link ./main.obj ./help.mac --code 100 -o ./a.hex');
    expect(err).toBe('');
    expect(bytesOfImage(readIntelHex(readFileSync(join(folder, 'a.hex'))))).toBe(BOTH_AT_100H);
  });

  test('is subtracted from its own CSEG, for M80', () => {
    expect(bytesOfImage(assemble('TOP:\tNOP\n\tCSEG\nEND1:\tDW\tTOP-END1', { dialect: 'm80' }))).toBe('00 FF FF');
  });
});

test.each([
  [{ code: 0x3d00 }, 0x3d00],
  [{}, 0],
])("M80's source alone, loaded with %j, is at %i", (locate, address) => {
  const read = (file) => ({ file, source: new TextEncoder().encode('GO:\tJMP\tGO') });
  const program = loadProgram('a.mac', { read, locate });
  expect(placeOf(program)).toBe(address);
  expect('map' in program).toBe(address !== 0);
});

test("M80's linker finishes an expression that has the HIGH or LOW of an EQU in it", () => {
  const user = `
	EXTRN	HELP
TOP	EQU	HIGH(HELP+0F8H)
BOTTOM	EQU	LOW(HELP+1)
	DB	TOP*2,BOTTOM*2`;
  const program = link([assemble(user, { dialect: 'm80' }), assemble(HELP)], { code: 0x110 });
  expect(bytesOfImage(program)).toBe('04 26 C9');
});

test('a jump at 0 before CSEG stays there, for ASM80', () => {
  const program = link([assemble('\tJMP\tGO\n\tCSEG\nGO:\tRET')], { code: 0x40 });
  expect(bytesOfImage(program)).toBe('C3 40 00 C9');
  expect(kindsOf(program)).toEqual([]);
});

describe('an ORG', () => {
  const IN_CSEG = '\tCSEG\n\tORG\t0C00H\nGO:\tJMP\tGO\n\tEND\tGO';

  test.each([
    ['source', assemble(IN_CSEG, { file: 'a.asm' })],
    ['an object', asObject(IN_CSEG)],
  ])('in CSEG gets a warning when an address is added to it, from %s', (_, input) => {
    expect(link([input]).notes).toEqual([expect.stringContaining('is an offset in CSEG, so 0003H is added to it')]);
  });

  test('in CSEG gets none at 0, or after other code', () => {
    expect(kindsOf(link([assemble('\tCSEG\n\tRET')], { code: 0x40 }))).toEqual([]);
    expect(kindsOf(link([assemble('\tCSEG\n\tORG\t0C00H\n\tRET')]))).toEqual([]);
    expect(kindsOf(link([assemble('\tCSEG\n\tNOP\n\tORG\t10H\n\tRET')], { code: 0x40 }))).toEqual([]);
    expect(kindsOf(link([assemble('\tCSEG\n\tORG\t0\n\tRET')], { code: 0x40 }))).toEqual([]);
  });

  test('before any segment is an address for M80, unless the code is to be moved', () => {
    const source = assemble('\tORG\t100H\n\tRET', { dialect: 'm80' });
    expect(placeOf(link([source]))).toBe(0x100);
    expect(placeOf(link([source], { code: 0x100 }))).toBe(0x200);
  });

  test('before any segment gets a warning when M80 moves it, even if it is 0', () => {
    const vectors = assemble('\tORG\t0\n\tRET\n\tORG\t38H\n\tRET', { dialect: 'm80' });
    expect(kindsOf(link([vectors], { code: 0x100 }))).toEqual(['misplaced']);
  });

  test.each([
    [0x200, ['misplaced']],
    [0x100, []],
  ])('keeps absolute code from moving to %i, with the warnings %j', (code, kinds) => {
    expect(kindsOf(link([assemble('\tORG\t100H\n\tRET')], { code }))).toEqual(kinds);
  });
});

describe('a CP/M program', () => {
  const LATE_START = '\tCSEG\nSAY:\tRET\nSTART:\tJMP\tSAY\n\tEND\tSTART';

  test.each([
    ['that starts with its first byte', '\tCSEG\nGO:\tJMP\tGO\n\tEND\tGO', {}, 'C3 00 01', []],
    ['with no CSEG and no ORG', 'GO:\tJMP\tGO', {}, 'C3 00 01', []],
    ['that starts later', LATE_START, {}, 'C3 04 01 C9 C3 03 01', []],
    ['that starts later, and asks for 100H', LATE_START, { code: 0x100 }, 'C3 04 01 C9 C3 03 01', ['misplaced']],
    ['that begins with DS', '\tORG\t100H\n\tDS\t2\n\tRET', {}, '00 00 C9', []],
    ['that begins with DS, and gives its start', '\tORG\t100H\n\tDS\t3\nGO:\tRET\n\tEND\tGO', {}, 'C3 03 01 C9', []],
    ['that asks for 103H', '\tCSEG\nGO:\tJMP\tGO', { code: 0x103 }, 'C3 03 01 C3 03 01', []],
    ['that begins with space', '\tCSEG\n\tDS\t2\n\tRET', {}, 'C3 05 01 C9', []],
    [
      'that has its own jump at 100H',
      `\tASEG\n\tORG\t100H\n\tJMP\tSTART\n${LATE_START}`,
      {},
      'C3 04 01 C9 C3 03 01',
      [],
    ],
    ['whose data follows its code and its stack', '\tCSEG\n\tLDA\tX\n\tDSEG\nX:\tDS\t1', {}, '3A 0F 01', []],
  ])('%s begins at 100H', (_, source, locate, bytes, kinds) => {
    const program = link([assemble(source)], { com: true, ...locate });
    expect(placeOf(program)).toBe(0x100);
    expect(bytesOfImage(program)).toBe(bytes);
    expect(kindsOf(program)).toEqual(kinds);
  });

  test.each([
    ['\tORG\t200H\n\tRET', 'the program begins at 0200H, but CP/M loads it at 0100H'],
    ['\tORG\t100H\n\tNOP\nGO:\tRET\n\tEND\tGO', 'the program starts at 0101H, but CP/M starts it at 0100H'],
  ])('that is absolute is not moved: %j gets a warning', (source, message) => {
    expect(link([assemble(source)], { com: true }).notes).toEqual([expect.stringContaining(message)]);
  });

  test.each([
    [{ code: 0xff }, 'cannot have code at 00FFH'],
    [{ restart0: true }, 'can have no jump at 0'],
  ])('is refused with %j', (locate, message) => {
    expect(() => link([assemble(LATE_START)], { com: true, ...locate })).toThrow(message);
  });

  const HELLO = `
	CSEG
SAY:	MVI	C,9
	JMP	5
START:	LXI	D,TEXT
	CALL	SAY
	JMP	0
TEXT:	DB	'HI$'
	END	START`;

  test.each(['link ./a.asm -o ./a.com', 'link ./a.asm --code 100 -o ./a.com', 'asm ./a.asm -o ./a.com'])(
    '%s makes one that runs',
    async (command) => {
      const { sbc80 } = commandsOn({ 'a.asm': HELLO });
      await sbc80(command);
      expect((await sbc80('cpm ./a.com --folder ./ --stop-after 1s')).out).toMatch(/^HI\s*$/);
    },
  );

  test('gets the warning about its start when it is run from source', async () => {
    const { sbc80 } = commandsOn({ 'a.asm': '\tORG\t100H\n\tRET\nGO:\tRET\n\tEND\tGO' });
    expect((await sbc80('cpm ./a.asm --folder ./ --stop-after 1s')).err).toContain('CP/M starts it at 0100H');
  });

  test.each([HELLO, HELLO.replace(/CSEG|END\tSTART/g, '').replace('SAY:', '\tJMP\tSTART\nSAY:')])(
    'runs from its source',
    async (source) => {
      const { sbc80 } = commandsOn({ 'a.asm': source });
      expect((await sbc80('cpm ./a.asm --folder ./ --stop-after 1s')).out).toMatch(/^HI\s*$/);
    },
  );
});

describe("past the board's RAM", () => {
  const withData = (size) => assemble(`\tCSEG\n\tLXI\tSP,STACK\n\tDSEG\n\tDS\t${size}`);

  test.each([
    [0x400 - 12, {}, []],
    [0x400 - 11, {}, ['stack-past-ram']],
    [0x400, {}, ['stack-past-ram']],
    [0x401, {}, ['data-past-ram', 'stack-past-ram']],
    [0x400, { stack: 0x4000, data: 0x3c00 }, []],
    [0x800, { data: 0x4000 }, []],
    [0x300, { code: 0x3d00 }, ['data-past-ram']],
  ])('%i bytes of data with %j have the warnings %j', (size, locate, kinds) => {
    expect(kindsOf(link([withData(size)], locate))).toEqual(kinds);
  });

  test('the warning gives the range', () => {
    expect(link([withData(0x400)]).notes).toEqual([
      "STACK at 4000H-400BH is past the board's RAM, and needs a card at 4000H",
    ]);
  });
});

describe('HIGH in an object', () => {
  const user = (addend) => `\tEXTRN\tHELP\n\tCSEG\n\tMVI\tA,HIGH(HELP)\n\tMVI\tA,HIGH(HELP+${addend})\n\tDS\t100`;

  test.each([
    [151, []],
    [152, ['lost-carry']],
  ])('with %i added, has the warnings of its source', (addend, kinds) => {
    expect(kindsOf(link([assemble(user(addend)), assemble(HELP)]))).toEqual(kinds);
    expect(kindsOf(link([asObject(user(addend)), assemble(HELP)]))).toEqual(kinds);
  });

  test('from another assembler, may lose its carry', () => {
    const { module } = assemble(user(200));
    for (const fixup of module.contents[0].fixups) fixup.lowHalf = undefined;
    const foreign = readObjectFile(writeObjectFile(module));
    expect(kindsOf(link([foreign, assemble(HELP)]))).toEqual(['possible-lost-carry', 'possible-lost-carry']);
  });
});

test("an expression that only M80's linker can finish is not written to an object", () => {
  expect(() => asObject('\tEXTRN\tA1,A2\n\tDW\tA1-A2', { dialect: 'm80' })).toThrow('give the source to the linker');
});

test.each([
  ['m80', 'dri'],
  ['dri', 'm80'],
])('a name with $ is shared between %s and %s', (user, definer) => {
  const modules = [
    assemble('\tEXTRN\tPUT$IT\n\tCSEG\n\tCALL\tPUT$IT', { dialect: user }),
    assemble('\tPUBLIC\tPUT$IT\n\tCSEG\nPUT$IT:\tRET', { dialect: definer }),
  ];
  expect(bytesOfImage(link(modules))).toBe('CD 03 00 C9');
});

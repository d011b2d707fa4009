import { describe, expect, test } from 'vitest';
import { assemble, flatten, link } from '../../../src/index.js';
import { Layout } from '../../../src/toolchain/link/layout.js';
import { faultsOnBoard, overlaps } from '../../../src/toolchain/link/layout-faults.js';
import { formatMap } from '../../../src/toolchain/link/map-file.js';
import { ModuleChoice } from '../../../src/toolchain/link/module-choice.js';

const [CODE, DATA, STACK, COMMON] = [1, 2, 3, 6];
const moduleOf = (shapes, contents = []) => ({
  segments: new Map(shapes.map(([id, size, alignment = 'byte']) => [id, { size, alignment, common: 'C' }])),
  contents,
});
const sourceOf = (lines, file = 'a.asm') => assemble(lines.map((line) => ` ${line}`).join('\n'), { file });

describe('joining', () => {
  test.each([
    ['bytes follow at once', [0x10, 'byte'], [0x200, 'byte'], 0x10, 'byte'],
    ['a page begins a page', [0x10, 'byte'], [1, 'page'], 0x100, 'page'],
    ['a part that just fits stays in its page', [0x10, 'in-page'], [0xf0, 'in-page'], 0x10, 'in-page'],
    ['a part that does not fit moves to the next', [0x10, 'in-page'], [0xf1, 'in-page'], 0x100, 'page'],
    ['an empty part does not move', [0x10, 'byte'], [0, 'page'], 0x10, 'byte'],
  ])('%s', (_, first, second, offset, alignment) => {
    const modules = [moduleOf([[DATA, ...first]]), moduleOf([[DATA, ...second]])];
    expect(new Layout(modules).partOf(modules[1], DATA)).toMatchObject({
      offset,
      segment: { size: offset + second[0], alignment },
    });
  });

  test.each([
    ['stacks add up', STACK, 8],
    ['commons overlap', COMMON, 5],
  ])('%s', (_, id, size) => {
    const modules = [moduleOf([[id, 5]]), moduleOf([[id, 3]])];
    expect(new Layout(modules).partOf(modules[1], id)).toMatchObject({ offset: 0, segment: { size } });
  });
});

describe('locating', () => {
  test.each([
    [{}, { CODE: 0, '/C/': 0x3c00, DATA: 0x3c10, MEMORY: 0x3c30, STACK: 0x3ff0 }],
    [{ stackSize: 0x3d0 }, { CODE: 0, '/C/': 0x3c00, DATA: 0x3c10, MEMORY: 0x3c30, STACK: 0x3c30 }],
    [{ stackSize: 0x3d1 }, { CODE: 0, '/C/': 0x3c00, DATA: 0x3c10, STACK: 0x3c30, MEMORY: 0x4001 }],
    [{ data: 0x3d00 }, { CODE: 0, DATA: 0x3d00, '/C/': 0x3d20, STACK: 0x3d30, MEMORY: 0x3d40 }],
    [{ stack: 0x3c00 }, { CODE: 0, STACK: 0x3c00, '/C/': 0x3c10, DATA: 0x3c20, MEMORY: 0x3c40 }],
    [{ code: 0x2000 }, { CODE: 0x2000, STACK: 0x2100, '/C/': 0x2110, DATA: 0x2120, MEMORY: 0x2140 }],
    [{ com: true }, { CODE: 0, STACK: 0x100, '/C/': 0x110, DATA: 0x120, MEMORY: 0x140 }],
  ])('with %j', (options, addresses) => {
    const layout = new Layout([
      moduleOf([
        [CODE, 0x100],
        [DATA, 0x20],
        [STACK, 4],
        [COMMON, 0x10],
      ]),
    ]);
    layout.locate(options, 0);
    expect(Object.fromEntries(layout.segments.map(({ name, address }) => [name, address]))).toEqual(addresses);
  });

  test.each([
    [0x38, false, 0],
    [0x39, false, 0x3a],
    [0x35, true, 3],
    [0x36, true, 0x3a],
  ])('%i bytes of code keep clear of a vector (jump: %s)', (size, needsJump, address) => {
    const layout = new Layout([moduleOf([[CODE, size]], [{ segment: 0, offset: 0x38, bytes: [0, 0] }])]);
    layout.locate({}, needsJump ? 3 : 0);
    expect(layout.segments[0].address).toBe(address);
  });

  test('a segment may end at FFFFH, but not later', () => {
    const locate = (code) => () => new Layout([moduleOf([[CODE, 2]])]).locate({ code, stackSize: 0 }, 0);
    expect(locate(0xfffe)).not.toThrow();
    expect(locate(0xffff)).toThrow('CODE, of 2 bytes from FFFFH, runs past FFFFH');
  });
});

describe('faults of a layout', () => {
  function kinds(rows, { start, usesStack = true } = {}) {
    const map = rows.map(([name, address, size]) => ({ name, address, size }));
    return [...overlaps(map, usesStack), ...faultsOnBoard(map, start, usesStack)].map(({ kind }) => kind);
  }

  test.each([
    [
      [
        ['CODE', 0, 2],
        ['DATA', 2, 1],
      ],
      {},
      [],
    ],
    [
      [
        ['CODE', 0, 9],
        ['DATA', 1, 1],
        ['MEMORY', 2, 0],
        ['ABSOLUTE', 8, 1],
      ],
      {},
      ['overlap', 'overlap'],
    ],
    [
      [
        ['CODE', 0, 9],
        ['STACK', 1, 1],
      ],
      { usesStack: false },
      [],
    ],
    [[['STACK', 0xfff, 1]], {}, ['stack-in-rom']],
    [[['STACK', 0x1000, 1]], {}, []],
    [[['STACK', 0, 0]], {}, []],
    [[['STACK', 0x3c00, 0x400]], {}, []],
    [[['STACK', 0x3c00, 0x401]], {}, ['stack-past-ram']],
    [[['STACK', 0x4000, 1]], {}, []],
    [[['CODE', 0, 9]], { start: 1 }, ['start-not-at-reset']],
    [[['CODE', 0, 9]], { start: 0 }, []],
    [[['CODE', 1, 9]], { start: 2 }, []],
  ])('%j with %j', (rows, options, expected) => {
    expect(kinds(rows, options)).toEqual(expected);
  });
});

describe('choosing modules', () => {
  const named = (name, publics, externals = []) => ({
    name,
    publics: publics.map((one) => ({ name: one })),
    externals,
  });
  const object = (...modules) => ({ modules, isLibrary: false });
  const library = (...modules) => ({ modules, isLibrary: true });
  const choose = (...files) => new ModuleChoice(files, () => {});

  test("a library gives what is needed, round by round, in the library's order", () => {
    const modules = [named('c', ['Z']), named('a', ['X'], ['Z']), named('b', ['Y']), named('unused', ['X'])];
    expect(choose(object(named('main', [], ['Y', 'X'])), library(...modules)).modules.map(({ name }) => name)).toEqual([
      'main',
      'a',
      'b',
      'c',
    ]);
  });

  test.each([
    ['PUTCHAR', 'PUTCHA'],
    ['PUTCHA', 'PUTCHAR'],
  ])('%s matches %s', (wanted, defined) => {
    expect(choose(object(named('m', [defined], [wanted]))).publics.get(wanted).symbol.name).toBe(defined);
  });

  test.each([
    ['two long names', [object(named('m', ['PUTCHXX'], ['PUTCHAR']))], 'PUTCHAR (in m); link it with'],
    [
      'two names with one start',
      [object(named('m', ['PUTCHA1', 'PUTCHA2'], ['PUTCHA']))],
      'no module defines PUTCHA (in m)',
    ],
    ['a misspelt name', [object(named('m', ['PUTC'], ['PTUC']))], 'did you mean PUTC?'],
    [
      'a library that comes too soon',
      [library(named('l', ['X'])), object(named('m', [], ['X']))],
      'a library has X, but a library must come after',
    ],
    ['eight names', [object(named('m', [], [...'ABCDEFGH']))], 'G (in m) or H (in m);'],
    ['nine names', [object(named('m', [], [...'ABCDEFGHI']))], 'H (in m) or 1 more name;'],
  ])('%s are refused', (_, files, message) => {
    expect(() => choose(...files)).toThrow(message);
  });
});

describe('linking', () => {
  const LATE_START = ['CSEG', 'NOP', 'GO: RET', 'END GO'];

  test.each([
    ['the start is first', ['CSEG', 'GO: RET', 'END GO'], {}, [0xc9]],
    ['the start is not first', LATE_START, {}, [0xc3, 4, 0, 0, 0xc9]],
    ['the code has a given address', LATE_START, { code: 0 }, [0, 0xc9]],
    ['the source has code at 0', ['DB 1', ...LATE_START], {}, [1, 0, 0xc9]],
    ['a jump is asked for', LATE_START, { code: 0x3c00, restart0: true }, [0xc3, 1, 0x3c, 0xff, 0xff]],
    ['a vector is in the way', ['ORG 3', 'DB 1', 'CSEG', 'DB 2,2,2,2'], {}, [0xc3, 4, 0, 1, 2]],
  ])('the first bytes, when %s', (_, lines, options, bytes) => {
    expect([...flatten(link([sourceOf(lines)], options), 0, bytes.length)]).toEqual(bytes);
  });

  test('a jump needs a start address', () => {
    expect(() => link([sourceOf(['CSEG', 'RET'])], { restart0: true })).toThrow('needs a start address');
  });

  test.each([
    [0x40fe, []],
    [0x40ff, ['lost-carry']],
  ])('HIGH of the second byte of code at %i warns of %j', (code, kinds) => {
    const program = link([sourceOf(['CSEG', 'DB HIGH ($+1)'])], { code });
    expect(program.linkWarnings.map(({ kind }) => kind)).toEqual(kinds);
    expect(flatten(program)).toEqual(Uint8Array.of(0x40));
  });

  test('absolute code that touches or overlaps is one stretch', () => {
    const { map } = link([sourceOf(['ORG 10', 'DB 1,2,3', 'ORG 11', 'DB 4', 'ORG 13', 'DB 5', 'ORG 15', 'DB 6'])]);
    expect(map.filter(({ name }) => name === 'ABSOLUTE')).toMatchObject([
      { address: 10, size: 4 },
      { address: 15, size: 1 },
    ]);
  });

  const twoModules = () =>
    link(
      [
        sourceOf(['EXTRN PUT', 'PUBLIC GO', 'CSEG', 'GO: JMP PUT', 'END GO']),
        sourceOf(['PUBLIC PUT', 'BIG EQU 200H', 'CSEG', 'PUT: RET', 'END PUT'], 'b.asm'),
      ],
      { code: 0x4000 },
    );

  test('a constant is not a label', () => {
    expect(twoModules().labels).toEqual(
      new Map([
        ['GO', 0x4000],
        ['PUT', 0x4003],
      ]),
    );
  });

  test('lines have their final addresses and bytes', () => {
    expect(twoModules().lines.filter(({ kind }) => kind === 'code')).toMatchObject([
      { address: 0x4000, bytes: [0xc3, 3, 0x40] },
      { address: 0x4003, bytes: [0xc9] },
    ]);
  });

  test('the map has the segments, the parts, the start, the publics and the warnings', () => {
    expect(formatMap(twoModules())).toBe(`START  STOP    BYTES  SEGMENT
4000H  4003H       4  CODE
4000H  4002H       3    A (a.asm)
4003H  4003H       1    B (b.asm)
4004H  400FH      12  STACK
4010H              0  MEMORY

The start address is 4000H.

VALUE  PUBLIC
4000H  GO
4003H  PUT

warning: both a.asm and b.asm give a start address; the first counts
`);
  });
});

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { randomBytes } from '../../../src/core/random.js';
import { assemble, binaryImage, disassemble, flatten } from '../../../src/index.js';
import { folderWith, sbc80 } from '../../support/command.js';
import { code } from '../../support/machines.js';

const statements = (source) =>
  source
    .replace(/^;.*\n|[ \t]*;.*/gm, '')
    .replace(/:\n/g, ':')
    .split('\n')
    .map((line) => line.trim().replace(/\s+/g, ' '));

describe('the disassembler', () => {
  test('any bytes come back from their source', () => {
    const piece = fc.oneof(
      fc.uint8Array({ maxLength: 40 }).map((bytes) => [...bytes]),
      fc.string().map((text) => [...Buffer.from(text)]),
      fc.tuple(fc.nat(255), fc.nat(40)).map(([byte, times]) => new Array(times).fill(byte)),
      fc.tuple(fc.constantFrom(0xc3, 0xcd, 0xca, 0x21, 0x3a), fc.nat(90), fc.constantFrom(0, 0x3d, 0xff)),
    );
    const names = fc.dictionary(
      fc.oneof(fc.string(), fc.constantFrom('A', 'MOV', 'L0003', 'CO', 'AND', 'RESET', 'END')),
      fc.nat(60),
      { maxKeys: 4 },
    );
    fc.assert(
      fc.property(
        fc.array(piece, { minLength: 1 }),
        fc.constantFrom(0, 0, 0x3d00, -1),
        fc.option(fc.nat(0xffff), { nil: undefined }),
        names,
        (parts, origin, start, symbols) => {
          const bytes = Uint8Array.from([0, ...parts.flat()]);
          const image = binaryImage(bytes, origin < 0 ? 0x10000 - bytes.length : origin);
          const again = assemble(disassemble({ ...image, start }, { symbols: new Map(Object.entries(symbols)) }));
          expect([again.segments, again.start, again.warnings]).toEqual([image.segments, start, []]);
        },
      ),
      { numRuns: 400 },
    );
  });

  test('so do 64 KB at random', () => {
    const bytes = randomBytes(1, 0x10000);
    expect(Buffer.from(flatten(assemble(disassemble(binaryImage(bytes))))).equals(bytes)).toBe(true);
  });

  test('it tells code from text and data, and names ports and monitor entries', () => {
    const image = code(
      "ORG 3D00H ! LXI H,TEXT ! CALL SUB1 ! JMP 3FAH ! TEXT: DB 'Hello',0,0C9H ! SUB1: OUT 0E4H ! RET",
    );
    expect(statements(disassemble(image))).toEqual([
      'CO EQU 03FAH',
      'PORT1 EQU 0E4H',
      '',
      'ORG 3D00H',
      'START: LXI H,TEXT3D09',
      'CALL SUB3D10',
      'JMP CO',
      '',
      "TEXT3D09: DB 'Hello'",
      'DB 0,0C9H',
      '',
      'SUB3D10: OUT PORT1',
      'RET',
      '',
      'END',
      '',
    ]);
  });

  test('it starts from the restart vectors, and from entry points that are given', () => {
    const cwd = folderWith({ 'a.bin': flatten(code('JMP $ ! ORG 38H ! EI ! RET ! ORG 80H ! XCHG ! RET')) });
    const [plain, told] = [[], ['--entry', '80']].map((flags) =>
      statements(sbc80(['disasm', 'a.bin', ...flags], { cwd }).out),
    );
    expect(plain).toEqual(expect.arrayContaining(['RESET: JMP RESET', 'RST7: EI', 'DB 0EBH,0C9H']));
    expect(told).toContain('L0080: XCHG');
  });
});

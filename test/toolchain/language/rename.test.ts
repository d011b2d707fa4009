import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { TextDocuments } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { EditorFiles } from '../../../src/cli/lsp/editor-files.js';
import { assemble, InputError, writeObjectFile } from '../../../src/index.js';
import { LanguageService } from '../../../src/toolchain/language/language-service.js';
import { folderWith } from '../../support/command.js';
import { ROOT } from '../../support/needs.js';
import { applied, readerOf, serviceOf } from '../../support/rename.js';

function firstUse(text, word) {
  const lines = String(text).split('\n');
  const line = lines.findIndex((one) => one.includes(word));
  return { line: line + 1, column: lines[line].indexOf(word) + 1 };
}

/** Renames the first `word` in the first file. */
function rename(files, word, name = 'NEW') {
  const [file] = Object.keys(files);
  return applied(files, serviceOf(files).rename({ file, ...firstUse(files[file], word) }, name), name);
}

test('a name between escaped quotes is text, and stays', () => {
  const source = '\t.org\t0\nGO:\tJMP\tGO\n\t.byte\t"type \\"GO\\" now"\n';
  expect(rename({ 'a.asm': source }, 'GO')['a.asm']).toBe('\t.org\t0\nNEW:\tJMP\tNEW\n\t.byte\t"type \\"GO\\" now"\n');
});

test.each([
  ['b.mac', 'a.mac'],
  ['b.mac', 'a.asm'],
  ['b.asm', 'a.mac'],
])('a public name with $ in %s changes in %s too', (definer, user) => {
  const files = { [definer]: 'PUT$CH:\tRET\n\tPUBLIC\tPUT$CH\n', [user]: '\tCALL\tPUT$CH\n\tEXTRN\tPUT$CH\n' };
  const renamed = { [definer]: 'OUT$C:\tRET\n\tPUBLIC\tOUT$C\n', [user]: '\tCALL\tOUT$C\n\tEXTRN\tOUT$C\n' };
  expect(rename(files, 'PUT$CH', 'OUT$C')).toEqual(renamed);
  expect(rename({ [user]: files[user], ...files }, 'PUT$CH', 'OUT$C')).toEqual(renamed);
});

test('of two names that differ in $, only one changes', () => {
  const files = { 'a.asm': 'CRLF$:\tDW\tCRLF\nCRLF:\tDW\tCRLF$\n' };
  expect(rename(files, 'CRLF$')['a.asm']).toBe('NEW:\tDW\tCRLF\nCRLF:\tDW\tNEW\n');
});

test('a name in a shared include changes in every program that includes it', () => {
  const files = {
    'a.asm': 'BAUD\tEQU\t1\n\tINCLUDE\tc.inc\n',
    'b.asm': 'BAUD\tEQU\t2\n\tINCLUDE\tc.inc\n',
    'c.inc': '\tMVI\tA,BAUD\n',
    'd.asm': 'BAUD\tEQU\t3\n',
  };
  expect(rename(files, 'BAUD')).toEqual({
    'a.asm': 'NEW\tEQU\t1\n\tINCLUDE\tc.inc\n',
    'b.asm': 'NEW\tEQU\t2\n\tINCLUDE\tc.inc\n',
    'c.inc': '\tMVI\tA,NEW\n',
    'd.asm': files['d.asm'],
  });
});

test('a name in an included file changes, though WordStar has set bit 7 in the source that includes it', () => {
  const files = { 'b.inc': 'GO:\tJMP\tGO\n', 'a.asm': Buffer.from('\tNO\xd0\r\x8a\tINCLUDE\tb.inc\r\n', 'latin1') };
  expect(rename(files, 'GO')['b.inc']).toBe('NEW:\tJMP\tNEW\n');
});

test('a file that is included under a false IF changes too', () => {
  const files = { 'a.asm': 'PUTC:\tRET\n\tIF\t0\n\tINCLUDE\tdebug.inc\n\tENDIF\n', 'debug.inc': '\tCALL\tPUTC\n' };
  expect(rename(files, 'PUTC')['debug.inc']).toBe('\tCALL\tNEW\n');
});

describe('a public name', () => {
  const DEFINER = '\tCSEG\n\tPUBLIC\tPUTC\nPUTC:\tRET\n';
  const USER = '\tCSEG\n\tEXTRN\tPUTC\n\tCALL\tPUTC\n';

  test('changes in a user in another folder, but not in one that has its own', () => {
    const renamed = rename({ 'lib/io.asm': DEFINER, 'main.asm': USER, 'two/main.asm': USER }, 'PUTC');
    expect(renamed['main.asm']).toContain('CALL\tNEW');
    const apart = rename({ 'one/io.asm': DEFINER, 'two/io.asm': DEFINER, 'two/main.asm': USER }, 'PUTC');
    expect(apart['two/main.asm']).toBe(USER);
  });

  test('changes though an object that was made from a source has it', () => {
    const files = { 'io.asm': DEFINER, 'io.obj': writeObjectFile(assemble(DEFINER).module) };
    expect(rename(files, 'PUTC')['io.asm']).toContain('NEW:');
  });

  test.each([
    [{ 'main.asm': USER }, 'PUTC is external, and no source here defines it'],
    [{ 'io.asm': DEFINER, 'plm.obj': writeObjectFile(assemble(USER).module) }, 'plm.obj: this object file has PUTC'],
    [{ 'io.asm': DEFINER, 'more.asm': DEFINER.replaceAll('PUTC', 'NEW') }, 'more.asm: NEW is in use already'],
  ])('is refused in case %#', (files, message) => {
    expect(() => rename(files, 'PUTC')).toThrow(message);
  });
});

test.each([
  [
    'a macro makes text of it',
    { 'a.asm': "WORD\tMACRO\tTEXT\n\tDB\t'&TEXT'\n\tENDM\nOLD:\tRET\n\tWORD\tOLD\n" },
    'a.asm, line 5: the rename would change the bytes',
  ],
  [
    'a macro puts it together',
    { 'a.asm': 'OLD1:\tRET\nGO\tMACRO\tN\n\tJMP\tOL&N\n\tENDM\n\tGO\tD1\n' },
    'a.asm, line 5: after the rename this would be an error: OLD1 is not defined',
  ],
  [
    'another program has the new name',
    { 'c.inc': 'OLD\tEQU\t1\n', 'a.asm': '\tINCLUDE\tc.inc\n', 'b.asm': '\tINCLUDE\tc.inc\nNEW:\tRET\n' },
    'b.asm: NEW is in use already',
  ],
  [
    'a program includes it from a folder that is not known',
    { 'inc/c.inc': 'OLD\tEQU\t1\n', 'a.asm': '\tINCLUDE\tc.inc\n\tIFDEF\tOLD\n\tNOP\n\tENDIF\n' },
    'a.asm: it includes c.inc, which cannot be found',
  ],
  ['the source cannot be assembled', { 'a.asm': 'OLD:\tRET\n\t.Z80\n' }, 'so the rename cannot be checked'],
  [
    'the editor would count columns in another way',
    { 'a.asm': 'OLD:\tRET\n\0\0\tJMP\tOLD\n' },
    'a.asm, line 2: control characters',
  ],
])('a rename is refused if %s', (_, files, message) => {
  expect(() => rename(files, 'OLD')).toThrow(message);
});

describe('with files on the disk', () => {
  function serviceIn(files, roots = () => []) {
    const folder = folderWith(files);
    const workspace = Object.assign(new EditorFiles(new TextDocuments(TextDocument)), { roots: roots(folder) });
    const service = new LanguageService(workspace);
    const renameIn = (file, word) =>
      service
        .rename({ file: join(folder, file), ...firstUse(files[file], word) }, 'NEW')
        .map(({ file: path, line, column }) => `${path.slice(folder.length + 1)}:${line}:${column}`)
        .sort();
    return { folder, service, renameIn };
  }
  const USER = (path) => `\tINCLUDE\t${path}\n\tIFDEF\tFAST\n\tNOP\n\tENDIF\n`;

  test('the programs above and beside an include are found, with no folder open', () => {
    const files = {
      'p/inc/o.inc': 'FAST\tEQU\t1\n',
      'p/a.asm': USER('inc/o.inc'),
      'p/src/b.asm': USER('../inc/o.inc'),
    };
    expect(serviceIn(files).renameIn('p/inc/o.inc', 'FAST')).toEqual([
      'p/a.asm:2:8',
      'p/inc/o.inc:1:1',
      'p/src/b.asm:2:8',
    ]);
  });

  test('a program anywhere in the open folder is found', () => {
    const files = { 'a/b/c/o.inc': 'FAST\tEQU\t1\n', 'x/y/a.asm': USER('../../a/b/c/o.inc') };
    expect(serviceIn(files, (folder) => [folder]).renameIn('a/b/c/o.inc', 'FAST')).toContain('x/y/a.asm:2:8');
  });

  test('a name that the machine file above defines is not renamed', () => {
    const files = { 'machine.yaml': 'defines: BAUD=9', 'src/a.asm': '\tIFNDEF\tBAUD\nBAUD\tEQU\t1\n\tENDIF\n' };
    expect(() => serviceIn(files).renameIn('src/a.asm', 'BAUD')).toThrow('only a symbol or a macro of this source');
  });

  describe('with a machine file that links modules from several folders', () => {
    const DEFINER = 'PUTC::\tRET\n\tCSEG\n';
    const files = {
      'machine.yaml': 'program: [app/main.asm, lib/io.asm, more/x.asm]',
      'app/main.asm': '\tEXTRN\tPUTC\n',
      'app/stub.asm': DEFINER,
      'lib/io.asm': DEFINER,
      'more/x.asm': '\tCSEG\n',
    };
    const renameWith = (more) =>
      serviceIn({ ...files, ...more }, (folder) => [folder]).renameIn('app/main.asm', 'PUTC');

    test('an external is followed to the module that is linked', () => {
      expect(renameWith({})).toEqual(['app/main.asm:1:8', 'lib/io.asm:1:1']);
    });

    test('a name that another of them has is refused', () => {
      expect(() => renameWith({ 'more/x.asm': 'NEW::\tRET\n' })).toThrow('x.asm: NEW is in use already');
    });
  });

  test('programs that include one file through links both change', () => {
    const files = { 'common/o.inc': 'FAST\tEQU\t1\n', 'a/a.asm': USER('o.inc'), 'b/b.asm': USER('o.inc') };
    const { folder, renameIn } = serviceIn(files, (root) => [root]);
    for (const user of ['a', 'b']) symlinkSync('../common/o.inc', join(folder, user, 'o.inc'));
    expect(renameIn('a/a.asm', 'FAST')).toEqual(['a/a.asm:2:8', 'b/b.asm:2:8', 'common/o.inc:1:1']);
  });

  test('a file that has changed with no word from the editor is read again', () => {
    const files = { 'p/q/a.asm': 'PUTC:\tRET\n\tINCLUDE\tio.inc\n', 'p/q/io.inc': '\tCALL\tPUTC\n' };
    const { folder, service, renameIn } = serviceIn(files);
    service.diagnostics(join(folder, 'p/q/a.asm'));
    writeFileSync(join(folder, 'p/q/io.inc'), '\tCALL\tBELL\nBELL:\tJMP\tPUTC\n');
    expect(renameIn('p/q/a.asm', 'PUTC')).toEqual(['p/q/a.asm:1:1', 'p/q/io.inc:2:11']);
  });
});

describe('each symbol of the examples and the labs', () => {
  const folders = ['examples', 'labs'].flatMap((parent) =>
    readdirSync(join(ROOT, parent)).map((one) => join(parent, one)),
  );
  const anyName = fc.oneof(
    fc.stringMatching(/^[A-Za-z?@_][\w?@$]{0,8}$/),
    fc.constantFrom('IFF', 'A$B', 'START', 'STACK'),
  );

  test.each(folders)('in %s is renamed to the same bytes, or refused', (folder) => {
    const paths = readdirSync(join(ROOT, folder), { recursive: true }).filter((path) => /\.(asm|inc)$/.test(path));
    const files = Object.fromEntries(paths.map((path) => [path, readFileSync(join(ROOT, folder, path), 'utf8')]));
    const sources = paths.filter((path) => path.endsWith('.asm'));
    const bytesOf = (all) => sources.map((file) => assemble(all[file], { file, include: readerOf(all) }).segments);
    const service = serviceOf(files);
    const symbols = paths.flatMap((file) => service.outline(file));
    const names = fc.sample(anyName, symbols.length);
    const before = bytesOf(files);
    let refused = 0;
    for (const [n, symbol] of symbols.entries()) {
      let ranges = [];
      try {
        ranges = service.rename(symbol, names[n]);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        refused++;
        continue;
      }
      expect(bytesOf(applied(files, ranges, names[n])), `${symbol.name} to ${names[n]}`).toEqual(before);
    }
    expect(refused).toBeLessThan(Math.max(3, symbols.length / 2));
  });
});

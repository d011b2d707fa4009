import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { EditorFiles } from '../../../src/cli/lsp/editor-files.js';
import { LanguageServer } from '../../../src/cli/lsp/server.js';
import { LIMITS } from '../../../src/core/limits.js';
import { folderWith } from '../../support/command.js';

const SOURCE = 'STATUS EQU BASE+1\nPOLL: IN STATUS\n JMP POLL\n';
const range = (line, from, to) => ({ start: { line, character: from }, end: { line, character: to } });

/** A server with one open file. `on` has the handlers that it gave to its connection. */
function editing(text = SOURCE) {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => {
    vi.useRealTimers();
  });
  const root = join(folderWith({ 'p/q/machine.yaml': 'defines: BASE=0ECH', 'p/q/a.asm': '' }), 'p/q');
  const uri = pathToFileURL(join(root, 'a.asm')).href;
  const on = {};
  const sent = [];
  const register = (name) => (handler) => {
    on[name] = handler;
  };
  const connection = new Proxy(
    { sendDiagnostics: ({ diagnostics }) => sent.push(diagnostics) },
    { get: (own, name) => own[name] ?? register(name) },
  );
  new LanguageServer(connection).listen();
  on.onInitialize({ rootUri: pathToFileURL(root).href });
  on.onDidOpenTextDocument({ textDocument: { uri, languageId: 'asm', version: 1, text } });
  const at = (line, character) => ({ textDocument: { uri }, position: { line, character } });
  return { on, sent, uri, at, root };
}

test('diagnostics come after a pause in typing, and go when the file is closed', () => {
  const { on, sent, uri } = editing('POLL: NOP\n JMP POL+1\n');
  vi.advanceTimersByTime(99);
  expect(sent).toEqual([]);
  vi.advanceTimersByTime(1);
  on.onDidCloseTextDocument({ textDocument: { uri } });
  expect(sent).toMatchObject([
    [{ range: range(1, 5, 8), severity: 1, message: expect.stringContaining('POL is') }],
    [],
  ]);
});

test("hover uses the machine file's defines", () => {
  const { on, at } = editing();
  expect(on.onHover(at(1, 9))).toMatchObject({
    range: range(1, 9, 15),
    contents: { value: expect.stringContaining('STATUS = EDH') },
  });
});

test('a changed machine file is read again at the next edit', () => {
  const { on, at, uri, root } = editing();
  on.onHover(at(1, 9));
  writeFileSync(join(root, 'machine.yaml'), 'defines: BASE=10H');
  on.onDidChangeTextDocument({ textDocument: { uri, version: 2 }, contentChanges: [{ text: `${SOURCE}\n` }] });
  expect(on.onHover(at(1, 9)).contents.value).toContain('STATUS = 11H');
});

test('a source that is too large to read has one diagnostic, at its start', () => {
  const { sent } = editing(';'.repeat(LIMITS.textBytes + 1));
  vi.advanceTimersByTime(100);
  expect(sent).toMatchObject([[{ severity: 1, message: expect.stringMatching(/larger than the limit/) }]]);
  expect(sent[0][0].range.start).toEqual({ line: 0, character: 0 });
});

test('definition', () => {
  const { on, at, uri } = editing();
  expect(on.onDefinition(at(2, 5))).toEqual({ uri, range: range(1, 0, 4) });
  expect(on.onDefinition(at(2, 1))).toBeNull();
});

test.each([
  [true, [range(1, 0, 4), range(2, 5, 9)]],
  [false, [range(2, 5, 9)]],
])('references, with includeDeclaration %s', (includeDeclaration, ranges) => {
  const { on, at } = editing();
  expect(on.onReferences({ ...at(2, 5), context: { includeDeclaration } }).map(({ range }) => range)).toEqual(ranges);
});

test('rename edits each use, and refuses a name that is taken', () => {
  const { on, at, uri } = editing();
  const edits = [range(1, 0, 4), range(2, 5, 9)].map((range) => ({ range, newText: 'AGAIN' }));
  expect(on.onPrepareRename(at(2, 5))).toEqual(range(2, 5, 9));
  expect(on.onRenameRequest({ ...at(2, 5), newName: 'AGAIN' })).toEqual({ changes: { [uri]: edits } });
  expect(on.onRenameRequest({ ...at(2, 5), newName: 'STATUS' })).toBeInstanceOf(Error);
});

test("the outline and the completions have the protocol's kinds", () => {
  const { on, at } = editing();
  expect(on.onDocumentSymbol(at(0, 0))).toMatchObject([
    { name: 'STATUS', kind: 14 },
    { name: 'POLL', kind: 12 },
  ]);
  expect(on.onCompletion(at(2, 5)).find(({ label }) => label === 'POLL').kind).toBe(3);
});

const TREE = [
  'top.asm',
  'p/up.asm',
  'p/q/a.asm',
  'p/q/b.asm',
  'p/q/c.txt',
  'p/q/r/d.asm',
  'p/q/.git/e.asm',
  'p/s/f.asm',
  'p/s/t/g.asm',
];

test.each([
  ['sourcesBeside', [], ['p/q/b.asm', 'p/up.asm', 'top.asm']],
  ['sourcesAround', [], ['p/s/f.asm']],
  ['projectFiles', ['p'], ['p/q/a.asm', 'p/q/b.asm', 'p/q/r/d.asm', 'p/s/f.asm', 'p/s/t/g.asm', 'p/up.asm', 'top.asm']],
  ['projectFiles', [], ['p/q/a.asm', 'p/q/b.asm', 'p/q/r/d.asm', 'p/s/f.asm', 'p/up.asm', 'top.asm']],
])('%s, with the folders %j open', (method, roots, found) => {
  const folder = folderWith(Object.fromEntries(TREE.map((name) => [name, ''])));
  const files = new EditorFiles({ all: () => [] });
  files.roots = roots.map((root) => join(folder, root));
  expect(files[method](join(folder, 'p/q/a.asm')).sort()).toEqual(found.map((name) => join(folder, name)));
});

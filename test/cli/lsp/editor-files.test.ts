import { realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { EditorFiles } from '../../../src/cli/lsp/editor-files.js';
import { LanguageServer } from '../../../src/cli/lsp/server.js';
import { folderWith } from '../../support/command.js';

/** The project is two folders down, as the folders above a source are searched too. */
function project(files = {}) {
  const below = Object.entries(files).map(([name, text]) => [`p/q/${name}`, text]);
  const root = join(realpathSync(folderWith({ 'p/q/a.asm': '', ...Object.fromEntries(below) })), 'p/q');
  const path = (name) => join(root, name);
  return { path, uri: (name) => pathToFileURL(path(name)).href };
}

describe('the files of an editor', () => {
  const withOpen = (...uris) => new EditorFiles({ all: () => uris.map((uri) => ({ uri, getText: () => 'edited' })) });

  test('an open file is read as it is being edited, and any other from the disk', () => {
    const { path, uri } = project({ 'b.inc': 'saved' });
    const files = withOpen(uri('a.asm'));
    expect(files.read(path('a.asm'))).toEqual({ file: path('a.asm'), source: 'edited' });
    expect(files.read('b.inc', path('a.asm'))).toEqual({
      file: path('b.inc'),
      source: new TextEncoder().encode('saved'),
    });
  });

  test('an included link is the file that it leads to', () => {
    const { path } = project({ 'b.inc': '' });
    symlinkSync(path('b.inc'), path('link.inc'));
    expect(withOpen().read('link.inc', path('a.asm')).file).toBe(path('b.inc'));
  });

  test.each([
    ['.', 'this is not a file'],
    ['none.inc', 'no such file'],
  ])('to include %s is an error', (name, message) => {
    expect(() => withOpen().read(name, project().path('a.asm'))).toThrow(message);
  });

  test('a buffer with no file goes by its URI, and has no neighbours', () => {
    const files = withOpen('untitled:1');
    expect(files.uriOf('untitled:1')).toBe('untitled:1');
    expect(files.sourcesBeside('untitled:1')).toEqual([]);
    expect(files.projectFiles('untitled:1')).toEqual([]);
  });

  test('a project has its objects, its includes and unsaved files, but no packages', () => {
    const { path, uri } = project({ 'b.obj': '', 'c.inc': '', 'node_modules/d.asm': '' });
    const found = withOpen(uri('new.asm')).projectFiles(path('a.asm'));
    expect(found.sort()).toEqual(['a.asm', 'b.obj', 'c.inc', 'new.asm'].map(path));
  });

  test('a project is searched eight folders deep', () => {
    const [found, tooDeep] = ['1/2/3/4/5/6/7/8/b.asm', '1/2/3/4/5/6/7/8/9/c.asm'];
    const { path } = project({ [found]: '', [tooDeep]: '' });
    expect(withOpen().projectFiles(path('a.asm')).sort()).toEqual([found, 'a.asm'].map(path));
  });

  test('a project has at most 5,000 files', () => {
    const { path, uri } = project();
    const folder = uri('');
    const uris = Array.from({ length: 5000 }, (_, n) => `${folder}/${n}.asm`);
    expect(() => withOpen(...uris).projectFiles(path('a.asm'))).toThrow('too many files');
    expect(withOpen(...uris.slice(1)).projectFiles(path('a.asm'))).toHaveLength(5000);
  });

  test('the machine file may be above the source, and names the linked programs', () => {
    const { path } = project({ 'machine.yml': 'program: [a.asm, src/b.asm]', 'src/b.asm': '' });
    expect(withOpen().machineOf(path('src/b.asm')).linked).toEqual(['a.asm', 'src/b.asm'].map(path));
  });

  test('a faulty machine file is as none', () => {
    const { path } = project({ 'machine.yaml': 'cards: [' });
    expect(withOpen().machineOf(path('a.asm'))).toEqual({ options: {}, cards: [] });
  });
});

describe('the server', () => {
  function serving(text, files, capabilities = {}) {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => {
      vi.useRealTimers();
    });
    const { path, uri } = project(files);
    const on = {};
    const sent = [];
    const register = (name) => (handler) => {
      on[name] = handler;
    };
    const own = {
      sendDiagnostics: (params) => sent.push(params),
      listen: vi.fn(),
      client: { register: vi.fn(async () => {}) },
      workspace: { onDidChangeWorkspaceFolders: register('folders') },
    };
    new LanguageServer(new Proxy(own, { get: (_, name) => own[name] ?? register(name) })).listen();
    const started = on.onInitialize({ workspaceFolders: [{ uri: uri('..') }], capabilities });
    const textDocument = { uri: uri('a.asm'), languageId: 'asm', version: 3, text };
    on.onDidOpenTextDocument({ textDocument });
    const at = (line, character) => ({ textDocument, position: { line, character } });
    return { on, sent, path, uri, at, textDocument, started, ...own };
  }

  test('listens, and offers each of its features', () => {
    const { started, listen } = serving('', {}, { textDocument: { rename: { prepareSupport: true } } });
    expect(listen).toHaveBeenCalledOnce();
    expect(started.capabilities).toEqual({
      textDocumentSync: { openClose: true, change: 2, save: true },
      hoverProvider: true,
      completionProvider: {},
      definitionProvider: true,
      referencesProvider: true,
      renameProvider: { prepareProvider: true },
      documentSymbolProvider: true,
    });
  });

  test('offers a plain rename to a client that cannot prepare one', () => {
    expect(serving('').started.capabilities.renameProvider).toBe(true);
  });

  test('asks to be told of every file, if the client can do that', () => {
    const able = serving('', {}, { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } });
    const unable = serving('');
    for (const { on } of [able, unable]) on.onInitialized();
    expect(able.client.register.mock.calls).toMatchObject([
      [{ method: 'workspace/didChangeWatchedFiles' }, { watchers: [{ globPattern: '**/*' }] }],
    ]);
    expect(unable.client.register).not.toHaveBeenCalled();
    expect(unable.on.folders).toBeUndefined();
  });

  test('renames in the folders that are open now', () => {
    const files = { 'b.inc': 'GO: RET', '../far/away/c.asm': ' INCLUDE ../../q/b.inc\n JMP GO' };
    const { on, at, uri, started } = serving(' INCLUDE b.inc\n JMP GO', files, {
      workspace: { workspaceFolders: true },
    });
    const reachesFar = () => uri('../far/away/c.asm') in on.onRenameRequest({ ...at(1, 5), newName: 'RUN' }).changes;
    expect(started.capabilities.workspace.workspaceFolders).toEqual({ supported: true, changeNotifications: true });
    on.onInitialized();
    on.folders({ added: [], removed: [{ uri: uri('..') }] });
    expect(reachesFar()).toBe(false);
    on.folders({ added: [{ uri: uri('..') }], removed: [] });
    expect(reachesFar()).toBe(true);
  });

  test('gives the outline in the form that the client knows', () => {
    const outlineFor = (hierarchicalDocumentSymbolSupport) => {
      const { on, at } = serving(
        'GO: NOP',
        {},
        { textDocument: { documentSymbol: { hierarchicalDocumentSymbolSupport } } },
      );
      return on.onDocumentSymbol(at(0, 0));
    };
    const range = { start: { line: 0, character: 0 }, end: { line: 0, character: 2 } };
    expect(outlineFor(true)).toEqual([{ name: 'GO', kind: 12, range, selectionRange: range }]);
    expect(outlineFor(false)).toEqual([
      { name: 'GO', kind: 12, location: { uri: expect.stringMatching(/a.asm$/), range } },
    ]);
  });

  test.each([
    [{ valueSet: [21] }, 21],
    [undefined, 12],
  ])('completes a constant, for a client with the kinds %j, as kind %i', (completionItemKind, kind) => {
    const { on, at } = serving('TEN EQU 10\n JMP T', {}, { textDocument: { completion: { completionItemKind } } });
    expect(on.onCompletion(at(1, 6)).find(({ label }) => label === 'TEN').kind).toBe(kind);
  });

  test('sends nothing after it is shut down', () => {
    const { on, sent } = serving(' NOP');
    on.onShutdown();
    vi.advanceTimersByTime(1000);
    expect(sent).toEqual([]);
  });

  const includes = (name) => `PUTC: RET\n INCLUDE ${name}`;
  test.each([
    ['in the folder above', { 'main.asm': includes('inc/io.asm') }, 0],
    ['in a folder beside', { 'src/main.asm': includes('../inc/io.asm') }, 0],
    ['through another file', { 'main.asm': includes('all.inc'), 'all.inc': ' INCLUDE inc/io.asm' }, 0],
    ['of the machine file', { 'machine.yaml': 'program: a/b/c.asm', 'a/b/c.asm': includes('../../inc/io.asm') }, 0],
    ['that includes another', { 'main.asm': includes('io.asm'), 'io.asm': '' }, 1],
  ])('an included file, and a source %s that has its names', (_, files, errors) => {
    const text = 'CRLF: CALL PUTC';
    const { on, sent, uri } = serving('', { ...files, 'inc/io.asm': text });
    on.onDidOpenTextDocument({ textDocument: { uri: uri('inc/io.asm'), languageId: 'asm', version: 1, text } });
    vi.advanceTimersByTime(100);
    expect(sent.at(-1).uri).toBe(uri('inc/io.asm'));
    expect(sent.at(-1).diagnostics).toHaveLength(errors);
  });

  test('follows an external to the module that the machine file names, in any folder', () => {
    const definer = ' PUBLIC PUTC\n CSEG\nPUTC: RET';
    const files = { 'machine.yaml': 'program: [a.asm, lib/io.asm]', 'lib/io.asm': definer, 'old.asm': definer };
    const { on, at, uri } = serving(' EXTRN PUTC\n CALL PUTC', files);
    expect(on.onDefinition(at(1, 7))).toMatchObject({ uri: uri('lib/io.asm'), range: { start: { line: 2 } } });
  });

  test.each(['onDidSaveTextDocument', 'onDidChangeWatchedFiles'])('reads an included file again %s', (event) => {
    const { on, sent, path, textDocument } = serving(' INCLUDE b.inc\n JMP FAR', { 'b.inc': '' });
    vi.advanceTimersByTime(100);
    writeFileSync(path('b.inc'), 'FAR EQU 1');
    on[event]({ textDocument });
    vi.advanceTimersByTime(100);
    expect(sent).toMatchObject([
      { version: 3, diagnostics: [{ source: 'sbc80' }] },
      { version: 3, diagnostics: [] },
    ]);
  });

  test('checks once for changes that come close together', () => {
    const { on, sent } = serving(' NOP');
    vi.advanceTimersByTime(99);
    on.onDidChangeWatchedFiles();
    vi.advanceTimersByTime(1000);
    expect(sent).toHaveLength(1);
  });

  test('checks the other files again when one is closed', () => {
    const { on, sent, uri } = serving(' INCLUDE b.inc\n JMP FAR', { 'b.inc': '' });
    const textDocument = { uri: uri('b.inc'), languageId: 'asm', version: 1, text: 'FAR EQU 1' };
    on.onDidOpenTextDocument({ textDocument });
    vi.advanceTimersByTime(100);
    on.onDidCloseTextDocument({ textDocument });
    vi.advanceTimersByTime(100);
    expect(sent.at(-1)).toMatchObject({ uri: uri('a.asm'), diagnostics: [{ severity: 1 }] });
  });

  test('keeps a use on the line of the declaration, and one in its column', () => {
    const { on, at } = serving('    GO: JMP GO\n DW GO');
    const found = on.onReferences({ ...at(1, 4), context: { includeDeclaration: false } });
    expect(found.map(({ range }) => range.start.line)).toEqual([0, 1]);
  });

  test('has no answer about a file that cannot be read', () => {
    const { on, uri } = serving('');
    expect(on.onDocumentSymbol({ textDocument: { uri: uri('none.asm') } })).toBeNull();
  });
});

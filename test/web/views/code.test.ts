import { Text } from '@codemirror/state';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  all,
  attributes,
  fire,
  idle,
  key,
  named,
  one,
  press,
  submit,
  text,
  texts,
  usePage,
  wide,
} from '../../support/page.js';
import { frameWith, lab, machine, setState, show, showState, showUnbuilt } from '../../support/views.js';
import { LAMPS, LAMPS_SOURCE, projectOf, settle, textIn } from '../../support/workbench.js';

usePage();

const editor = async () => (await import('@codemirror/view')).EditorView.findFromDOM(one('.cm-editor'));

describe('the code', () => {
  test('is edited, checked for errors and listed', async () => {
    const bench = await show('CodeView');
    expect(texts('.file')).toEqual(['main.asm', 'machine.yaml', '+']);
    const view = await editor();
    view.dispatch({ changes: { from: view.state.doc.length, insert: '        JMP NOWHERE ; x\n' } });
    await idle(300);
    await idle();
    expect(textIn(bench.project.files, 'main.asm')).toBe(`${LAMPS_SOURCE}        JMP NOWHERE ; x\n`);
    expect(text('.code-actions .quiet')).toBe('Changed');
    expect(texts('.cm-lintRange-error')).toEqual(['NOWHERE']);
    expect(texts('.listing-gutter span')).toContain('0002 D3E7 10');
    await key(one('.cm-content'), 'z', { ctrlKey: true });
    await idle(300);
    expect(texts('.cm-lintRange-error')).toEqual([]);
    await key(one('.cm-content'), 'Enter', { ctrlKey: true });
    expect(bench.stale).toBe(false);
  });

  test('has breakpoints that follow their lines', async () => {
    const bench = await show('CodeView', LAMPS, 8);
    expect(text('.current-line')).toBe('OUT 0E4H');
    const view = await editor();
    view.dispatch({ changes: { from: 0, insert: '\n' }, selection: { anchor: 0 } });
    await key(one('.cm-content'), 'F9');
    expect(bench.project.breakpoints).toEqual({ 'main.asm': [1, 9] });
    expect(one('.current-line')).toBeNull();
    await key(one('.cm-content'), 'F9');
    expect(bench.project.breakpoints).toEqual({ 'main.asm': [9] });
  });

  test('is coloured', async () => {
    const source = "* old\nN EQU LOW 5\n  L1: mvi a,'x' ; why\n  JMP L1";
    await showUnbuilt('CodeView', { ...machine('board: "80/10" # mine'), 'main.asm': source });
    const tokens = () => all('[class^=token-]').map((span) => `${span.className.slice(6)} ${span.textContent}`);
    expect(tokens().join('|')).toBe(
      "comment * old|labelName N|meta EQU|meta LOW|number 5|labelName L1|keyword mvi|atom a|string 'x'|comment ; why|keyword JMP",
    );
    await press('machine.yaml');
    expect(tokens()).toEqual(['keyword board', 'string "80/10"', 'comment # mine']);
    expect(named('Rename')).toBeUndefined();
  });

  test('goes to a definition, completes a word, and finds', async () => {
    const { currentCompletions } = await import('@codemirror/autocomplete');
    await show('CodeView');
    const view = await editor();
    const inCall = LAMPS_SOURCE.indexOf('SHOW') + 2;
    view.dispatch({ selection: { anchor: inCall } });
    await key(one('.cm-content'), 'F12');
    expect(view.state.selection.main.head).toBe(LAMPS_SOURCE.indexOf('SHOW:'));
    view.dispatch({ selection: { anchor: inCall + 1 } });
    await key(one('.cm-content'), 'F1');
    expect(text('.help b')).toContain('SHOW');
    await key(one('.cm-content'), ' ', { ctrlKey: true });
    await idle(200);
    expect(currentCompletions(view.state).map(({ label }) => label)).toEqual(['SHOW']);
    await press('Find');
    expect(one('.cm-search')).not.toBeNull();
  });

  test('keeps its search keys when another file is shown', async () => {
    const bench = await showUnbuilt('CodeView');
    await press('Find');
    await idle();
    await setState(bench, { editing: { file: 'machine.yaml' } });
    expect(one('.cm-search')).toBeNull();
    await key(one('.cm-content'), 'F3');
    expect(one('.cm-search')).not.toBeNull();
  });

  test.each([
    ['typing', { changes: { from: 0, insert: ' ' } }, 1],
    ['a move of the cursor', { selection: { anchor: 1 } }, 0],
  ])('after %s, is checked again or not', async (_, change, checks) => {
    const { EditorView } = await import('@codemirror/view');
    const { errorMarks } = await import('../../../src/web/views/code/editor-errors.js');
    const bench = { project: projectOf(LAMPS), askQuietly: vi.fn(() => new Promise(() => {})) };
    const view = new EditorView({ doc: ' NOP', extensions: errorMarks(bench, 'main.asm') });
    onTestFinished(() => view.destroy());
    await idle(300);
    bench.askQuietly.mockClear();
    view.dispatch(change);
    await idle(300);
    expect(bench.askQuietly).toHaveBeenCalledTimes(checks);
  });

  test('has files that are made and renamed', async () => {
    await showUnbuilt('CodeView');
    await press('New file');
    await submit(named('Its name'), 'main');
    expect(text('.refusal')).toBe('main.asm: the project has such a file already.');
    await submit(named('Its name'), ' more ');
    await press('Rename');
    await submit(named('Its name'), 'most');
    expect(text('.file[aria-pressed=true]')).toBe('most.asm');
    expect(one('dialog')).toBeNull();
  });
});

describe('the code pane', () => {
  test.each([
    ['a lab in a wide window', lab(''), true, [], 0, true],
    ['a lab in a narrow window', lab(''), false, ['Check'], 1, false],
    ['a project with no task', LAMPS, true, ['Assemble and run'], 1, true],
  ])('for %s', async (_, files, isWide, primary, results, hasListing) => {
    wide.matches = isWide;
    await showState('CodeView', { files });
    expect(texts('.primary')).toEqual(primary);
    expect(all('.check-results')).toHaveLength(results);
    expect(one('.no-listing') === null).toBe(hasListing);
  });

  test('can hide the listing, list its keys, and run', async () => {
    const bench = await showState('CodeView');
    await press(one('[type=checkbox]'));
    await press('Assemble and run');
    await press('Keys');
    expect(bench.preferences).toEqual({ listing: false });
    expect(bench.assembleAndRun).toHaveBeenCalledOnce();
    expect(attributes('dialog', 'aria-label')).toEqual(["The editor's keys"]);
  });

  test.each([
    ['New file', 'New file', 'Create', 1],
    ['Rename', 'Rename main.asm', 'Rename', 0],
  ])('%s opens its dialog', async (name, title, action, hints) => {
    await showState('CodeView');
    await press(name);
    expect(texts('dialog h2, dialog .primary')).toEqual([title, action]);
    expect(all('dialog .quiet')).toHaveLength(hints);
  });
});

describe('the editor', () => {
  test.each([
    [1, 2, { from: 1, to: 4 }],
    [2, 5, { from: 11, to: 12 }],
    [9, 99, { from: 14, to: 14 }],
  ])('underlines the word at line %i, column %i', async (line, column, range) => {
    const { underlineOf } = await import('../../../src/web/views/code/editor-errors.js');
    expect(underlineOf(Text.of(['\tNOP ;', 'MVI A,5']), { line, column })).toEqual(range);
  });

  test('counts lines and columns from 1', async () => {
    const { positionOf } = await import('../../../src/web/views/code/editor-help.js');
    expect(positionOf('a.asm', Text.of(['ab', 'cd']), 4)).toEqual({ file: 'a.asm', line: 2, column: 2 });
  });

  test.each([
    [{ line: 2 }, 2, false],
    [{ line: 0, takesFocus: true }, 1, true],
    [{ line: 99 }, 10, false],
  ])('goes to %j', async (place, line, isFocused) => {
    await showState('CodeView', { editing: { file: 'main.asm', ...place } });
    const { state, contentDOM } = await editor();
    expect(state.selection.main.head).toBe(state.doc.line(line).from);
    expect(document.activeElement === contentDOM).toBe(isFocused);
  });

  test.each([
    ['main.asm', '\tX', '\t; X'],
    ['machine.yaml', 'X', '# X'],
  ])('in %s has its own Tab and its own comments', async (file, tabbed, commented) => {
    const bench = await showState('CodeView', { files: { [file]: 'X' }, editing: { file } });
    await key(one('.cm-content'), 'Tab');
    expect(textIn(bench.project.files, file)).toBe(tabbed);
    await key(one('.cm-content'), '/', { ctrlKey: true });
    expect(textIn(bench.project.files, file)).toBe(commented);
    expect((await editor()).state.tabSize).toBe(8);
  });

  test('keeps the undo history of a file while another is shown', async () => {
    const bench = await showState('CodeView');
    (await editor()).dispatch({ changes: { from: 0, insert: ';' } });
    await press('machine.yaml');
    await press('main.asm');
    await key(one('.cm-content'), 'z', { ctrlKey: true });
    expect(textIn(bench.project.files, 'main.asm')).toBe(LAMPS_SOURCE);
  });

  test.each([
    [{ inputType: 'insertText', data: 'X' }, 2, 'XC'],
    [{ inputType: 'insertText', data: 'X' }, 0, 'ABC'],
    [{ inputType: 'insertText', data: 'X', isComposing: true }, 2, 'ABC'],
    [{ inputType: 'insertText', data: null }, 2, 'ABC'],
    [{ inputType: 'insertFromPaste', data: 'X' }, 2, 'ABC'],
  ])('handles %j itself only over a selection (%i)', async (fields, head, contents) => {
    const bench = await showState('CodeView', { files: { 'main.asm': 'ABC' } });
    (await editor()).dispatch({ selection: { anchor: 0, head } });
    const event = await fire(one('.cm-content'), 'beforeinput', fields);
    expect(textIn(bench.project.files, 'main.asm')).toBe(contents);
    expect(event.defaultPrevented).toBe(contents === 'XC');
  });

  test('marks the first line and the last, and drops a breakpoint that is on no line', async () => {
    const project = { ...projectOf({ 'main.asm': 'A\nB\nC' }), breakpoints: { 'main.asm': [0, 1, 3, 4] } };
    const frame = frameWith({ live: {}, place: { file: 'main.asm', line: 3 } });
    const bench = await showState('CodeView', { project, frame });
    expect(text('.current-line')).toBe('C');
    (await editor()).dispatch({ selection: { anchor: 2 } });
    expect((await key(one('.cm-content'), 'F9')).defaultPrevented).toBe(true);
    expect(bench.project.breakpoints).toEqual({ 'main.asm': [1, 2, 3] });
  });

  test('wraps a task, and does not colour it', async () => {
    await showState('CodeView', { files: { 'README.md': 'NOP' }, editing: { file: 'README.md' } });
    expect(all('.cm-lineWrapping')).toHaveLength(1);
    expect(one('[class^=token-]')).toBeNull();
  });

  test('looks for errors once typing has stopped', async () => {
    const bench = await showState('CodeView');
    const ask = vi.spyOn(bench, 'askQuietly').mockResolvedValue(undefined);
    (await editor()).dispatch({ changes: { from: 0, insert: ';' } });
    await settle(299);
    expect(ask).not.toHaveBeenCalled();
    await settle(1);
    expect(ask).toHaveBeenCalledExactlyOnceWith('marks', bench.project.files, 'main.asm');
  });

  test.each([{ ctrlKey: true }, { metaKey: true }])('a click with %j goes to a definition', async (keys) => {
    const bench = await showState('CodeView');
    const ask = vi.spyOn(bench, 'askQuietly').mockResolvedValue({ file: 'main.asm', line: 7 });
    (await editor()).posAtCoords = () => 3;
    await fire(one('.cm-content'), 'mousedown', keys);
    expect(ask).toHaveBeenCalledWith('definition', bench.project.files, { file: 'main.asm', line: 1, column: 4 });
    expect(bench.editing.line).toBe(7);
  });

  test.each([
    [9, { selection: { anchor: 10 } }, true],
    [9, { selection: { anchor: 11 } }, false],
    [8, { selection: { anchor: 8 } }, true],
    [8, { selection: { anchor: 7 } }, false],
    [11, { selection: { anchor: 11 } }, true],
    [11, { selection: { anchor: 12 } }, false],
    [9, { changes: { from: 20, insert: ' ' } }, false],
  ])('a tap at %i explains the word from 8 to 11, and after %j the help stays: %s', async (offset, change, stays) => {
    // Closing a tooltip needs this method, which the tests' observer lacks.
    ResizeObserver.prototype.unobserve = () => {};
    const bench = await showState('CodeView');
    const help = { title: 'ORG', paragraphs: ['Sets the address.'], range: { column: 9, length: 3 } };
    bench.askQuietly = async (name) => (name === 'hover' ? help : undefined);
    const view = Object.assign(await editor(), { posAtCoords: () => offset });
    await fire(one('.cm-content'), 'pointerup', { pointerType: 'touch' });
    view.dispatch(change);
    expect(texts('.help *')).toEqual(stays ? ['ORG', 'Sets the address.'] : []);
  });

  test.each([
    ['m', ['MOV', 'MVI']],
    ['mov', []],
    [' ', []],
  ])('after %j is typed, offers %j', async (typed, offered) => {
    const { currentCompletions, selectedCompletion } = await import('@codemirror/autocomplete');
    const bench = await showState('CodeView', { files: { 'main.asm': '' } });
    const words = ['MOV', 'MVI', 'NOP'].map((word) => ({ text: word }));
    bench.askQuietly = async (name) => (name === 'completions' ? words : undefined);
    await fire(one('.cm-content'), 'focus');
    const view = await editor();
    view.dispatch(view.state.replaceSelection(typed), { userEvent: 'input.type' });
    await idle(200);
    expect(currentCompletions(view.state).map(({ label }) => label)).toEqual(offered);
    expect(selectedCompletion(view.state)).toBeNull();
    expect(one('.cm-search')).toBeNull();
  });
});

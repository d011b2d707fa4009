import { describe, expect, test } from 'vitest';
import { all, idle, key, named, one, press, submit, text, texts, usePage } from '../../support/page.js';
import { machine, show, showUnbuilt } from '../../support/views.js';
import { LAMPS, LAMPS_SOURCE, textIn } from '../../support/workbench.js';

usePage();

describe('the code', () => {
  const editor = async () => (await import('@codemirror/view')).EditorView.findFromDOM(one('.cm-editor'));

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

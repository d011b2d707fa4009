// The text editor, on CodeMirror.

import { defaultKeymap, history, historyKeymap, insertTab } from '@codemirror/commands';
import { indentUnit } from '@codemirror/language';
import { Compartment, EditorState } from '@codemirror/state';
import { EditorView, highlightActiveLineGutter, keymap, type ViewUpdate } from '@codemirror/view';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { isSourceName, isYamlName, kindByName } from '../../../formats/file-kind.js';
import type { EditableText } from '../../projects/editable-text.js';
import { editableText } from '../../projects/editable-text.js';
import type { Workbench } from '../../workbench.js';
import { styleNonce, type ViewProps } from '../widgets.js';
import { errorMarks } from './editor-errors.js';
import { sourceHelp } from './editor-help.js';
import { languageFor } from './editor-language.js';
import { listingGutter } from './editor-listing.js';
import { breakpointLines, debugMarks, setCurrentLine } from './editor-marks.js';

/** The editor's state, with its undo history, for as long as the file has these contents. */
const states = new WeakMap<Uint8Array, { key: string; state: EditorState }>();

/** Stands for the file until the project has loaded. A new array at each draw would ask for another draw, for ever. */
const NO_FILE = new Uint8Array();

function noteChange(
  bench: Workbench,
  file: string,
  key: string,
  encode: EditableText['encode'],
  { docChanged, state, startState }: ViewUpdate,
): void {
  const lines = breakpointLines(state);
  bench.attempt(() => {
    if (docChanged) {
      bench.writeFiles(new Map([[file, encode(state.doc.toString())]]));
    }
    states.set(bench.project.files.get(file) ?? NO_FILE, { key, state });
    if (String(lines) !== String(breakpointLines(startState)))
      bench.change({ breakpoints: { ...bench.project.breakpoints, [file]: lines } });
  });
}

function replaceSelection({ inputType, data, isComposing }: InputEvent, view: EditorView): boolean {
  if (inputType !== 'insertText' || data === null || isComposing || view.state.selection.main.empty) return false;
  view.dispatch(view.state.replaceSelection(data), { userEvent: 'input.type', scrollIntoView: true });
  return true;
}

const extras = new Compartment();

let extrasModule: typeof import('./editor-extras.js') | undefined;

/** Once the extras are loaded, every file gets them. A completion may still be running when the file changes. */
function applyExtras(bench: Workbench, view: EditorView): void {
  const isBare = (extras.get(view.state) as unknown[] | undefined)?.length === 0;
  if (isBare && extrasModule)
    view.dispatch({ effects: extras.reconfigure(extrasModule.extrasFor(bench, bench.editing.file)) });
}

function addExtras(bench: Workbench, view: EditorView, thenFind = false): Promise<unknown> {
  return bench.attempt(async () => {
    extrasModule ??= await import('./editor-extras.js');
    applyExtras(bench, view);
    if (thenFind) extrasModule.openSearchPanel(view);
  });
}

function stateFor(bench: Workbench, file: string, key: string, bytes: Uint8Array): EditorState {
  const kept = states.get(bytes);
  if (kept?.key === key) return kept.state;
  const { breakpoints } = bench.project;
  const isYaml = isYamlName(file);
  const { text, encode } = editableText(bytes);
  const extensions = [
    debugMarks(Object.hasOwn(breakpoints, file) ? breakpoints[file] : []),
    listingGutter,
    highlightActiveLineGutter(),
    extras.of([]),
    isSourceName(file) ? sourceHelp(bench, file) : [],
    kindByName(file) === 'markdown' ? EditorView.lineWrapping : [],
    history(),
    languageFor(file),
    errorMarks(bench, file),
    EditorState.tabSize.of(8),
    indentUnit.of(isYaml ? '  ' : '\t'),
    EditorView.cspNonce.of(styleNonce()),
    // When a selection is typed over, Chromium adds a style attribute, which the security policy refuses.
    EditorView.domEventHandlers({
      beforeinput: replaceSelection,
      focus: (_, view): void => {
        addExtras(bench, view);
      },
    }),
    EditorView.contentAttributes.of({ 'aria-label': `Editor for ${file}`, tabindex: '0' }),
    EditorView.updateListener.of((update) => noteChange(bench, file, key, encode, update)),
    keymap.of([
      { key: 'Mod-Enter', run: () => Boolean(bench.assembleAndRun()) },
      { key: 'Mod-Shift-Enter', run: () => Boolean(bench.check()) },
      { key: 'Mod-f', run: (view) => Boolean(addExtras(bench, view, true)) },
      ...(isYaml ? [] : [{ key: 'Tab', run: insertTab }]),
      ...defaultKeymap,
      ...historyKeymap,
    ]),
  ];
  const state = EditorState.create({ doc: text, extensions });
  states.set(bytes, { key, state });
  return state;
}

export interface EditorControls {
  find(): void;
}

export function Editor({
  bench,
  controls,
  hasListing,
}: ViewProps & { controls: { current: EditorControls | null }; hasListing: boolean }): JSX.Element {
  const parent = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const { editing, frame, project, stale, store } = bench;
  const { file } = editing;
  const bytes = project.files.get(file) ?? NO_FILE;
  const key = `${store.id} ${file}`;
  const current = frame?.live && frame.place?.file === file && !stale ? frame.place.line : undefined;

  useLayoutEffect(() => {
    view.current = new EditorView({
      parent: parent.current as HTMLElement,
      extensions: EditorView.cspNonce.of(styleNonce()),
    });
    controls.current = { find: () => view.current && addExtras(bench, view.current, true) };
    return (): void => view.current?.destroy();
  }, []);
  useLayoutEffect(() => {
    const state = stateFor(bench, file, key, bytes);
    if (state !== view.current?.state) view.current?.setState(state);
    if (view.current) applyExtras(bench, view.current);
    view.current?.dispatch({ effects: setCurrentLine.of(current) });
  }, [bench, file, key, bytes, current]);
  useLayoutEffect(() => {
    const editor = view.current;
    if (!editor || editing.line === undefined) return;
    const { from } = editor.state.doc.line(Math.min(Math.max(editing.line, 1), editor.state.doc.lines));
    editor.dispatch({
      selection: { anchor: from },
      effects: EditorView.scrollIntoView(from, { y: 'nearest', yMargin: 80 }),
    });
    if (editing.takesFocus) editor.focus();
  }, [editing]);

  return <div ref={parent} class={hasListing ? 'editor' : 'editor no-listing'} />;
}

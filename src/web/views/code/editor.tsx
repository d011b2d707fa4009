// The text editor, on CodeMirror.
import { defaultKeymap, history, historyKeymap, insertTab } from '@codemirror/commands';
import { indentUnit } from '@codemirror/language';
import { type Diagnostic, linter } from '@codemirror/lint';
import { EditorState } from '@codemirror/state';
import { EditorView, highlightActiveLineGutter, keymap, type ViewUpdate } from '@codemirror/view';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { latin1 } from '../../../core/bytes.js';
import { isYamlName } from '../../../formats/file-kind.js';
import { decodeText } from '../../../formats/text-decoding.js';
import { textBytes } from '../../projects/project.js';
import type { Workbench } from '../../workbench.js';
import { styleNonce, type ViewProps } from '../widgets.js';
import { languageFor } from './editor-language.js';
import { breakpointLines, debugMarks, setCurrentLine } from './editor-marks.js';

/** The editor's state, with its undo history, for as long as the file has these contents. */
const states = new WeakMap<Uint8Array, { key: string; state: EditorState }>();

/** Stands for the file until the project has loaded. A new array at each draw would ask for another draw, for ever. */
const NO_FILE = new Uint8Array();

async function lint(bench: Workbench, file: string, { doc }: EditorState): Promise<Diagnostic[]> {
  const { files } = bench.project;
  const found = (files.has(file) && (await bench.ask('lint', files, file))) || [];
  return found.map(({ line, column, severity, message }) => {
    const { from, to, text } = doc.line(Math.min(line, doc.lines));
    const start = Math.min(from + column - 1, to);
    return {
      from: start,
      to: Math.min(to, start + (/^\s*[^\s,;]*/.exec(text.slice(column - 1))?.[0].length ?? 0)),
      severity,
      message,
    };
  });
}

function noteChange(bench: Workbench, file: string, key: string, { docChanged, state, startState }: ViewUpdate): void {
  const lines = breakpointLines(state);
  bench.attempt(() => {
    if (docChanged) {
      bench.stale ||= bench.build.used.includes(file);
      bench.writeFiles(new Map([[file, textBytes(state.doc.toString())]]));
    }
    states.set(bench.project.files.get(file) ?? NO_FILE, { key, state });
    if (String(lines) !== String(breakpointLines(startState)))
      bench.change({ breakpoints: { ...bench.project.breakpoints, [file]: lines } });
  });
}

/** A file that no reader would take is still shown, and its build says what is wrong with it. */
function textOf(bytes: Uint8Array): string {
  try {
    return decodeText(bytes);
  } catch {
    return latin1(bytes);
  }
}

function stateFor(bench: Workbench, file: string, key: string, bytes: Uint8Array): EditorState {
  const kept = states.get(bytes);
  if (kept?.key === key) return kept.state;
  const { breakpoints } = bench.project;
  const isYaml = isYamlName(file);
  const extensions = [
    debugMarks(Object.hasOwn(breakpoints, file) ? breakpoints[file] : []),
    highlightActiveLineGutter(),
    history(),
    languageFor(file),
    linter(({ state }) => lint(bench, file, state), { delay: 300 }),
    EditorState.tabSize.of(8),
    indentUnit.of(isYaml ? '  ' : '\t'),
    EditorView.cspNonce.of(styleNonce()),
    EditorView.contentAttributes.of({ 'aria-label': `Editor for ${file}`, tabindex: '0' }),
    EditorView.updateListener.of((update) => noteChange(bench, file, key, update)),
    keymap.of([
      { key: 'Mod-Enter', run: () => Boolean(bench.assembleAndRun()) },
      ...(isYaml ? [] : [{ key: 'Tab', run: insertTab }]),
      ...defaultKeymap,
      ...historyKeymap,
    ]),
  ];
  const state = EditorState.create({ doc: textOf(bytes), extensions });
  states.set(bytes, { key, state });
  return state;
}

export function Editor({ bench }: ViewProps): JSX.Element {
  const parent = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const { editing, frame, project, stale, store } = bench;
  const { file } = editing;
  const bytes = project.files.get(file) ?? NO_FILE;
  const key = `${store.id} ${file}`;
  const current = frame?.activity === 'paused' && frame.place?.file === file && !stale ? frame.place.line : undefined;

  useLayoutEffect(() => {
    view.current = new EditorView({
      parent: parent.current as HTMLElement,
      extensions: EditorView.cspNonce.of(styleNonce()),
    });
    return (): void => view.current?.destroy();
  }, []);
  useLayoutEffect(() => {
    const state = stateFor(bench, file, key, bytes);
    if (state !== view.current?.state) view.current?.setState(state);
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
  }, [editing]);

  return <div ref={parent} class="editor" />;
}

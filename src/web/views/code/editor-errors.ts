// Underlines a file's errors, and keeps its listing up to date. The code that underlines is loaded at the first error.

import type { Diagnostic } from '@codemirror/lint';
import type { Extension, Text } from '@codemirror/state';
import { type EditorView, ViewPlugin } from '@codemirror/view';
import type { Workbench } from '../../workbench.js';
import type { Marks } from '../../worker/protocol.js';
import { setListing } from './editor-listing.js';

/** How long typing must stop before the file is checked. */
const DELAY_MS = 300;

let lint: typeof import('./editor-lint.js') | undefined;

/** The underline covers the word at the error's column. */
export function underlineOf(doc: Text, { line, column, severity, message }: Marks['diagnostics'][number]): Diagnostic {
  const { from, to, text } = doc.line(Math.min(line, doc.lines));
  const start = Math.min(from + column - 1, to);
  const word = /^\s*[^\s,;]*/.exec(text.slice(column - 1))?.[0] ?? '';
  return { from: start, to: start + word.length, severity, message };
}

async function refresh(bench: Workbench, file: string, view: EditorView): Promise<void> {
  const { doc } = view.state;
  const { diagnostics = [], listing = [] } = (await bench.askQuietly('marks', bench.project.files, file)) ?? {};
  if (diagnostics.length > 0) lint ??= await bench.attempt(() => import('./editor-lint.js'));
  if (view.state.doc !== doc) return;
  view.dispatch({ effects: setListing.of(listing) });
  const underlines = diagnostics.map((diagnostic) => underlineOf(doc, diagnostic));
  if (lint) view.dispatch(lint.setDiagnostics(view.state, underlines));
}

export function errorMarks(bench: Workbench, file: string): Extension {
  return ViewPlugin.define((view) => {
    const schedule = (): ReturnType<typeof setTimeout> => setTimeout(() => refresh(bench, file, view), DELAY_MS);
    let timer = schedule();
    return {
      update({ docChanged }): void {
        if (!docChanged) return;
        clearTimeout(timer);
        timer = schedule();
      },
      destroy: (): void => clearTimeout(timer),
    };
  });
}

// Hover and definitions in the editor. The worker's language service gives the answers.

import type { Extension, Text, Transaction } from '@codemirror/state';
import { activateHover, EditorView, hoverTooltip, keymap, type Tooltip } from '@codemirror/view';
import type { SourcePosition } from '../../../toolchain/language/names.js';
import type { Workbench } from '../../workbench.js';

function element(tag: string, text: string): HTMLElement {
  return Object.assign(document.createElement(tag), { textContent: text });
}

export function positionOf(file: string, doc: Text, offset: number): SourcePosition {
  const { number: line, from } = doc.lineAt(offset);
  return { file, line, column: offset - from + 1 };
}

/** A tap puts the cursor in the word, perhaps after its help has opened. That must not close the help. */
function leavesWord({ docChanged, selection }: Transaction, { pos, end = pos }: Tooltip): boolean {
  const cursor = selection?.main.head ?? pos;
  return docChanged || cursor < pos || cursor > end;
}

export function sourceHelp(bench: Workbench, file: string): Extension {
  const hover = async ({ state: { doc } }: EditorView, offset: number): Promise<Tooltip | null> => {
    const help = await bench.askQuietly('hover', bench.project.files, positionOf(file, doc, offset));
    if (!help) return null;
    const pos = doc.lineAt(offset).from + help.range.column - 1;
    const dom = Object.assign(document.createElement('div'), { className: 'help', role: 'status' });
    dom.append(element('b', help.title), ...help.paragraphs.map((text) => element('p', text)));
    return { pos, end: pos + help.range.length, above: true, create: () => ({ dom }) };
  };

  const goToDefinition = ({ state }: EditorView, offset: number): boolean => {
    bench
      .askQuietly('definition', bench.project.files, positionOf(file, state.doc, offset))
      .then((found) => found && bench.showLine(found));
    return true;
  };

  const explain = (view: EditorView): boolean => {
    activateHover(view, view.state.selection.main.head, 1, {
      until: ({ selection, docChanged }) => docChanged || selection !== undefined,
    });
    return true;
  };

  return [
    hoverTooltip(hover, { hideOn: leavesWord }),
    keymap.of([
      { key: 'F1', run: explain },
      { key: 'F12', run: (view) => goToDefinition(view, view.state.selection.main.head) },
    ]),
    EditorView.domEventHandlers({
      mousedown(event, view): boolean {
        const offset = event.ctrlKey || event.metaKey ? view.posAtCoords(event) : null;
        return offset !== null && goToDefinition(view, offset);
      },
      // A finger cannot hover, so a tap explains.
      pointerup(event, view): void {
        const offset = event.pointerType === 'touch' ? view.posAtCoords(event) : null;
        if (offset !== null)
          activateHover(view, offset, 1, {
            until: ({ docChanged, selection }) => docChanged || Math.abs((selection?.main.head ?? offset) - offset) > 1,
          });
      },
    }),
  ];
}

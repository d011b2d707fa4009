// Breakpoints and the current line in the editor.
import { type EditorState, type Extension, RangeSet, StateEffect, StateField } from '@codemirror/state';
import {
  Decoration,
  type DecorationSet,
  EditorView,
  GutterMarker,
  gutter,
  keymap,
  lineNumbers,
} from '@codemirror/view';

class Dot extends GutterMarker {
  override elementClass = 'breakpoint';
}

const DOT = new Dot();
const toggle = StateEffect.define<number>();
export const setCurrentLine = StateEffect.define<number | undefined>();

const breakpoints = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty,
  update(before, { changes, effects, state }) {
    const lines = new Set(linesOf(before.map(changes), state));
    for (const effect of effects) if (effect.is(toggle) && !lines.delete(effect.value)) lines.add(effect.value);
    return dotsOn([...lines], state);
  },
});

const currentLine = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(before, { changes, effects, state }) {
    const effect = effects.find((candidate) => candidate.is(setCurrentLine));
    if (!effect) return before.map(changes);
    const line = effect.value;
    return line !== undefined && line <= state.doc.lines
      ? Decoration.set(Decoration.line({ class: 'current-line' }).range(state.doc.line(line).from))
      : Decoration.none;
  },
  provide: (field) => EditorView.decorations.from(field),
});

function dotsOn(lines: readonly number[], { doc }: EditorState): RangeSet<GutterMarker> {
  return RangeSet.of(
    lines.filter((line) => line >= 1 && line <= doc.lines).map((line) => DOT.range(doc.line(line).from)),
    true,
  );
}

function linesOf(dots: RangeSet<GutterMarker>, { doc }: EditorState): number[] {
  const lines: number[] = [];
  dots.between(0, doc.length, (from) => {
    lines.push(doc.lineAt(from).number);
  });
  return lines;
}

export function breakpointLines(state: EditorState): number[] {
  return linesOf(state.field(breakpoints), state);
}

function toggleAt(view: EditorView, position: number): boolean {
  view.dispatch({ effects: toggle.of(view.state.doc.lineAt(position).number) });
  return true;
}

export function debugMarks(initial: readonly number[]): Extension {
  const domEventHandlers = {
    mousedown: (view: EditorView, { from }: { from: number }): boolean => toggleAt(view, from),
  };
  return [
    breakpoints.init((state) => dotsOn(initial, state)),
    currentLine,
    gutter({
      class: 'breakpoint-gutter',
      markers: ({ state }) => state.field(breakpoints),
      renderEmptyElements: true,
      domEventHandlers,
    }),
    lineNumbers({ domEventHandlers }),
    keymap.of([{ key: 'F9', run: (view) => toggleAt(view, view.state.selection.main.head) }]),
  ];
}

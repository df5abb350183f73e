// Breakpoints, set by a click on a line's number or by F9. They move with their lines.

import { RangeSet, StateEffect, StateField, type EditorState } from "@codemirror/state";
import { GutterMarker, gutterLineClass, keymap, lineNumbers } from "@codemirror/view";
import type { EditorView } from "@codemirror/view";

const marker = new (class extends GutterMarker {
  override elementClass = "breakpoint";
})();

const toggleLine = StateEffect.define<number>();

function linesOf(markers: RangeSet<GutterMarker>, state: EditorState): Set<number> {
  const lines = new Set<number>();
  markers.between(0, state.doc.length, (from) => {
    lines.add(state.doc.lineAt(from).number);
  });
  return lines;
}

const field = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty as RangeSet<GutterMarker>,
  update(markers, { changes, effects, state }) {
    const lines = linesOf(markers.map(changes), state);
    for (const effect of effects) {
      if (effect.is(toggleLine) && !lines.delete(effect.value)) lines.add(effect.value);
    }
    return RangeSet.of(
      [...lines].map((line) => marker.range(state.doc.line(line).from)),
      true,
    );
  },
  provide: (self) => gutterLineClass.from(self),
});

function toggle(view: EditorView, offset: number): boolean {
  view.dispatch({ effects: toggleLine.of(view.state.doc.lineAt(offset).number) });
  return true;
}

export function breakpointLines(state: EditorState): number[] {
  return [...linesOf(state.field(field), state)];
}

export const breakpoints = [
  field,
  lineNumbers({ domEventHandlers: { mousedown: (view, line) => toggle(view, line.from) } }),
  keymap.of([{ key: "F9", run: (view) => toggle(view, view.state.selection.main.head) }]),
];

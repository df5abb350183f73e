// How far the run has come: a sign beside each line run, and the next and selected lines lit.

import { RangeSet, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, EditorView, GutterMarker, gutter } from "@codemirror/view";

type Mark = "Done" | "Skipped" | "Failed";

export interface Progress {
  marks: [line: number, mark: Mark][];
  next?: number;
  selected?: number;
}

class Sign extends GutterMarker {
  constructor(
    override readonly elementClass: string,
    private readonly glyph: string,
    private readonly meaning: string,
  ) {
    super();
  }

  override toDOM(): Node {
    const sign = document.createElement("span");
    sign.textContent = this.glyph;
    sign.title = this.meaning;
    return sign;
  }
}

const SIGNS = {
  Done: new Sign("sign-done", "✓", "Done"),
  Skipped: new Sign("sign-skipped", "–", "Skipped: this role cannot show it"),
  Failed: new Sign("sign-failed", "✕", "Failed"),
  Next: new Sign("sign-next", "▸", "The next step"),
};

function draw({ marks, next, selected }: Progress, doc: Text) {
  const signs = new Map<number, Sign>(marks.map(([line, mark]) => [line, SIGNS[mark]]));
  const lit = new Map<number, string>();
  if (next !== undefined) {
    signs.set(next, SIGNS.Next);
    lit.set(next, "line-next");
  }
  if (selected !== undefined) lit.set(selected, "line-selected");
  for (const [line, mark] of marks) if (mark === "Failed") lit.set(line, "line-failed");

  const placed = <T>(lines: Map<number, T>) =>
    [...lines]
      .filter(([line]) => line >= 1 && line <= doc.lines)
      .map(([line, value]) => ({ from: doc.line(line).from, value }));
  return {
    signs: RangeSet.of<GutterMarker>(
      placed(signs).map(({ from, value }) => value.range(from)),
      true,
    ),
    lines: Decoration.set(
      placed(lit).map(({ from, value }) => Decoration.line({ class: value }).range(from)),
      true,
    ),
  };
}

export const setProgress = StateEffect.define<Progress>();

const field = StateField.define<ReturnType<typeof draw>>({
  create: ({ doc }) => draw({ marks: [] }, doc),
  update(drawn, { effects, docChanged, newDoc }) {
    for (const effect of effects) if (effect.is(setProgress)) return draw(effect.value, newDoc);
    return docChanged ? draw({ marks: [] }, newDoc) : drawn;
  },
  provide: (self) => EditorView.decorations.from(self, ({ lines }) => lines),
});

export const progress = [field, gutter({ class: "signs", markers: (view) => view.state.field(field).signs })];

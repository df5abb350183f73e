// The script editor as the page's Rust code sees it. Lines and columns count from 1.

import { acceptCompletion, autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { EditorView, keymap, type ViewUpdate } from "@codemirror/view";

import { breakpointLines, breakpoints } from "./breakpoints";
import { completionSource, offsetOf, toDiagnostic } from "./engine";
import type { Completions, Problem } from "./engine";
import { progress, setProgress, type Progress } from "./progress";
import { cardSyntax } from "./syntax";

export class Editor {
  readonly #view: EditorView;
  #revealed: number | undefined;

  constructor(
    parent: HTMLElement,
    text: string,
    onEdit: (text: string) => void,
    onLine: (line: number) => void,
    onBreakpoints: (lines: Uint32Array) => void,
    complete: (before: string) => Promise<Completions | undefined>,
  ) {
    const report = ({ state, startState, docChanged, selectionSet }: ViewUpdate) => {
      if (docChanged) onEdit(state.doc.toString());
      else if (selectionSet) onLine(state.doc.lineAt(state.selection.main.head).number);
      const lines = breakpointLines(state);
      if (lines.join() !== breakpointLines(startState).join()) {
        onBreakpoints(Uint32Array.from(lines));
      }
    };
    this.#view = new EditorView({
      parent,
      doc: text,
      extensions: [
        progress,
        breakpoints,
        cardSyntax,
        history(),
        bracketMatching(),
        autocompletion({ override: [completionSource(complete)], icons: false }),
        keymap.of([
          { key: "Tab", run: acceptCompletion },
          // Mod-Enter is the page's key for Run.
          ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"),
          ...historyKeymap,
        ]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "Script", tabindex: "0" }),
        EditorView.updateListener.of(report),
      ],
    });
  }

  /** Replaces the text, as one step that can be undone. */
  replaceText(text: string): void {
    const [old, now] = [this.#view.state.doc.toString(), this.#view.state.toText(text).toString()];
    if (old === now) return;
    // Only what differs is replaced, so that the caret and the breakpoints keep their places.
    const shorter = Math.min(old.length, now.length);
    let [from, tail] = [0, 0];
    while (from < shorter && old[from] === now[from]) from++;
    while (tail < shorter - from && old.at(-1 - tail) === now.at(-1 - tail)) tail++;
    this.#view.dispatch({
      changes: { from, to: old.length - tail, insert: now.slice(from, now.length - tail) },
      annotations: isolateHistory.of("full"),
    });
  }

  showProblems(problems: Problem[]): void {
    const { state } = this.#view;
    const placed = problems.filter(({ line }) => line > 0);
    const diagnostics = placed.map((problem) => toDiagnostic(state.doc, problem));
    // The list of errors takes its room from the editor, and must not cover the caret.
    this.#view.dispatch(setDiagnostics(state, diagnostics), { scrollIntoView: this.#view.hasFocus });
  }

  showProgress(now: Progress): void {
    this.#view.dispatch({ effects: setProgress.of(now) });
    const line = now.selected ?? now.next;
    // The text must not slide away from someone who is typing in it.
    const isTyping = this.#view.hasFocus && now.selected === undefined;
    if (line !== undefined && line !== this.#revealed && !isTyping) this.#reveal(line);
    this.#revealed = line;
  }

  /** Puts the caret at a place. */
  goTo(line: number, column: number): void {
    const anchor = offsetOf(this.#view.state.doc, line, column);
    this.#view.dispatch({ selection: { anchor }, scrollIntoView: true });
    this.#view.focus();
  }

  destroy(): void {
    this.#view.destroy();
  }

  /** Scrolls the editor alone, where `scrollIntoView` would move the whole page too. */
  #reveal(line: number): void {
    this.#view.requestMeasure({
      read: (view) => {
        const { top, bottom } = view.lineBlockAt(offsetOf(view.state.doc, line, 1));
        const { scrollTop, clientHeight } = view.scrollDOM;
        const isInView = top >= scrollTop && bottom + 2 * view.defaultLineHeight <= scrollTop + clientHeight;
        return isInView ? scrollTop : top - clientHeight / 3;
      },
      write: (top, view) => {
        view.scrollDOM.scrollTop = top;
      },
    });
  }
}

// Turns the engine's errors and completions (see crates/view) into CodeMirror's.

import type { CompletionSource } from "@codemirror/autocomplete";
import type { Diagnostic } from "@codemirror/lint";
import type { Text } from "@codemirror/state";

export interface Problem {
  line: number;
  column: number;
  length: number;
  message: string;
  suggestion?: string;
}

export interface Completions {
  replace: number;
  choices: { text: string; help: string }[];
}

/** The nearest offset to a place. The engine counts characters, and CodeMirror UTF-16 units. */
export function offsetOf(doc: Text, line: number, column: number): number {
  const { from, text } = doc.line(Math.min(Math.max(line, 1), doc.lines));
  const before = Array.from(text).slice(0, Math.max(column - 1, 0));
  return from + before.join("").length;
}

export function toDiagnostic(doc: Text, problem: Problem): Diagnostic {
  const { line, column, length, message, suggestion } = problem;
  return {
    from: offsetOf(doc, line, column),
    to: offsetOf(doc, line, column + length),
    severity: "error",
    message: suggestion === undefined ? message : `${message}\n${suggestion}`,
  };
}

export function completionSource(complete: (before: string) => Promise<Completions | undefined>): CompletionSource {
  return async (context) => {
    if (!context.explicit && !context.matchBefore(/[\w.=-]$/)) return null;
    const before = context.state.sliceDoc(0, context.pos);
    const found = await complete(before);
    if (!found) return null;
    const line = context.state.doc.lineAt(context.pos);
    const column = Array.from(before.slice(line.from)).length + 1;
    const from = offsetOf(context.state.doc, line.number, column - found.replace);
    // After a whole word, Enter must begin a new line and not choose from a list.
    const typed = before.slice(from).toLowerCase();
    if (!context.explicit && found.choices.some(({ text }) => text.toLowerCase() === typed)) return null;
    return { from, options: found.choices.map(({ text, help }) => ({ label: text, detail: help })) };
  };
}

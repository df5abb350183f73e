// Highlighting by the shape and place of a token, so that a new protocol needs no change here.

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { StringStream } from "@codemirror/language";
import { tags } from "@lezer/highlight";

/** What the next word on the line is. */
interface Place {
  next: "statement" | "receiver" | "message" | "command" | "value" | "argument";
  /** The statement began with a keyword, so an arrow in it carries no message. */
  hasKeyword?: boolean;
}

const WORD = /^[\w$?](?:[\w.$/]|-(?!>))*/;

function wordStyle(word: string, stream: StringStream, place: Place): string | null {
  const here = place.next;
  place.next = "argument";
  if (/^[$?]/.test(word)) return "variableName";
  if (here === "receiver") {
    if (!place.hasKeyword) place.next = "message";
    return "className";
  }
  if (/^(\d|x\d+$)/i.test(word)) {
    if (here === "message") place.next = here;
    return "number";
  }
  if (here === "value") return "number";
  if (here === "message") return "typeName";
  if (here === "command") return "labelName";
  const isPoint = Boolean(stream.match(/^\s*(->|:)/, false));
  if (here === "statement") place.hasKeyword = !isPoint;
  if (isPoint) return "className";
  if (here === "statement") return "keyword";
  return stream.peek() === "=" ? "propertyName" : null;
}

function token(stream: StringStream, place: Place): string | null {
  if (stream.sol()) place.next = "statement";
  if (stream.eatSpace()) return null;
  if (stream.match(/^#.*/)) return "comment";
  if (stream.match(/^"(?:[^"\\]|\\.)*"?/)) return "string";
  if (stream.match(WORD)) return wordStyle(stream.current(), stream, place);
  if (stream.match("->")) place.next = "receiver";
  else if (stream.eat(":")) place.next = "command";
  else if (stream.eat("=")) place.next = "value";
  else if (stream.eat(/[{}]/)) place.next = "statement";
  else stream.next();
  return null;
}

export const cardSyntax = [
  StreamLanguage.define<Place>({
    startState: () => ({ next: "statement" }),
    token,
    languageData: { commentTokens: { line: "#" } },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.comment, class: "token-comment" },
      { tag: tags.string, class: "token-string" },
      { tag: tags.keyword, class: "token-keyword" },
      { tag: tags.className, class: "token-point" },
      { tag: tags.typeName, class: "token-message" },
      { tag: tags.labelName, class: "token-command" },
      { tag: tags.propertyName, class: "token-field" },
      { tag: [tags.number, tags.variableName], class: "token-value" },
    ]),
  ),
];

// Highlighting and indentation.
import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";
import { SLOT_LABEL } from "./blocks.js";
import { WORD } from "./forms.js";

export const KEYWORDS = ["def", "fn", "let", "if", "do", "and", "or", "import"];
const NUMBER = /^(?:[-+]?\.?\d.*|true|false|pi|[a-g][sf]?\d)$/;

interface State {
  inString: boolean;
  atHead: boolean;
  /** For each open bracket, the column of a new line inside it. */
  indents: number[];
}

function readToken(stream: StringStream, state: State): string | null {
  if (!state.inString && stream.eatSpace()) return null;
  const atHead = state.atHead;
  state.atHead = false;
  if (state.inString || stream.match(/^#?"/)) {
    stream.match(/^(?:[^"\\]|\\.?)*/);
    state.inString = !stream.eat('"');
    return "string";
  }
  if (stream.match(/^;.*/)) return SLOT_LABEL.test(stream.current()) ? "labelName" : "comment";
  if (stream.eat(/[([{]/)) {
    state.atHead = stream.current() === "(";
    state.indents.push(stream.column() + (state.atHead ? 2 : 1));
    return "bracket";
  }
  if (stream.eat(/[)\]}]/)) {
    state.indents.pop();
    return "bracket";
  }
  if (!stream.match(WORD)) stream.next();
  if (NUMBER.test(stream.current())) return "number";
  return !atHead ? null : KEYWORDS.includes(stream.current()) ? "keyword" : "variableName.function";
}

export const language: Extension = [
  StreamLanguage.define<State>({
    startState: () => ({ inString: false, atHead: false, indents: [] }),
    token: readToken,
    indent: ({ indents }) => indents.at(-1) ?? 0,
    languageData: {
      commentTokens: { line: ";" },
      closeBrackets: { brackets: ["(", "[", "{", '"'] },
      wordChars: "->",
    },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.comment, class: "token-comment" },
      { tag: tags.labelName, class: "token-slot" },
      { tag: tags.bracket, class: "token-bracket" },
      { tag: tags.keyword, class: "token-keyword" },
      { tag: tags.function(tags.variableName), class: "token-call" },
      { tag: tags.number, class: "token-number" },
      { tag: tags.string, class: "token-string" },
    ]),
  ),
];

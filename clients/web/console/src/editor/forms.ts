// Finds where the forms of a piece lie, however unfinished it is. What they mean is the daemon's affair.

export interface Span {
  from: number;
  to: number;
}

export interface Form extends Span {
  /** A word, a string with its quotes, or an opening bracket. */
  text: string;
  children: Form[];
}

// The daemon takes a word processor's curly quotes too.
export const WORD = /[^\s()[\]{}";\u201c\u201d]+/;
const STRING = /#?"(?:[^"\\]|\\[^])*"?|#?[\u201c\u201d][^"\u201c\u201d]*.?/;
const TOKEN = new RegExp(`;.*|${STRING.source}|[()[\\]{}]|${WORD.source}`, "g");

export const opens = (text: string): boolean => /^[([{]$/.test(text);
const closes = (text: string): boolean => /^[)\]}]$/.test(text);

/** Adds the forms that start in a stretch of text to `forms`, and gives one that is never closed. */
function readInto(forms: Form[], text: string, { from, to }: Span): Form | undefined {
  const open: Form[] = [];
  for (const { 0: token, index } of text.slice(from, to).matchAll(TOKEN)) {
    if (token.startsWith(";")) continue;
    const form = { from: from + index, to: from + index + token.length, text: token, children: [] };
    // A closing bracket too many stays with the form before it, so that playing that form shows the mistake.
    const closed = closes(token) ? (open.pop() ?? forms.at(-1)) : undefined;
    if (closed) closed.to = form.to;
    else (open.at(-1)?.children ?? forms).push(form);
    if (opens(token)) open.push(form);
  }
  for (const form of open) form.to = to;
  return open[0];
}

/** The forms at the top. One that is never closed ends where the next line starts with a bracket or a comment. */
export function readForms(text: string): Form[] {
  const forms: Form[] = [];
  for (let from = 0; ;) {
    const unclosed = readInto(forms, text, { from, to: text.length });
    const length = unclosed ? text.slice(unclosed.from).search(/\n[(;]/) : -1;
    if (!unclosed || length < 0) return forms;
    forms.pop();
    from = unclosed.from + length;
    readInto(forms, text, { from: unclosed.from, to: from });
  }
}

/** The forms around a position, outermost first. */
export function formsAround(forms: Form[], position: number): Form[] {
  const path: Form[] = [];
  for (let level = forms; ;) {
    const form = level.findLast(({ from, to }) => from <= position && position <= to);
    if (!form) return path;
    path.push(form);
    level = form.children;
  }
}

export function headOf(form: Form): string | undefined {
  return form.text === "(" ? form.children[0]?.text : undefined;
}

/** The name that a `def` gives. */
export function nameDefinedBy(form: Form): string | undefined {
  const name = headOf(form) === "def" ? form.children[1] : undefined;
  return name && (headOf(name) ?? name.text);
}

/** NaN unless it is a number written out. */
export function numberIn(form: Form): number {
  const [above, below = 1] = form.text.split("/").map(Number);
  return above / below;
}

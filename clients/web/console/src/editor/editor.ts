import { acceptCompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, forEachDiagnostic, setDiagnostics } from "@codemirror/lint";
import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { say } from "../dom.js";
import { Piece } from "./blocks.js";
import { type Form, type Span, formsAround, headOf } from "./forms.js";
import { language } from "./language.js";
import { SentTexts } from "./sent.js";

const STORED = "runnel-piece";

/** Spans that all have one class, and move with the text. */
class Highlight {
  private readonly effect = StateEffect.define<Span[]>();
  readonly field: Extension;

  constructor(className: string) {
    const mark = Decoration.mark({ class: className });
    this.field = StateField.define<DecorationSet>({
      create: () => Decoration.none,
      update: (marks, { effects, changes }) => {
        const spans = effects.find((effect) => effect.is(this.effect))?.value as Span[] | undefined;
        return spans
          ? Decoration.set(
              spans.map(({ from, to }) => mark.range(from, to)),
              true,
            )
          : marks.map(changes);
      },
      provide: (field) => EditorView.decorations.from(field),
    });
  }

  show(view: EditorView, spans: Span[]): void {
    view.dispatch({ effects: this.effect.of(spans) });
  }
}

/** The text of the piece, which is kept in the browser as it is typed. */
export class Editor {
  readonly sent = new SentTexts();
  piece: Piece;

  private readonly view: EditorView;
  private readonly steps = new Highlight("step");
  private readonly flashes = new Highlight("sent");
  private readonly listeners: (() => void)[] = [];

  constructor(parent: HTMLElement, firstText: string, extension: Extension) {
    this.view = new EditorView({
      parent,
      // The tab's own copy comes first, so that two tabs do not trade pieces on a reload.
      doc: sessionStorage.getItem(STORED) ?? localStorage.getItem(STORED) ?? firstText,
      extensions: [
        extension,
        language,
        lineNumbers(),
        history(),
        bracketMatching(),
        closeBrackets(),
        keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, { key: "Tab", run: acceptCompletion }]),
        this.steps.field,
        this.flashes.field,
        EditorView.lineWrapping,
        EditorView.darkTheme.of(true),
        EditorView.contentAttributes.of({ "aria-label": "The piece" }),
        EditorView.updateListener.of(({ docChanged, selectionSet, changes, state }) => {
          if (docChanged) this.sent.follow(changes.desc);
          if (docChanged) this.keep(state.doc.toString());
          if (docChanged || selectionSet) for (const listener of this.listeners) listener();
        }),
      ],
    });
    this.piece = new Piece(this.view.state.doc.toString());
    this.view.focus();
  }

  get cursor(): number {
    return this.view.state.selection.main.head;
  }

  /** Calls `listener` now, and whenever the text or the cursor has changed. */
  onMove(listener: () => void): void {
    this.listeners.push(listener);
    listener();
  }

  formsAtCursor(): Form[] {
    return formsAround(this.piece.forms, this.cursor);
  }

  /** The innermost call of `name` that the cursor is in. */
  callAtCursor(name: string): Form | undefined {
    return this.formsAtCursor().findLast((form) => headOf(form) === name);
  }

  textOf({ from, to }: Span): string {
    return this.piece.text.slice(from, to);
  }

  /** Leaves the cursor `cursor` characters into the new text. */
  replace({ from, to }: Span, insert: string, cursor = 1): void {
    this.view.dispatch({ changes: { from, to, insert }, selection: { anchor: from + cursor }, scrollIntoView: true });
  }

  /** Adds a block of its own at the end, with the cursor just inside `inner`, which is a part of it. */
  append(block: string, inner: string): void {
    const end = this.piece.text.length;
    const insert = `${this.piece.text.trim() ? "\n" : ""}${/[^\n]$/.test(this.piece.text) ? "\n" : ""}${block}\n`;
    this.replace({ from: end, to: end }, insert, insert.indexOf(inner) + 1);
    this.view.focus();
  }

  /** One undo brings back what was there. */
  load(insert: string): void {
    const changes = { from: 0, to: this.piece.text.length, insert };
    this.view.dispatch({
      changes,
      selection: { anchor: 0 },
      scrollIntoView: true,
      annotations: isolateHistory.of("full"),
    });
    this.clearUnderlines();
    this.view.focus();
  }

  select({ from, to }: Span): void {
    this.view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.view.focus();
  }

  light(spans: Span[]): void {
    this.steps.show(this.view, spans);
  }

  flash(spans: Span[]): void {
    this.flashes.show(this.view, spans);
    setTimeout(() => this.flashes.show(this.view, []), 180);
  }

  /** Gives the number of its line. */
  underline(span: Span, message: string, severity: "error" | "warning"): number {
    const all: Diagnostic[] = [{ from: span.from, to: span.to, message, severity }];
    forEachDiagnostic(this.view.state, (other, from, to) => from !== span.from && all.push({ ...other, from, to }));
    this.view.dispatch(setDiagnostics(this.view.state, all));
    return this.view.state.doc.lineAt(span.from).number;
  }

  clearUnderlines(): void {
    this.view.dispatch(setDiagnostics(this.view.state, []));
  }

  private keep(text: string): void {
    this.piece = new Piece(text);
    try {
      for (const storage of [sessionStorage, localStorage]) storage.setItem(STORED, text);
    } catch {
      say("the browser has no room to keep this piece; copy it to a file before reloading", "warning");
    }
  }
}

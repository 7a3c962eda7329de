// The daemon names places in the text as it was sent. This finds them in the text as it is now.
import { ChangeSet, type ChangeDesc } from "@codemirror/state";
import type { Place } from "../daemon.js";
import type { Excerpt } from "./blocks.js";
import { type Span, WORD } from "./forms.js";

const KEPT = 64;
const CULPRIT = new RegExp(`^(?:#?"[^"\\n]*"?|\\(?${WORD.source}|.)`);
const STEP = /^[^\s[\]<>{}(),|*/!@?"]+/;

function nameOf(text: string): string {
  let hash = 0;
  for (let index = 0; index < text.length; index++) hash = (Math.imul(hash, 31) + text.charCodeAt(index)) >>> 0;
  return `console-${hash.toString(36)}`;
}

class Sending {
  private readonly lineStarts: number[];

  constructor(
    readonly excerpt: Excerpt,
    public changes: ChangeDesc,
  ) {
    this.lineStarts = [0, ...[...excerpt.text.matchAll(/\n/g)].map(({ index }) => index + 1)];
  }

  /** The daemon's columns count whole characters, some of which are two of JavaScript's. */
  offsetOf({ line = 1, column = 1 }: Place): number {
    const { text } = this.excerpt;
    let offset = this.lineStarts[line - 1] ?? text.length;
    for (let passed = 1; passed < column; passed++) offset += (text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
    return Math.min(offset, text.length);
  }

  /** Where what `pattern` matches at an offset is now; nothing if it has been deleted. */
  spanNow(offset: number, pattern: RegExp): Span | undefined {
    const { text, block, placed } = this.excerpt;
    const length = pattern.exec(text.slice(offset, offset + 200))?.[0].length ?? 0;
    const then = offset >= placed ? offset - placed + block.from : offset;
    if (then + length > this.changes.length) return undefined;
    const span = { from: this.changes.mapPos(then, 1), to: this.changes.mapPos(then + length, -1) };
    return span.from < span.to ? span : undefined;
  }
}

export class SentTexts {
  private readonly sendings = new Map<string, Sending>(); // the one used longest ago first

  /** Gives the name to send it under, which depends only on the text, and so holds after a reload. */
  add(excerpt: Excerpt, pieceLength: number): string {
    const name = nameOf(excerpt.text);
    this.sendings.delete(name);
    this.sendings.set(name, new Sending(excerpt, ChangeSet.empty(pieceLength)));
    if (this.sendings.size > KEPT) this.sendings.delete([...this.sendings.keys()][0]);
    return name;
  }

  follow(changes: ChangeDesc): void {
    for (const sending of this.sendings.values()) sending.changes = sending.changes.composeDesc(changes);
  }

  /** Where the block that was sent under a name begins now. */
  blockStart(name: string): number | undefined {
    const sending = this.use(name);
    return sending?.changes.mapPos(sending.excerpt.block.from, 1);
  }

  /** The word, string or head of a call at a place. */
  spanAt(place: Place): Span | undefined {
    const sending = this.use(place.source);
    return place.line ? sending?.spanNow(sending.offsetOf(place), CULPRIT) : undefined;
  }

  /** The step that lies `bytes` into the mini-notation at a place, if that is written out there. */
  stepAt(place: Place, bytes: number): Span | undefined {
    const sending = this.use(place.source);
    if (!sending) return undefined;
    const start = sending.offsetOf(place);
    const [, opening, notation] = /^(#"|\(\s*mini\s+")([^"\\]*)/.exec(sending.excerpt.text.slice(start)) ?? [];
    if (!opening) return undefined;
    const before = new TextDecoder().decode(new TextEncoder().encode(notation).subarray(0, bytes));
    return before.length < notation.length ? sending.spanNow(start + opening.length + before.length, STEP) : undefined;
  }

  private use(name = ""): Sending | undefined {
    const sending = this.sendings.get(name);
    if (sending && this.sendings.delete(name)) this.sendings.set(name, sending);
    return sending;
  }
}

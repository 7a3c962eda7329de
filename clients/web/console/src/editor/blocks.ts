// What is sent when a block is played: the block, and every definition in the text.
import { type Form, type Span, headOf, readForms } from "./forms.js";

export interface Block extends Span {
  slot: string;
  labelled: boolean;
}

/** A text for the daemon. It has the piece's lines and columns, but for a block that was moved to its end. */
export interface Excerpt {
  text: string;
  block: Block;
  /** Where the block is in `text`. */
  placed: number;
}

export const SLOT_LABEL = /;+[ \t]*@(\S+)/;

const defines = (form: Form): boolean => ["def", "import"].includes(headOf(form) ?? "");

export class Piece {
  readonly forms: Form[];
  readonly blocks: Block[];

  constructor(readonly text: string) {
    this.forms = readForms(text);
    this.blocks = this.forms.flatMap((form, index) => {
      const label = SLOT_LABEL.exec(text.slice(this.forms[index - 1]?.to ?? 0, form.from))?.[1];
      return defines(form) ? [] : [{ from: form.from, to: form.to, slot: label ?? "main", labelled: !!label }];
    });
  }

  /** The block at a position, or the one that its line or comment belongs to. None in a definition. */
  blockAt(position: number): Block | undefined {
    const before = this.forms.findLast(({ from }) => from <= position);
    const lineEnd = (this.text + "\n").indexOf("\n", position);
    const inComment = /\n[ \t]*;/.test(this.text.slice(before?.to ?? 0, lineEnd));
    const inside = before && position <= before.to;
    const form = inside || (before && !inComment) ? before : (this.forms.find(({ from }) => from > position) ?? before);
    return this.blocks.find(({ from }) => from === form?.from);
  }

  excerpt(block: Block): Excerpt {
    const keepsPlace = !this.forms.some((form) => defines(form) && form.from > block.from);
    let text = "";
    for (const form of this.forms) {
      if (!defines(form) && !(keepsPlace && form.from === block.from)) continue;
      text += this.text.slice(text.length, form.from).replace(/[^\n]/g, " ") + this.text.slice(form.from, form.to);
    }
    if (keepsPlace) return { text, block, placed: block.from };
    return { text: `${text}\n${this.text.slice(block.from, block.to)}`, block, placed: text.length + 1 };
  }

  /** The last block of each slot; or, if no slot is named, the text just as a file would be played. */
  all(): Excerpt[] {
    const last = [...new Map(this.blocks.map((block) => [block.slot, block])).values()];
    const asFile = !this.blocks.some(({ labelled }) => labelled) && last[0]?.to === this.forms.at(-1)?.to;
    return last.map((block) => (asFile ? { text: this.text, block, placed: block.from } : this.excerpt(block)));
  }
}

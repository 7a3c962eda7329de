// From the editor to the daemon, and its complaints and sounding steps back into the text.
import { ServerError } from "../../../js/src/errors.js";
import { type Place, type Step, client, clock, request } from "./daemon.js";
import { say } from "./dom.js";
import type { Excerpt } from "./editor/blocks.js";
import type { Editor } from "./editor/editor.js";

const SHORTEST_LIGHT = 0.07; // seconds
const LIT_SHARE = 0.85; // of a step, so that one which repeats is seen to

export class Player {
  private readonly sources = new Map<string, string>(); // by slot: what was last sent there
  private steps: (Step & { until: number })[] = [];
  private lit = "";

  constructor(
    private readonly editor: Editor,
    private readonly isPlaying: (slot: string) => boolean,
  ) {
    // What was playing before a reload lights up again, if its text is unchanged.
    const { piece, sent } = editor;
    for (const excerpt of [...piece.blocks.slice(-32).map((block) => piece.excerpt(block)), ...piece.all()]) {
      this.sources.set(excerpt.block.slot, sent.add(excerpt, piece.text.length));
    }
  }

  /** In a definition, it plays again what is sounding, so that the change is heard. */
  playBlock(): void {
    const { piece, cursor, sent } = this.editor;
    const here = piece.blockAt(cursor);
    const sounding = [...this.sources].flatMap(([slot, source]) => {
      const start = this.isPlaying(slot) ? sent.blockStart(source) : undefined;
      const block = start === undefined ? undefined : piece.blockAt(start);
      return block?.slot === slot ? [block] : [];
    });
    const blocks = here ? [here] : sounding;
    void this.send(blocks.length ? blocks.map((block) => piece.excerpt(block)) : piece.all());
  }

  playAll(): void {
    void this.send(this.editor.piece.all());
  }

  stopBlock(): void {
    const block = this.editor.piece.blockAt(this.editor.cursor);
    if (block) void request("stop", { slot: block.slot });
  }

  complain(message: string, place: Place, severity: "error" | "warning"): void {
    const span = this.editor.sent.spanAt(place);
    const where = span ? `line ${this.editor.underline(span, message, severity)}: ` : "";
    const elsewhere = !span && place.line ? `${place.source ?? "text"}:${place.line}:${place.column}: ` : "";
    say(where + elsewhere + message, severity === "error" ? "fault" : "warning");
  }

  addSteps(steps: Step[]): void {
    for (const step of steps) {
      this.steps.push({ ...step, until: clock.now() + Math.max(LIT_SHARE * step.dur, SHORTEST_LIGHT) * clock.rate });
    }
  }

  forgetSteps(): void {
    this.steps = [];
  }

  lightSteps(): void {
    const now = clock.now();
    this.steps = this.steps.filter(({ until, slot }) => until > now && this.isPlaying(slot));
    const spans = this.steps.flatMap((step) => this.editor.sent.stepAt(step, step.offset) ?? []);
    const lit = JSON.stringify(spans);
    if (lit !== this.lit) this.editor.light(spans);
    this.lit = lit;
  }

  private async send(excerpts: Excerpt[]): Promise<void> {
    if (!excerpts.length) return say("there is nothing to play yet; try (* 0.2 (sine 440))", "warning");
    this.editor.clearUnderlines();
    this.editor.flash(excerpts.map(({ block }) => block));
    say("");
    await Promise.all(excerpts.map((excerpt) => this.play(excerpt)));
  }

  private async play(excerpt: Excerpt): Promise<void> {
    const { slot } = excerpt.block;
    const source = this.editor.sent.add(excerpt, this.editor.piece.text.length);
    try {
      await client.call("play", { slot, source, text: excerpt.text });
      this.sources.set(slot, source);
    } catch (error) {
      this.complain((error as Error).message, error instanceof ServerError ? error.data : {}, "error");
    }
  }
}

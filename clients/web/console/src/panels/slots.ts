import { type SlotStatus, request } from "../daemon.js";
import { type Row, Rows, clamp, colourOf, make } from "../dom.js";

const RANGE_DB = 60;
const FALL = 0.85; // of a meter's level, at each drawing

class SlotRow implements Row<SlotStatus> {
  readonly element: HTMLElement;
  peak = 0;
  private readonly bar = make("div");
  private readonly meter = make("div", { className: "meter", role: "meter", ariaLabel: "Level" }, this.bar);
  private readonly mute = make("button", {}, "Mute");

  constructor(slot: string, inspect: () => void) {
    this.mute.onclick = () => request("mute", { slot, muted: this.mute.ariaPressed !== "true" });
    this.element = make(
      "div",
      { className: "slot" },
      make("button", { className: "name", title: `Inspect ${slot}`, onclick: inspect }, slot),
      this.meter,
      this.mute,
      make("button", { onclick: () => request("stop", { slot }) }, "Stop"),
    );
    this.element.style.setProperty("--colour", colourOf(slot));
  }

  update({ state, muted = false, voices }: SlotStatus): void {
    this.element.classList.toggle("waiting", state !== "playing");
    this.element.classList.toggle("muted", muted);
    this.mute.ariaPressed = String(muted);
    this.meter.title = `voices: ${voices}`;
  }

  draw(): void {
    const level = clamp(1 + (20 * Math.log10(this.peak)) / RANGE_DB, 0, 1);
    this.bar.style.transform = `scaleX(${level})`;
    this.meter.ariaValueNow = String(Math.round(100 * level));
    this.meter.classList.toggle("over", this.peak > 1);
    this.peak *= FALL;
  }
}

export class Slots {
  private readonly list: Rows<SlotStatus, SlotRow>;
  private chosen = "main";

  constructor(parent: HTMLElement, onChoice: () => void) {
    this.list = new Rows(parent, (slot) => {
      return new SlotRow(slot, () => {
        this.chosen = slot;
        onChoice();
      });
    });
  }

  /** The one whose name was pressed, or else the first. */
  get inspected(): string | undefined {
    return this.has(this.chosen) ? this.chosen : [...this.list.rows.keys()][0];
  }

  has(slot: string): boolean {
    return this.list.rows.has(slot);
  }

  show(slots: Record<string, SlotStatus>): void {
    this.list.show(new Map(Object.entries(slots)));
    for (const [slot, row] of this.list.rows) row.element.classList.toggle("inspected", slot === this.inspected);
  }

  measure(peaks: Record<string, number>): void {
    for (const [slot, peak] of Object.entries(peaks)) {
      const row = this.list.rows.get(slot);
      if (row) row.peak = Math.max(row.peak, peak);
    }
  }

  draw(): void {
    for (const row of this.list.rows.values()) row.draw();
  }
}

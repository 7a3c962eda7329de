// An envelope drawn with a pointer, which is a `pwl` in the piece.
import { clamp, find, pointIn, shape, tidy } from "../dom.js";
import type { Editor } from "../editor/editor.js";
import { type Form, numberIn } from "../editor/forms.js";

interface Point {
  time: number;
  level: number;
}

const [LEFT, RIGHT, TOP, BOTTOM] = [12, 388, 12, 158];
const REACH = 12; // how near a press must be to take hold of a point

export class EnvelopeTool {
  private readonly drawing = find<SVGSVGElement>("#envelope svg");
  private readonly length = find<HTMLInputElement>("#envelope input");
  private points: Point[] = [
    { time: 0.1, level: 1 },
    { time: 0.6, level: 0.4 },
  ];
  private seconds = 2;
  private levels = [0, 1]; // at the bottom and the top of the drawing
  private form?: Form; // the `pwl` that is shown, if it is in the piece
  private held?: Point;

  constructor(private readonly editor: Editor) {
    this.drawing.onpointerdown = (event) => this.grab(event);
    this.drawing.onpointermove = (event) => this.drag(event);
    this.drawing.onlostpointercapture = () => (this.held = undefined);
    this.drawing.ondblclick = (event) => {
      const near = this.pointNear(event);
      this.points = this.points.filter((point) => point !== near);
      this.changed();
    };
    this.length.onchange = () => this.stretchTo(this.length.valueAsNumber);
    find("#envelope button").onclick = () => this.insert();
    editor.onMove(() => this.read());
    this.draw();
  }

  private read(): void {
    const form = this.editor.callAtCursor("pwl");
    const numbers = form?.children.slice(1).map(numberIn) ?? [];
    const seconds = numbers.at(-1) ?? 0;
    this.form = numbers.length % 2 === 1 && numbers.every(Number.isFinite) && seconds > 0 ? form : undefined;
    if (!this.form || this.held) return;
    this.seconds = seconds;
    this.points = numbers.flatMap((level, index) => (index % 2 ? [{ time: numbers[index - 1], level }] : []));
    const levels = this.points.map(({ level }) => level);
    this.levels = [Math.min(0, ...levels), Math.max(1, ...levels)];
    this.draw();
  }

  private text(): string {
    return `(pwl ${[...this.points.flatMap(({ time, level }) => [time, level]), this.seconds].join(" ")})`;
  }

  /** Always as a block that can be played, which leaves what is there as it was. */
  private insert(): void {
    this.editor.append(`; @envelope\n(* 0.2 (triangle 220)\n   ${this.text()})`, "(pwl");
  }

  private changed(): void {
    if (this.form) this.editor.replace(this.form, this.text());
    this.draw();
  }

  private stretchTo(seconds: number): void {
    if (!(seconds > 0)) return this.draw();
    for (const point of this.points) point.time = Math.min(tidy((point.time * seconds) / this.seconds), seconds);
    this.seconds = seconds;
    this.changed();
  }

  private placeOf({ time, level }: Point): [number, number] {
    const [low, high] = this.levels;
    return [LEFT + (time / this.seconds) * (RIGHT - LEFT), BOTTOM - ((level - low) / (high - low)) * (BOTTOM - TOP)];
  }

  private pointAt(event: MouseEvent): Point {
    const { x, y } = pointIn(this.drawing, event);
    const [low, high] = this.levels;
    const share = (part: number) => Math.round(200 * clamp(part, 0, 1)) / 200;
    return {
      time: tidy(this.seconds * share((x - LEFT) / (RIGHT - LEFT))),
      level: tidy(low + (high - low) * share((BOTTOM - y) / (BOTTOM - TOP))),
    };
  }

  private pointNear(event: MouseEvent): Point | undefined {
    const { x, y } = pointIn(this.drawing, event);
    return this.points.find((point) => Math.hypot(this.placeOf(point)[0] - x, this.placeOf(point)[1] - y) < REACH);
  }

  private grab(event: PointerEvent): void {
    this.drawing.setPointerCapture(event.pointerId);
    this.held = this.pointNear(event);
    if (this.held) return;
    this.held = this.pointAt(event);
    this.points = [...this.points, this.held].sort((one, other) => one.time - other.time);
    this.drag(event);
  }

  private drag(event: PointerEvent): void {
    if (!this.held) return;
    const { time, level } = this.pointAt(event);
    const index = this.points.indexOf(this.held);
    this.held.time = clamp(time, this.points[index - 1]?.time ?? 0, this.points[index + 1]?.time ?? this.seconds);
    this.held.level = level;
    this.changed();
  }

  private draw(): void {
    const places = [{ time: 0, level: 0 }, ...this.points, { time: this.seconds, level: 0 }].map((point) =>
      this.placeOf(point),
    );
    const handles = places.slice(1, -1).map(([cx, cy]) => shape("circle", { cx, cy, r: 5, "pointer-events": "none" }));
    this.drawing.replaceChildren(shape("polygon", { points: places.join(" "), "pointer-events": "none" }), ...handles);
    this.length.value = String(this.seconds);
  }
}

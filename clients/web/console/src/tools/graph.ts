// Draws the graph of sections, and changes it by dragging or through a table of weights.
import { find, make, pointIn, shape } from "../dom.js";
import type { Editor } from "../editor/editor.js";
import type { Form } from "../editor/forms.js";
import { type Graph, type Section, newSection, readGraph, writeGraph } from "./sections.js";

type Point = [number, number];

const CENTRE: Point = [200, 125];
const RADIUS = 26;

function toward([x, y]: Point, angle: number, distance: number): Point {
  return [x + distance * Math.cos(angle), y + distance * Math.sin(angle)];
}

function angleOf(from: Point, to: Point): number {
  return Math.atan2(to[1] - from[1], to[0] - from[0]);
}

/** Bent, so that the ways there and back lie apart. A way to the same section is a loop on its outer side. */
function arrow(from: Point, to: Point, weight: number, share: number): SVGElement {
  const loops = from === to;
  const heading = loops ? angleOf(CENTRE, from) : angleOf(from, to);
  const [leaves, arrives] = loops ? [heading - 0.55, heading + 0.55] : [heading - 0.35, heading + Math.PI + 0.35];
  const curve = [
    toward(from, leaves, RADIUS),
    toward(from, leaves, 68),
    toward(to, arrives, 68),
    toward(to, arrives, RADIUS + 7),
  ];
  const [x, y] = [0, 1].map((axis) => (curve[0][axis] + 3 * curve[1][axis] + 3 * curve[2][axis] + curve[3][axis]) / 8);
  const tip = toward(to, arrives, RADIUS + 1);
  return shape(
    "g",
    {},
    shape("path", { d: `M${curve[0]}C${curve.slice(1).join(" ")}`, "stroke-width": 1 + 2 * share }),
    shape("polygon", { points: [tip, toward(tip, arrives - 0.45, 11), toward(tip, arrives + 0.45, 11)].join(" ") }),
    shape("text", { x, y, class: "weight" }, String(weight)),
  );
}

export class GraphTool {
  private readonly drawing = find<SVGSVGElement>("#graph svg");
  private graph: Graph = {
    start: "verse",
    sections: [
      newSection("verse", 0, [
        ["verse", 1],
        ["chorus", 2],
      ]),
      newSection("chorus", 1, [
        ["verse", 2],
        ["bridge", 1],
      ]),
      newSection("bridge", 2, [["chorus", 1]]),
    ],
  };
  private form?: Form; // the `walk-graph` that is shown, if it is in the piece
  private draggedFrom?: Section;

  constructor(private readonly editor: Editor) {
    this.drawing.onpointerdown = (event) => (this.draggedFrom = this.sectionAt(event));
    this.drawing.onpointerup = (event) => {
      const [from, to] = [this.draggedFrom, this.sectionAt(event)];
      this.draggedFrom = undefined;
      if (from && to) this.weigh(from, to, (from.next.get(to.name) ?? 0) + 1);
    };
    find("#graph form").onsubmit = (event) => {
      event.preventDefault();
      const field = find<HTMLInputElement>("#graph form input");
      this.add(field.value.trim());
      field.value = "";
    };
    find("#graph form [type=button]").onclick = () =>
      editor.append(`; @sections\n${writeGraph(this.graph, 0)}`, "(walk-graph");
    editor.onMove(() => this.read());
    this.draw();
  }

  private read(): void {
    const call = this.editor.callAtCursor("walk-graph");
    const graph = call && readGraph(call, (form) => this.editor.textOf(form));
    this.form = graph && call;
    if (!graph || writeGraph(graph, 0) === writeGraph(this.graph, 0)) return;
    this.graph = graph;
    this.draw();
  }

  private write(): void {
    if (!this.form) return;
    const lineStart = this.editor.piece.text.slice(0, this.form.from).lastIndexOf("\n") + 1;
    this.editor.replace(this.form, writeGraph(this.graph, this.form.from - lineStart));
  }

  private weigh(from: Section, to: Section, weight: number): void {
    if (weight > 0) from.next.set(to.name, weight);
    else from.next.delete(to.name);
    this.write();
    // The table is not made anew, or Tab would lose its place in it.
    const { sections } = this.graph;
    const cell =
      document.querySelectorAll<HTMLInputElement>("#graph td input")[
        sections.indexOf(from) * sections.length + sections.indexOf(to)
      ];
    cell.value = String(from.next.get(to.name) ?? "");
    this.drawArrows();
  }

  /** A new section is joined in at once, so that it is heard. */
  private add(name: string): void {
    const { sections, start } = this.graph;
    if (!name || sections.some((section) => section.name === name)) return;
    sections.at(-1)?.next.set(name, 1);
    sections.push(newSection(name, sections.length, [[start, 1]]));
    this.write();
    this.draw();
  }

  private remove({ name }: Section): void {
    const sections = this.graph.sections.filter((section) => section.name !== name);
    for (const { next } of sections) next.delete(name);
    this.graph = { sections, start: this.graph.start === name ? sections[0].name : this.graph.start };
    this.write();
    this.draw();
  }

  private places(): Point[] {
    return this.graph.sections.map((_, index, { length }) => {
      const angle = Math.PI * (1 + (2 * index) / length);
      return [CENTRE[0] + 125 * Math.cos(angle), CENTRE[1] + 70 * Math.sin(angle)];
    });
  }

  private sectionAt(event: MouseEvent): Section | undefined {
    const { x, y } = pointIn(this.drawing, event);
    return this.graph.sections[this.places().findIndex((place) => Math.hypot(place[0] - x, place[1] - y) <= RADIUS)];
  }

  private drawArrows(): void {
    const { sections, start } = this.graph;
    const places = this.places();
    const arrows = sections.flatMap(({ next }, from) => {
      const total = [...next.values()].reduce((sum, weight) => sum + weight, 0) || 1;
      return sections.flatMap(({ name }, to) => {
        const weight = next.get(name);
        return weight ? [arrow(places[from], places[to], weight, weight / total)] : [];
      });
    });
    const circles = sections.map(({ name }, index) => {
      const [x, y] = places[index];
      const parts = [shape("circle", { cx: x, cy: y, r: RADIUS }), shape("text", { x, y }, name.slice(0, 7))];
      return shape("g", { class: name === start ? "start" : "" }, ...parts);
    });
    this.drawing.replaceChildren(...arrows, ...circles);
  }

  private row(from: Section): HTMLElement {
    const { sections } = this.graph;
    const cells = sections.map((to) => {
      const value = String(from.next.get(to.name) ?? "");
      const field = make("input", {
        type: "number",
        min: "0",
        step: "any",
        value,
        ariaLabel: `${from.name} to ${to.name}`,
      });
      field.onchange = () => this.weigh(from, to, field.valueAsNumber);
      return make("td", {}, field);
    });
    const remove = {
      ariaLabel: `Remove ${from.name}`,
      disabled: sections.length === 1,
      onclick: () => this.remove(from),
    };
    return make("tr", {}, make("th", {}, from.name), ...cells, make("td", {}, make("button", remove, "\u00d7")));
  }

  private draw(): void {
    const { sections } = this.graph;
    const heads = ["from \\ to", ...sections.map(({ name }) => name)].map((name) => make("th", {}, name));
    find("#graph table").replaceChildren(make("tr", {}, ...heads), ...sections.map((section) => this.row(section)));
    this.drawArrows();
  }
}

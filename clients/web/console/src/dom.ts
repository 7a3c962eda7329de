// Every text reaches the page through these as a text node or an attribute, never as markup.

type Child = Node | string;

export function find<Kind extends Element = HTMLElement>(selector: string): Kind {
  const found = document.querySelector<Kind>(selector);
  if (!found) throw new Error(`the page has no ${selector}`);
  return found;
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function shape(tag: string, attributes: Record<string, string | number>, ...children: Child[]): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** Where a pointer is, in the units of the drawing. */
export function pointIn(drawing: SVGSVGElement, event: MouseEvent): DOMPoint {
  return new DOMPoint(event.clientX, event.clientY).matrixTransform(drawing.getScreenCTM()?.inverse());
}

export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export interface Row<Item> {
  element: HTMLElement;
  update(item: Item): void;
}

/** A row for each key. Rows stay in place while their keys do, so that a drag or a click is never cut off. */
export class Rows<Item, Kind extends Row<Item> = Row<Item>> {
  readonly rows = new Map<string, Kind>();

  constructor(
    private readonly parent: HTMLElement,
    private readonly create: (key: string) => Kind,
  ) {}

  show(items: Map<string, Item>): void {
    for (const [key, row] of this.rows) {
      if (items.has(key)) continue;
      row.element.remove();
      this.rows.delete(key);
    }
    let place = 0;
    for (const [key, item] of items) {
      const row = this.rows.get(key) ?? this.create(key);
      this.rows.set(key, row);
      row.update(item);
      const there = this.parent.children[place++] ?? null;
      if (there !== row.element) this.parent.insertBefore(row.element, there);
    }
  }
}

/** A canvas, cleared and scaled to its size on the page. */
export function blankCanvas(canvas: HTMLCanvasElement): [CanvasRenderingContext2D, number, number] {
  const { clientWidth: width, clientHeight: height } = canvas;
  const [across, down] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
  if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
  const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  return [pen, width, height];
}

const COLOURS = ["#4fe0c8", "#ffc56b", "#c0a6ff", "#7cc0ff", "#ff9ac1", "#b5e36b"];
const coloured = new Map<string, string>();

export function colourOf(slot: string): string {
  if (!coloured.has(slot)) coloured.set(slot, COLOURS[coloured.size % COLOURS.length]);
  return coloured.get(slot) as string;
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

/** With no more digits than a person would type. */
export function tidy(value: number, digits = 3): number {
  return Number(value.toPrecision(digits));
}

export type Tone = "" | "warning" | "fault";

export function say(text: string, tone: Tone = ""): void {
  Object.assign(find("#message"), { textContent: text, className: tone });
}

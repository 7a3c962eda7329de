import { type Place, client, request } from "../daemon.js";
import { type Row, Rows, make, setText } from "../dom.js";

interface Part extends Place {
  op: string;
  text: string;
  count: number;
  cpu?: number;
  facts: Record<string, string | number>;
  children: Part[];
}

interface Actions {
  advance(site: number): void;
  reveal(place: Place): void;
}

const OPEN_SHARE = 0.1; // a part that takes less of the time starts closed

function spell(name: string, value: string | number): string {
  if (name === "state") return String(value);
  if (name === "vectorised")
    return /^no: /.test(String(value)) ? `not vectorised${String(value).slice(2)}` : `${name} ${value}`;
  if (typeof value === "string") return `${name}: ${value}`;
  if (name.endsWith(" in")) return `${name} ${value.toFixed(1)} s`;
  if (name === "part") return `part ${value}`;
  const count = +value.toFixed(1);
  return `${count} ${count === 1 ? name.replace(/s\b/, "") : name}`;
}

/** By place, so that a part stays open or closed while its neighbours come and go. */
function keyed(parts: Part[]): Map<string, Part> {
  const byKey = new Map<string, Part>();
  for (const part of parts) {
    let key = [part.source, part.line, part.column, part.path].join();
    while (byKey.has(key)) key += "+";
    byKey.set(key, part);
  }
  return byKey;
}

class PartRow implements Row<Part> {
  private readonly text = make("span", { className: "text", title: "Double-click to find it in the piece" });
  private readonly next = make("button", { title: "Go on to the next part" }, "Next");
  private readonly share = make("span", { className: "share" });
  private readonly facts = make("div", { className: "facts" });
  private readonly summary = make(
    "summary",
    {},
    make("div", { className: "head" }, this.text, this.next, this.share),
    this.facts,
  );
  private readonly inside = make("div");
  readonly element = make("details", {}, this.summary, this.inside);
  private readonly children: Rows<Part>;
  private part?: Part;

  constructor(actions: Actions) {
    this.children = new Rows(this.inside, () => new PartRow(actions));
    this.next.onclick = () => actions.advance(Number(this.part?.facts.advance));
    this.text.ondblclick = () => actions.reveal(this.part ?? {});
    this.element.ontoggle = () => this.showChildren();
  }

  update(part: Part): void {
    const { text, count, cpu, facts, children } = part;
    if (!this.part) this.element.open = children.some((child) => (child.cpu ?? 0) >= OPEN_SHARE) || "advance" in facts;
    this.part = part;
    this.element.classList.toggle("leaf", !children.length);
    this.element.classList.toggle("still", cpu === undefined);
    this.summary.style.setProperty("--share", `${100 * (cpu ?? 0)}%`);
    this.next.hidden = !("advance" in facts);
    setText(this.text, (count > 1 ? `${count} \u00d7 ` : "") + text);
    setText(this.share, cpu === undefined ? "" : `${Math.round(100 * cpu)}%`);
    const told = Object.entries(facts).filter(([name]) => name !== "advance" && name !== "bits");
    setText(this.facts, told.map(([name, value]) => spell(name, value)).join(" \u00b7 "));
    this.showChildren();
  }

  private showChildren(): void {
    if (this.element.open && this.part) this.children.show(keyed(this.part.children));
  }
}

export class Inspector {
  private readonly top: Rows<Part>;
  private slot?: string;

  constructor(parent: HTMLElement, reveal: (place: Place) => void) {
    const advance = (site: number) => void request("advance", { slot: this.slot, site });
    this.top = new Rows(parent, () => new PartRow({ advance, reveal }));
  }

  async look(slot?: string): Promise<void> {
    const answer = slot && (await client.call<{ tree: Part | null }>("inspect", { slot }).catch(() => undefined));
    this.slot = slot;
    this.top.show(keyed(answer && answer.tree ? [answer.tree] : []));
  }
}

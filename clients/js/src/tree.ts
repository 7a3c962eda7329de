// Writes a graph as a JSON tree: chains are flattened, and what is shared is defined once.
// Nothing here recurses, since a loop can build a graph of any depth.
import { type Json, ServerError, TraceError } from "./errors.js";
import { LAZY } from "./facts.js";
import type { Node, Scope } from "./node.js";
import type { Feed, Samples } from "./sources.js";

/** A taller subtree gets a name, which keeps the tree within the server's limit on nesting. */
const TALLEST = 64;
const NEVER_NAMED = ["literal", "feed", "samples", "variable", "member"];

/** A part of the tree that is evaluated as a whole or not at all, and so can hold definitions. */
class Region {
  readonly path: Region[];
  readonly definitions: Json[] = [];

  constructor(
    readonly parent?: Region,
    readonly scope?: Scope,
  ) {
    this.path = [...(parent?.path ?? []), this];
  }

  around(body: Json): Json {
    return this.definitions.length ? ["do", ...this.definitions, body] : body;
  }
}

/** What is known of a node on its way into the tree. */
class Entry {
  readonly uses: Region[] = [];
  home!: Region;
  inner: Region[] = [];
  named = false;
  repeated = false;
  looped = false;
  height = 0;
  json: Json = null;

  constructor(
    readonly node: Node,
    readonly parts: Entry[],
  ) {}
}

function childrenFirst(root: Node, partsOf: (node: Node) => readonly Node[]): Entry[] {
  const done = new Map<Node, Entry>();
  const stack: [Node, (readonly Node[])?][] = [[root]];
  for (let top = stack.pop(); top; top = stack.pop()) {
    const [node, visited] = top;
    if (visited) {
      done.set(node, new Entry(node, visited.map((part) => done.get(part)!)));
    } else if (!done.has(node)) {
      const parts = partsOf(node);
      stack.push([node, parts]);
      for (const part of [...parts].reverse()) stack.push([part]);
    }
  }
  return [...done.values()];
}

function merges(outer: Node, inner: Node): boolean {
  if (inner.called !== outer.called || inner.scope !== outer.scope) return false;
  // A number in a sum lasts as long as that sum's streams, so it must not move to a longer one.
  if (outer.called === "add") return inner.parts.every((part) => part.isStream);
  return outer.called === "mul" || outer.called === "seq";
}

function flattened(root: Node): Entry[] {
  const uses = new Map<Node, number>();
  for (const { node } of childrenFirst(root, (each) => each.parts)) {
    for (const part of node.parts) uses.set(part, (uses.get(part) ?? 0) + 1);
  }
  return childrenFirst(root, (node) => {
    const parts: Node[] = [];
    const waiting = [...node.parts].reverse();
    for (let part = waiting.pop(); part; part = waiting.pop()) {
      if (uses.get(part) !== 1 || !merges(node, part)) parts.push(part);
      else for (const inner of [...part.parts].reverse()) waiting.push(inner);
    }
    return parts;
  });
}

function commonRegion(regions: Region[]): Region {
  return regions.reduce((common, region) => {
    while (common.parent && !region.path.includes(common)) common = common.parent;
    return common;
  });
}

function chooseHome(entry: Entry): void {
  const { node, uses } = entry;
  const common = (entry.home = commonRegion(uses));
  if (node.form.kind === "variable" && !node.form.stem && !common.path.some(({ scope }) => scope === node.scope)) {
    throw new TraceError("a traced function's parameter is used outside that function; return what you make of it");
  }
  if (NEVER_NAMED.includes(node.form.kind)) return;
  if (node.recursive) {
    entry.repeated ||= uses.some((use) => use !== common); // a definition would evaluate it before it is reached
  } else {
    // What was made outside a function is evaluated outside it, once, as it is in JavaScript.
    entry.home = common.path.find(({ scope }) => scope && !node.scope.lineage.has(scope))?.parent ?? common;
  }
  entry.named = !entry.repeated && (uses.length > 1 || entry.home !== common);
}

function regionFor(part: Node, index: number, { node, home }: Entry): Region {
  if (node.form.kind === "function") return new Region(home, node.form.scope);
  const conditional = index > 0 && ["if", "and", "or"].includes(node.called ?? "");
  return conditional || (LAZY.has(node.called) && part.recursive) ? new Region(home) : home;
}

function place(entry: Entry): void {
  chooseHome(entry);
  entry.inner = entry.parts.map((part, index) => {
    const region = regionFor(part.node, index, entry);
    part.uses.push(region);
    part.repeated ||= entry.repeated && part.node.recursive;
    part.looped ||= entry.looped || ["cycle", "repeat"].includes(entry.node.called ?? "");
    return region;
  });
}

/** A piece as it is sent: its JSON, and the data it needs. */
export class Tree {
  readonly json: Json;
  readonly feeds: Feed[] = [];
  readonly uploads = new Set<Samples>();
  private readonly names = new Map<Node, string>();

  constructor(root: Node) {
    const entries = flattened(root);
    const [top, last] = [new Region(), entries[entries.length - 1]];
    last.uses.push(top);
    [...entries].reverse().forEach(place);
    for (const entry of entries) this.write(entry);
    this.json = top.around(last.json);
  }

  /** An error that quotes the call around the place in `data`. */
  error(message: string, data: Record<string, unknown>, code?: number): ServerError {
    if (typeof data.path !== "string" || data.line || data.source) return new ServerError(message, data, code);
    let [value, call]: (Json | undefined)[] = [this.json, this.json];
    for (const step of data.path.split("/").slice(1)) {
      value = (value as Record<string, Json> | undefined)?.[step.replaceAll("~1", "/").replaceAll("~0", "~")];
      if (Array.isArray(value)) call = value;
    }
    const text = JSON.stringify(call);
    return new ServerError(`${message}\n  in ${text.length > 120 ? `${text.slice(0, 120)}...` : text}`, data, code);
  }

  private name(node: Node): string {
    const stem = node.form.kind === "variable" ? node.form.stem : "";
    if (!this.names.has(node)) this.names.set(node, `${stem}_${this.names.size + 1}`);
    return this.names.get(node)!;
  }

  private write(entry: Entry): void {
    const { node, home, parts, inner } = entry;
    entry.json = this.form(entry, parts.map(({ json }, i) => (inner[i] === home ? json : inner[i].around(json))));
    if (node.form.kind === "group") return;
    entry.height = 1 + parts.reduce((tallest, part) => Math.max(tallest, part.height), 0);
    if (entry.named || (entry.height > TALLEST && !entry.repeated)) {
      home.definitions.push(["def", this.name(node), entry.json]);
      [entry.json, entry.height] = [["var", this.name(node)], 1];
    }
  }

  private form({ node, home, looped }: Entry, parts: Json[]): Json {
    const form = node.form;
    switch (form.kind) {
      case "literal":
        return form.json;
      case "call":
        return [form.name, ...parts];
      case "readers": // remembering everything costs memory without end, so only a loop gets it
        return [looped ? "memo" : "share", ...parts];
      case "apply":
        return [Array.isArray(parts[0]) && parts[0][0] === "var" ? parts[0][1] : parts[0], ...parts.slice(1)];
      case "record":
        return Object.fromEntries(form.keys.map((key, i) => [key, parts[i]]));
      case "variable":
        return ["var", this.name(node)];
      case "member":
        return ["var", this.name(form.variable)];
      case "function":
        return ["fn", form.scope.parameters.map((parameter) => this.name(parameter)), ...parts];
      case "group":
        form.variables.forEach((variable, i) => home.definitions.push(["def", this.name(variable), parts[i]]));
        return null;
      case "samples":
        this.uploads.add(form.samples);
        return form.samples.name;
      case "feed":
        this.feeds.push(form.feed.forOnePlay());
        return this.feeds[this.feeds.length - 1].name;
    }
  }
}

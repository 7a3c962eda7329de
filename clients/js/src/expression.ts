// Expr, the type of every part of a piece, and how JavaScript's values become one.
import { branchOnParameter } from "./branches.js";
import { type Json, TraceError } from "./errors.js";
import { DEFAULTS } from "./facts.js";
import { Methods } from "./methods.js";
import { Node, Scope } from "./node.js";
import { Feed, type FeedOptions, type Items, Samples } from "./sources.js";
import { Tree } from "./tree.js";

/** A function that is traced: called once, on stand-ins for its arguments. */
export type Traced = Expr | ((...parameters: Expr[]) => Like);
export type Signal = Expr | number | (object & Items);
export type Text = Expr | string;
export type Like = Signal | Traced | string | boolean | { readonly [field: string]: Like | undefined };

/** Functions that stand for something on the server, and so are not traced. */
export const knownFunctions = new WeakMap<object, () => Node>();

/** A description of a stream, a pattern or any other value. Nothing is computed until it is sent. */
export class Expr extends Methods {
  constructor(readonly node: Node) {
    super();
  }

  protected $call(name: string, ...parts: unknown[]): Expr {
    return new Expr(callNode(name, parts));
  }

  /** `s.pipe(f, g)` is `g(f(s))`. */
  pipe(...steps: ((value: Expr) => Like)[]): Expr {
    return steps.reduce<Expr>((value, step) => new Expr(toNode(step(value))), this);
  }

  /** Calls a function that the server holds. */
  invoke(...parts: Like[]): Expr {
    return new Expr(new Node({ kind: "apply" }, [this.node, ...parts.map(toNode)]));
  }

  toJSON(): Json {
    return new Tree(this.node).json;
  }

  override toString(): string {
    return JSON.stringify(this);
  }

  [Symbol.toPrimitive](hint: string): string {
    if (hint === "string" && Scope.current.lineage.size === 1) return this.toString();
    throw new TraceError(
      "only the server will know this value, so JavaScript cannot compute with it; write a.add(b), a.mul(b), " +
        "a.lt(b), sin(a), nth(i, items), str(a, b) and if_(condition, a, b)",
    );
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return Scope.current.lineage.size === 1 ? `Expr ${this.toString()}` : "Expr (traced)";
  }
}

/** A call of any operation or definition by its name on the server: `call("midi->hz", 69)`. */
export function call(name: string, ...parts: (Like | undefined)[]): Expr {
  return new Expr(callNode(name, parts));
}

/** Marks a binding, so that it is passed to the server by name. */
export function operation<Binding extends object>(name: string, binding: Binding): Binding {
  knownFunctions.set(binding, () => literal(["var", name]));
  return binding;
}

export function literal(json: Json): Node {
  return new Node({ kind: "literal", json });
}

function callNode(name: string, parts: unknown[]): Node {
  const defaults = DEFAULTS.get(name) ?? {};
  let count = parts.length;
  while (count > 0 && parts[count - 1] === undefined) count--;
  const given = parts.slice(0, count).flatMap((part, i) => {
    if (part !== undefined) return [part];
    return defaults[i] === null ? [] : [defaults[i]];
  });
  return new Node({ kind: "call", name }, given.map(toNode));
}

export function toNode(value: unknown): Node {
  if (value instanceof Expr) return value.node;
  if (typeof value === "string" || typeof value === "boolean") return literal(value);
  if (typeof value === "number") {
    if (Number.isFinite(value)) return literal(value);
    throw new RangeError(`a piece's numbers must be finite, but this one is ${value}`);
  }
  if (typeof value === "function") return knownFunctions.get(value)?.() ?? trace(value as () => unknown, false);
  if (typeof value !== "object" || value === null) {
    throw new TypeError(`${String(value)} cannot be part of a piece; is an argument or a \`return\` missing?`);
  }
  if (value instanceof Float32Array || value instanceof Float64Array) return bufferNode(value, 1);
  if (Array.isArray(value) || value instanceof Set || ArrayBuffer.isView(value)) {
    return new Node({ kind: "call", name: "list" }, Array.from(value as Iterable<unknown>, toNode));
  }
  if (value instanceof Map) return toNode(Object.fromEntries(value));
  if (Symbol.iterator in value || Symbol.asyncIterator in value) return feedNode(value as Items, {});
  if (value instanceof Promise) throw new TypeError("a promise cannot be part of a piece; await it first");
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  return new Node({ kind: "record", keys: fields.map(([key]) => key) }, fields.map(([, field]) => toNode(field)));
}

export function trace(traced: (...parameters: Expr[]) => unknown, mayRecur: boolean): Node {
  if (/Async|Generator/.test(traced.constructor.name)) {
    throw new TraceError("a generator or async function cannot be traced; call it, and use the generator as a stream");
  }
  const branch = branchOnParameter(traced);
  if (branch) {
    throw new TraceError(
      `only the server will know the value in \`${branch}\`; write if_(condition, a, b), and(a, b), or(a, b), ` +
        "a.eq(b) or a.not()",
    );
  }
  const scope = new Scope(Scope.current, mayRecur);
  const body = scope.enter(() => {
    scope.parameters = Array.from({ length: traced.length }, () => new Node({ kind: "variable", stem: "" }));
    return toNode(traced(...scope.parameters.map((parameter) => new Expr(parameter))));
  });
  return new Node({ kind: "function", scope }, [body]);
}

export function feedNode(items: Items, options: FeedOptions & { filler?: Like; hold?: boolean }): Node {
  const name = new Expr(new Node({ kind: "feed", feed: Feed.of(items, options) }));
  const feed = call("feed", name, options.filler, options.hold ? { hold: true } : undefined);
  return new Node({ kind: "readers" }, [feed.node]);
}

export function bufferNode(samples: ArrayLike<number>, channels: number, rate?: number): Node {
  const parts = Samples.split(samples, channels, rate).map((part) =>
    call("sample", new Expr(new Node({ kind: "samples", samples: part }))),
  );
  return (parts.length === 1 ? parts[0] : call("seq", ...parts)).node;
}

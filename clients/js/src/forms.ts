// The parts of the language that are not operations: conditions, names, recursion, and JavaScript's data.
import type { Json } from "./errors.js";
import { Expr, type Like, bufferNode, call, feedNode, knownFunctions, literal, toNode, trace } from "./expression.js";
import { Node, Scope } from "./node.js";
import type { FeedOptions, Items } from "./sources.js";
import { Tree } from "./tree.js";

export interface StreamOptions extends FeedOptions {
  /** A value or a stream that covers a gap; 0 by default. */
  filler?: Like;
  /** Covers a gap by repeating the last element. */
  hold?: boolean;
}

/** `condition ? then : otherwise`, decided by the server, which evaluates only the branch it takes. */
export function if_(condition: Like, then: Like, otherwise: Like): Expr {
  return call("if", condition, then, otherwise);
}

/** `&&`, decided by the server. */
export function and(...conditions: Like[]): Expr {
  return call("and", ...conditions);
}

/** `||`, decided by the server. */
export function or(...conditions: Like[]): Expr {
  return call("or", ...conditions);
}

/** Something the server knows by name: a definition, `"sample-rate"`, or a pitch such as `"c4"`. */
export function variable(name: string): Expr {
  return new Expr(literal(["var", name]));
}

/** The JSON that is sent for a piece. */
export function tree(piece: Like): Json {
  return new Tree(toNode(piece)).json;
}

/** Interleaved samples as a sound, which is converted from `rate` if that is given. */
export function buffer(samples: ArrayLike<number>, options: { channels?: number; rate?: number } = {}): Expr {
  return new Expr(bufferNode(samples, options.channels ?? 1, options.rate));
}

/** An array, an iterable or an async iterable as a stream. An iterator runs here, a bounded way ahead. */
export function stream(items: Items, options: StreamOptions = {}): Expr {
  if (!((options.ahead ?? 1) >= 1)) throw new RangeError(`\`ahead\` must be at least 1, not ${options.ahead}`);
  const isFed = typeof items === "object" && !("length" in items || "size" in items || items instanceof Expr);
  return new Expr(isFed ? feedNode(items, options) : toNode(items));
}

interface Definition {
  body: (...parameters: Expr[]) => Like;
  variable: Node;
  member?: Node;
}

const openGroups = new Map<Scope, Set<Definition>>();

/** Traces a function and those of the same scope that it leads to. */
function traceGroup(first: Definition, scope: Scope): void {
  const group = new Set([first]);
  openGroups.set(scope, group);
  try {
    const bodies: Node[] = [];
    for (const each of group) bodies.push(trace(each.body, true));
    const node = new Node({ kind: "group", variables: [...group].map((each) => each.variable) }, bodies);
    node.recursive = false;
    for (const each of group) {
      each.member = new Node({ kind: "member", variable: each.variable }, [node]);
      each.member.recursive = scope.mayRecur;
    }
  } finally {
    openGroups.delete(scope);
  }
}

export type Recursive = (...parts: Like[]) => Expr;

/**
 * A function that may call itself, or others that call it. It is traced once, when first used.
 *
 *     const climb: Recursive = recursive((hz) => sine(hz).slice(0, 0.2).seq(climb(hz.mul(1.1))));
 */
export function recursive(body: (...parameters: Expr[]) => Like, name = body.name || "f"): Recursive {
  const scope = Scope.current;
  const definition: Definition = { body, variable: new Node({ kind: "variable", stem: name }) };
  definition.variable.recursive = true;
  const node = () => {
    const group = openGroups.get(scope);
    if (!definition.member && group) group.add(definition);
    if (!definition.member && !group) scope.enter(() => traceGroup(definition, scope));
    return definition.member ?? definition.variable;
  };
  const wrapper: Recursive = (...parts) => new Expr(node()).invoke(...parts);
  knownFunctions.set(wrapper, node);
  return wrapper;
}

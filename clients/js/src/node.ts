// The graph that a piece is built as, before it is written out as a tree.
import type { Json } from "./errors.js";
import { POINTWISE, STREAMS } from "./facts.js";
import type { Feed, Samples } from "./sources.js";

export type Form =
  | { kind: "literal"; json: Json }
  | { kind: "feed"; feed: Feed }
  | { kind: "readers" } // parts: a feed, of which every reader is to get every element
  | { kind: "samples"; samples: Samples }
  | { kind: "call"; name: string }
  | { kind: "apply" } // parts: a function and its arguments
  | { kind: "record"; keys: string[] }
  | { kind: "variable"; stem: string } // a parameter or, with a stem, a recursive function seen from within
  | { kind: "function"; scope: Scope } // parts: its body
  | { kind: "group"; variables: Node[] } // parts: functions that call each other
  | { kind: "member"; variable: Node }; // one of those, seen from outside; parts: the group

/** The body of a traced function, or the top of a piece. */
export class Scope {
  static current = new Scope(undefined, false);

  readonly lineage: Set<Scope>;
  readonly mayRecur: boolean;
  parameters: Node[] = [];

  constructor(parent: Scope | undefined, mayRecur: boolean) {
    this.lineage = new Set([this, ...(parent?.lineage ?? [])]);
    this.mayRecur = mayRecur || (parent?.mayRecur ?? false);
  }

  enter<T>(build: () => T): T {
    const outer = Scope.current;
    Scope.current = this;
    try {
      return build();
    } finally {
      Scope.current = outer;
    }
  }
}

export class Node {
  readonly scope = Scope.current;
  readonly isStream: boolean;

  /** Evaluating it early might never end. */
  recursive: boolean;

  constructor(
    readonly form: Form,
    readonly parts: readonly Node[] = [],
  ) {
    this.recursive = parts.some((part) => part.recursive);
    const passesStream = form.kind === "readers" || POINTWISE.has(this.called);
    this.isStream = STREAMS.has(this.called) || (passesStream && parts.some((part) => part.isStream));
  }

  /** The name of the operation, if it is a call. */
  get called(): string | undefined {
    return this.form.kind === "call" ? this.form.name : undefined;
  }
}

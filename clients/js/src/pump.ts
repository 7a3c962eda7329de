// Keeps a server's queue filled from an iterable, a bounded way ahead.
import { type Connection, sleep } from "./connection.js";
import { Expr } from "./expression.js";
import type { Feed } from "./sources.js";

const DEFAULT_AHEAD = 32768;
const POLL = 10; // milliseconds between two looks at a queue that is full enough
const HEAD_START = 250; // the most milliseconds that a piece waits for its queue to fill
const MOST_ELEMENTS = 8192; // in one message
const MOST_BYTES = 2 ** 19;

interface QueueState {
  accepted: number;
  queued: number;
  ended: boolean;
}

/** A copy as JSON, since a generator may reuse what it yields. */
function plain(value: unknown): unknown {
  if (Number.isFinite(value) || typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value !== "object" || value === null || value instanceof Expr) {
    const given = value instanceof Expr ? "a stream" : String(value);
    throw new TypeError(`an iterable gave ${given}, but can give only finite numbers, text, arrays and objects`);
  }
  if (Symbol.iterator in value) return Array.from(value as Iterable<unknown>, plain);
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  return Object.fromEntries(fields.map(([key, field]) => [key, plain(field)]));
}

export class Pump {
  users = 0;
  failure: unknown;

  /** Settles when the queue is full, or has had its head start. */
  readonly primed: Promise<void>;

  private readonly made: unknown[] = [];
  private readonly ahead: number;
  private allowed: number; // how many elements may have been made so far
  private finished = false;
  private stopped = false;

  constructor(
    readonly feed: Feed,
    private readonly connection: Connection,
  ) {
    this.allowed = this.ahead = feed.options.ahead ?? DEFAULT_AHEAD;
    this.draw()
      .catch((error: unknown) => (this.failure = error))
      .finally(() => (this.finished = true));
    this.primed = new Promise((primed) => {
      this.send(primed)
        .catch((error: unknown) => {
          this.failure ??= error;
          this.stop();
        })
        .finally(primed);
    });
  }

  stop(): void {
    if (!this.stopped) this.connection.call("feed", { name: this.feed.name, close: true }).catch(() => undefined);
    this.stopped = true;
  }

  private async draw(): Promise<void> {
    const { items } = this.feed;
    const iterator = Symbol.asyncIterator in items ? items[Symbol.asyncIterator]() : items[Symbol.iterator]();
    let rested = performance.now();
    for (let count = 0; ; count++) {
      while (count >= this.allowed && !this.stopped) await sleep(POLL / 2);
      if (performance.now() - rested > POLL) rested = await sleep(0).then(() => performance.now());
      if (this.stopped) break;
      const step = await iterator.next();
      if (step.done) return;
      this.made.push(plain(step.value));
    }
    if (iterator !== (items as unknown)) await iterator.return?.(); // the user's own may be played again
  }

  private async send(primed: () => void): Promise<void> {
    const deadline = performance.now() + HEAD_START;
    for (let sent = 0; !this.stopped; ) {
      const values = this.nextValues();
      const end = this.finished && values.length === this.made.length;
      const request = { name: this.feed.name, values, frames: this.feed.options.frames, end };
      const { accepted, queued, ended } = await this.connection.call<QueueState>("feed", request);
      if (ended) return;
      this.made.splice(0, accepted);
      sent += accepted;
      this.allowed = sent - queued + this.ahead;
      const full = accepted < values.length;
      if (full || sent >= this.ahead || performance.now() > deadline) primed();
      if (full || this.made.length === 0) await sleep(full ? 5 * POLL : POLL);
    }
  }

  private nextValues(): unknown[] {
    let count = 0;
    for (let size = 0; count < Math.min(this.made.length, MOST_ELEMENTS) && size < MOST_BYTES; count++) {
      size += typeof this.made[count] === "number" ? 24 : JSON.stringify(this.made[count]).length;
    }
    return this.made.slice(0, count);
  }
}

import type { ServerError } from "./errors.js";
import type { Pump } from "./pump.js";
import type { Tree } from "./tree.js";

/** A notification from the daemon, or the client's own "connected" and "disconnected". */
export interface DaemonEvent {
  event: string;
  slot?: string;
  id?: number;
  frame?: number;
  message?: string;
  reason?: string;
  [field: string]: unknown;
}

export interface PlayResult {
  slot: string;
  id: number;
  seed: number;
  frame: number;
  superseded?: boolean;
}

const FAULTS_KEPT = 100;

/** One playing of a piece. */
export class Playback {
  readonly slot: string;
  readonly id: number;
  readonly seed: number;
  /** Where it starts. */
  readonly frame: number;
  /** The latest ones. */
  readonly faults: ServerError[] = [];
  /** Why it ended; undefined while it plays. */
  reason?: string;

  readonly #tree: Tree;
  readonly #pumps: Pump[];
  readonly #ended: Promise<void>;
  #resolve!: () => void;
  #failure: unknown;
  #awaited = false;

  constructor(result: PlayResult, tree: Tree, pumps: Pump[], onEnd: () => void) {
    [this.slot, this.id, this.seed, this.frame] = [result.slot, result.id, result.seed, result.frame];
    [this.#tree, this.#pumps] = [tree, pumps];
    this.#ended = new Promise<void>((resolve) => (this.#resolve = resolve)).then(onEnd);
  }

  /** Waits for the end and gives its reason, or throws what stopped it: a fault, or an iterable's error. */
  async wait(): Promise<string> {
    this.#awaited = true;
    await this.#ended;
    if (this.#failure) throw this.#failure;
    return this.reason!;
  }

  /** @internal */
  follow(event: DaemonEvent): void {
    if (event.event === "ended") this.end(event.reason!);
    if (event.event !== "fault") return;
    this.faults.push(this.#tree.error(event.message!, event));
    if (this.faults.length > FAULTS_KEPT) this.faults.shift();
    if (event.scope !== "slot") console.warn(`slot "${this.slot}": ${this.faults.at(-1)?.message}`);
  }

  /** @internal */
  end(reason: string, loss?: Error): void {
    if (this.reason) return;
    const fault = reason === "fault" ? this.faults.at(-1) : undefined;
    this.#failure = loss ?? this.#pumps.find((pump) => pump.failure)?.failure ?? fault;
    if (this.#failure && !this.#awaited && !loss) console.warn(`slot "${this.slot}" stopped: ${this.#failure}`);
    this.reason = reason;
    this.#resolve();
  }
}

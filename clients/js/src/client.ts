import { Clock, type ClockReading } from "./clock.js";
import { type Address, Connection, type Params, sleep } from "./connection.js";
import { type ConnectionLost, DaemonUnavailable, type Json, ServerError } from "./errors.js";
import { type Like, toNode } from "./expression.js";
import { type DaemonEvent, type PlayResult, Playback } from "./playback.js";
import { Pump } from "./pump.js";
import type { Feed } from "./sources.js";
import { Tree } from "./tree.js";

export interface ClientOptions {
  /** RUNNEL_TOKEN by default. */
  token?: string;
  /** Milliseconds of silence after which the daemon counts as lost; 10,000 by default. */
  timeout?: number;
}

export interface Timing {
  /** The frame on which it takes effect; see `Client.clock`. */
  at?: number;
}

export interface PlayOptions extends Timing {
  slot?: string;
  /** In seconds. */
  fade?: number;
  /** Waits for the next multiple of this many cycles. */
  quantize?: number;
  seed?: number;
}

export interface Status {
  frame: number;
  rate: number;
  slots: Record<string, { id: number; state: string; frame: number; seed: number; voices: number }>;
  voices: number;
  load: number;
  xruns: number;
  [field: string]: unknown;
}

const RETRY = 250; // milliseconds
const environment = (globalThis as { process?: { env?: Record<string, string | undefined> } }).process?.env ?? {};

/** A daemon at `server` (host:port), RUNNEL_SERVER or the default address. It connects again after a loss. */
export class Client {
  readonly #address: Address;
  readonly #playbacks = new Map<number, Playback>();
  readonly #listeners = new Set<(event: DaemonEvent) => void>();
  readonly #pumps = new Map<Feed, Pump>();
  readonly #uploaded = new Set<string>();
  #connecting?: Promise<Connection>;
  #closed = false;
  #retrying = false;
  #subscribers = 0;

  constructor(server?: string, { token, timeout = 10_000 }: ClientOptions = {}) {
    server ||= environment.RUNNEL_SERVER || "127.0.0.1:7770";
    this.#address = { server, token: token ?? environment.RUNNEL_TOKEN, timeout };
  }

  async connect(): Promise<this> {
    await this.#connected();
    return this;
  }

  /** Lets a Node program exit. What is playing goes on; streams that this client feeds end. */
  async close(): Promise<void> {
    this.#closed = true;
    for (const pump of this.#pumps.values()) pump.stop();
    (await this.#connecting?.catch(() => undefined))?.close();
  }

  /** Any method of the protocol. */
  async call<Result = Params>(method: string, params: Params = {}): Promise<Result> {
    return (await this.#connected()).call(method, params);
  }

  /** Starts a piece, in place of what its slot held. */
  async play(piece: Like, options: PlayOptions = {}): Promise<Playback> {
    if (typeof piece === "string") {
      throw new TypeError(
        'a string makes no sound; for a pattern write mini("bd sn"), and for a piece as text, call("play", { text })',
      );
    }
    if (typeof options !== "object") throw new TypeError('play\'s options are an object, such as { slot: "drums" }');
    const tree = new Tree(toNode(piece));
    const early: DaemonEvent[] = []; // a play's events can overtake its answer
    const keep = (event: DaemonEvent) => void early.push(event);
    this.#listeners.add(keep);
    try {
      const [result, pumps, connection] = await this.#send<PlayResult>("play", tree, { ...options });
      const playback = new Playback(result, tree, pumps, () => this.#release(pumps));
      this.#playbacks.set(playback.id, playback);
      for (const event of early) if (event.id === playback.id) this.#follow(event);
      if (result.superseded) this.#follow({ event: "ended", id: playback.id, reason: "cancelled" });
      if (connection.loss) this.#abandonPlaybacks(connection.loss);
      return playback;
    } finally {
      this.#listeners.delete(keep);
    }
  }

  /** As `play`, but waits for the end and gives its reason. */
  async run(piece: Like, options: PlayOptions = {}): Promise<string> {
    return (await this.play(piece, options)).wait();
  }

  /** A piece's value as data. A stream gives an array of its first `take` elements. */
  async evaluate(piece: Like, options: { take?: number; seed?: number } = {}): Promise<Json> {
    const [result, pumps] = await this.#send<{ value: Json }>("eval", new Tree(toNode(piece)), options);
    this.#release(pumps);
    for (const { failure } of pumps) if (failure) throw failure;
    return result.value;
  }

  /** Stores a value on the daemon, where any client's later pieces find it as `variable(name)`. */
  async define(name: string, value: Like): Promise<void> {
    await this.#send("def", new Tree(toNode(value)), { name });
  }

  /** Stops one slot, or all. */
  async stop(slot?: string, options: Timing & { fade?: number } = {}): Promise<void> {
    await this.call("stop", { slot, ...options });
  }

  /** Stops everything at once, and withdraws all that is scheduled. */
  async panic(): Promise<void> {
    await this.call("panic");
  }

  /** Changes what `control(name)` gives. */
  async set(name: string, value: number, options: Timing = {}): Promise<void> {
    await this.call("set", { name, value, ...options });
  }

  /** Sets the gain of the whole output if one is given, and gives it. */
  async volume(gain?: number): Promise<number> {
    return (await this.call<{ value: number }>("volume", { value: gain })).value;
  }

  /** Sets the cycles a second if a number is given, and gives them. */
  async tempo(cps?: number): Promise<number> {
    return (await this.call<{ cps: number }>("tempo", { cps })).cps;
  }

  /** Records to a new file under the daemon's media folders. Without a path it stops the recording. */
  record(path?: string): Promise<Params> {
    return this.call("record", { path });
  }

  status(): Promise<Status> {
    return this.call("status");
  }

  /** Measures the daemon's time. Measure again after "connected", a change of tempo, or some minutes. */
  clock(): Promise<Clock> {
    return Clock.measure(() => this.call<ClockReading>("clock"));
  }

  /** Calls `listener` with each event of a kind, or of all for "*", until the function it gives is called. */
  on(kind: string, listener: (event: DaemonEvent) => void): () => void {
    // Later, so that a listener's error cannot disturb the client.
    const filter = (event: DaemonEvent) => [event.event, "*"].includes(kind) && queueMicrotask(() => listener(event));
    this.#listeners.add(filter);
    this.#subscribers++;
    this.#keepConnecting();
    return () => void (this.#listeners.delete(filter) && this.#subscribers--);
  }

  #connected(): Promise<Connection> {
    if (this.#closed) return Promise.reject(new DaemonUnavailable("this client has been closed"));
    return (this.#connecting ??= this.#open());
  }

  async #open(): Promise<Connection> {
    try {
      const connection = await Connection.open(this.#address, {
        onEvent: (kind, params) => this.#announce({ ...params, event: kind }),
        onLoss: (loss) => this.#lose(loss),
      });
      await connection.call("subscribe");
      this.#announce({ event: "connected" });
      return connection;
    } catch (error) {
      this.#connecting = undefined;
      throw error;
    }
  }

  async #keepConnecting(): Promise<void> {
    if (this.#retrying) return;
    this.#retrying = true;
    while (this.#subscribers > 0 && !this.#closed && !(await this.#connected().catch(() => false))) await sleep(RETRY);
    this.#retrying = false;
  }

  async #send<Result>(method: string, tree: Tree, params: Params): Promise<[Result, Pump[], Connection]> {
    const connection = await this.#connected();
    for (const samples of tree.uploads) {
      if (!this.#uploaded.has(samples.name)) await connection.call("upload", samples.request());
      this.#uploaded.add(samples.name);
    }
    const pumps = tree.feeds.map((feed) => this.#pumpFor(feed, connection));
    try {
      // With no pump there is no wait here, so that requests are sent in the order they were made.
      for (const pump of pumps) await pump.primed;
      for (const { failure } of pumps) if (failure) throw failure;
      return [await connection.call<Result>(method, { ...params, expr: tree.json }), pumps, connection];
    } catch (error) {
      this.#release(pumps);
      throw error instanceof ServerError ? tree.error(error.message, error.data, error.code) : error;
    }
  }

  #pumpFor(feed: Feed, connection: Connection): Pump {
    const pump = this.#pumps.get(feed) ?? new Pump(feed, connection);
    this.#pumps.set(feed, pump);
    pump.users++;
    return pump;
  }

  #release(pumps: Pump[]): void {
    for (const pump of pumps) {
      if (--pump.users > 0) continue;
      pump.stop();
      if (this.#pumps.get(pump.feed) === pump) this.#pumps.delete(pump.feed);
    }
  }

  #announce(event: DaemonEvent): void {
    this.#follow(event);
    for (const listener of this.#listeners) listener(event);
  }

  #follow(event: DaemonEvent): void {
    this.#playbacks.get(event.id ?? 0)?.follow(event);
    if (event.event === "ended") this.#playbacks.delete(event.id ?? 0);
  }

  #abandonPlaybacks(loss: ConnectionLost): void {
    for (const playback of this.#playbacks.values()) playback.end("disconnected", loss);
    this.#playbacks.clear();
  }

  #lose(loss: ConnectionLost): void {
    this.#connecting = undefined;
    this.#abandonPlaybacks(loss);
    for (const pump of this.#pumps.values()) pump.stop();
    this.#pumps.clear();
    this.#uploaded.clear();
    this.#announce({ event: "disconnected", message: loss.message });
    this.#keepConnecting();
  }
}

/** A client that has connected. */
export function connect(server?: string, options?: ClientOptions): Promise<Client> {
  return new Client(server, options).connect();
}

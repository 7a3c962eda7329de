// One WebSocket to a daemon, speaking JSON-RPC.
import { AccessDenied, ConnectionLost, DaemonUnavailable, ServerError } from "./errors.js";

export type Params = Record<string, unknown>;

export interface Address {
  server: string;
  token?: string;
  /** In milliseconds. */
  timeout: number;
}

export interface Listener {
  onEvent(kind: string, params: Params): void;
  onLoss(loss: ConnectionLost): void;
}

interface Message {
  id?: number | null;
  method?: string;
  params?: Params;
  result?: unknown;
  error?: { message: string; code?: number; data?: Params };
}

/** `terminate` is the ws package's. */
type Socket = WebSocket & { terminate?(): void };

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((wake) => setTimeout(wake, milliseconds));
}

function httpUrl({ server, token }: Address): string {
  const full = server.includes("://") ? server : `http://${server}${/:\d+$/.test(server) ? "" : ":7770"}`;
  try {
    const url = new URL(full.replace(/^ws/, "http"));
    if (url.pathname === "/") url.pathname = "/rpc";
    if (token) url.search = `token=${encodeURIComponent(token)}`;
    return url.href;
  } catch {
    throw new DaemonUnavailable(`"${server}" is not an address; write host:port`);
  }
}

async function socketClass(): Promise<typeof WebSocket> {
  const forOlderNode = "ws"; // not a literal, so that bundlers leave it out of a page
  return globalThis.WebSocket ?? (await import(/* @vite-ignore */ /* webpackIgnore: true */ forOlderNode)).default;
}

/** A WebSocket does not say why it failed, so this asks again by HTTP. */
async function explainFailure(address: Address): Promise<DaemonUnavailable> {
  const { server, token, timeout } = address;
  const response = await fetch(httpUrl(address), { signal: AbortSignal.timeout(timeout) }).catch(() => undefined);
  await response?.body?.cancel();
  if (response?.status === 401) {
    return new AccessDenied(`the daemon at ${server} ${token ? "refused the token" : "needs a token"}; pass { token }`);
  }
  if (response?.status === 403) return new AccessDenied(`the daemon at ${server} does not allow this host or origin`);
  const advice = "location" in globalThis ? `, with --allow-origin ${location.origin}` : "";
  return new DaemonUnavailable(`no daemon answers at ${server}; is runneld running there${advice}?`);
}

function drop(socket: Socket): void {
  if (socket.terminate) socket.terminate();
  else socket.close();
}

export class Connection {
  loss?: ConnectionLost;

  private readonly waiting = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  private readonly heartbeat: number;
  private lastId = 0;
  private silentBeats = 0;

  private constructor(
    private readonly socket: Socket,
    private readonly address: Address,
    private readonly listener: Listener,
  ) {
    socket.onmessage = ({ data }) => this.receive(JSON.parse(data));
    socket.onclose = ({ code }) =>
      this.lose(code === 1009 ? "a message was past its limit on size, --max-message" : "the connection closed");
    this.heartbeat = setInterval(() => this.beat(), address.timeout / 2);
  }

  static async open(address: Address, listener: Listener): Promise<Connection> {
    const socket: Socket = new (await socketClass())(httpUrl(address).replace(/^http/, "ws"));
    let timer = 0;
    const outcome = await new Promise((settle) => {
      timer = setTimeout(() => settle("silent"), address.timeout);
      socket.onopen = () => settle("open");
      socket.onerror = socket.onclose = () => settle("failed");
    });
    clearTimeout(timer);
    if (outcome === "open") return new Connection(socket, address, listener);
    drop(socket);
    if (outcome === "failed") throw await explainFailure(address);
    throw new DaemonUnavailable(`no daemon answers at ${address.server} (timed out)`);
  }

  call<Result>(method: string, params: Params = {}): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.loss) throw this.loss;
      const id = ++this.lastId;
      this.socket.send(JSON.stringify({ jsonrpc: "2.0", id, method, params }));
      this.waiting.set(id, { resolve, reject });
    });
  }

  close(): void {
    this.socket.close();
    this.end(new ConnectionLost("this client has been closed"));
  }

  private lose(cause: string): void {
    if (this.loss) return;
    drop(this.socket);
    this.end(new ConnectionLost(`lost the daemon at ${this.address.server} (${cause})`));
  }

  private end(loss: ConnectionLost): void {
    if (this.loss) return;
    this.loss = loss;
    clearInterval(this.heartbeat);
    for (const { reject } of this.waiting.values()) reject(loss);
    this.waiting.clear();
    this.listener.onLoss(loss);
  }

  /** A page cannot send pings, so it asks the time. */
  private beat(): void {
    if (++this.silentBeats > 2) this.lose("it has stopped answering");
    else this.call("clock").catch(() => undefined);
  }

  private receive({ id, method, params, result, error }: Message): void {
    this.silentBeats = 0;
    if (method !== undefined) return this.listener.onEvent(method, params ?? {});
    // It could not read a request, and so cannot say which; going on would leave that one waiting.
    if (typeof id !== "number") return this.lose(error?.message ?? "it sent an answer without an id");
    const request = this.waiting.get(id);
    this.waiting.delete(id);
    if (error) request?.reject(new ServerError(error.message, error.data, error.code));
    else request?.resolve(result);
  }
}

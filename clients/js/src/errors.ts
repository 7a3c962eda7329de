export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** The base of all this package's errors. */
export class RunnelError extends Error {
  override name = "RunnelError";
}

/** JavaScript asked for a value that only the server will know. */
export class TraceError extends RunnelError {
  override name = "TraceError";
}

/** The server refused a request, or a piece faulted. `data` has the place. */
export class ServerError extends RunnelError {
  override name = "ServerError";

  constructor(
    message: string,
    readonly data: Record<string, unknown> = {},
    readonly code?: number,
  ) {
    super(message);
  }
}

/** No daemon answers at the address. */
export class DaemonUnavailable extends RunnelError {
  override name = "DaemonUnavailable";
}

/** The daemon wants a token, or another one. */
export class AccessDenied extends DaemonUnavailable {
  override name = "AccessDenied";
}

/** The daemon went away before it had answered. The next call connects again. */
export class ConnectionLost extends DaemonUnavailable {
  override name = "ConnectionLost";
}

export { Client, type ClientOptions, type PlayOptions, type Status, type Timing, connect } from "./client.js";
export type { Clock } from "./clock.js";
export * from "./errors.js";
export { Expr, type Like, type Signal, type Text, type Traced, call } from "./expression.js";
export * from "./forms.js";
export * from "./operations.js";
export type { DaemonEvent, Playback } from "./playback.js";

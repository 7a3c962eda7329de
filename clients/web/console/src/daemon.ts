// The daemon that served this page, and the shapes of what it says.
import { Client, type Status as BasicStatus } from "../../../js/src/client.js";
import { DaemonUnavailable } from "../../../js/src/errors.js";
import { say } from "./dom.js";

export interface Place {
  source?: string;
  line?: number;
  column?: number;
  path?: string;
}

export interface SlotStatus {
  id: number;
  state: string;
  voices: number;
  muted?: boolean;
}

export interface Status extends BasicStatus {
  cps: number;
  cycle: number;
  volume: number;
  recording: { path: string; frames: number } | null;
  audience?: { members: number; url: string; qr: string } | null;
}

interface Timed {
  slot: string;
  frame: number;
  dur: number;
}

export type Note = Timed & { pitch?: number; db?: number; sound?: string };
export type Step = Timed & Place & { offset: number };

export interface Activity {
  frame: number;
  peaks: Record<string, number>;
  notes: Note[];
  steps: Step[];
}

/** The token leaves the address, which may be on a projector, and is kept for as long as the tab. */
function takeToken(): string | undefined {
  const given = /[?&]token=([^&]*)/.exec(location.search)?.[1];
  if (given === undefined) return undefined;
  const token = decodeURIComponent(given);
  sessionStorage.setItem("runnel-token", token);
  history.replaceState(null, "", location.pathname);
  return token;
}

export const token = takeToken();
export const client = new Client(location.origin, { token });

/** For what the user asked for: a refusal is shown, and gives nothing. */
export async function request<Result>(method: string, params = {}): Promise<Result | undefined> {
  try {
    return await client.call<Result>(method, params);
  } catch (error) {
    say((error as Error).message, error instanceof DaemonUnavailable ? "warning" : "fault");
    return undefined;
  }
}

/** Runs `look` again and again while it is wanted, never two at once. Its failures are passed over. */
export async function poll(
  milliseconds: number,
  look: () => Promise<void>,
  wanted = (): boolean => !document.hidden,
): Promise<never> {
  for (;;) {
    if (wanted()) await look().catch(() => undefined);
    await new Promise((wake) => setTimeout(wake, milliseconds));
  }
}

/** The daemon's frame, carried forward from the last time it said one. */
export const clock = {
  rate: 48000,
  frame: 0,
  heardAt: 0,
  set(frame: number): void {
    this.frame = frame;
    this.heardAt = performance.now();
  },
  now(): number {
    return this.frame + ((performance.now() - this.heardAt) / 1000) * this.rate;
  },
};

// The daemon's output, fetched for the scope and the spectrum, and played if the user wants to listen.
import { poll, token } from "./daemon.js";

const HEADER_BYTES = 44;
const RATE_AT = 24;
const FRAME_BYTES = 4;
const FULL_SCALE = 32767;
const LEAD = 0.15; // seconds in hand, against an uneven network
const MOST_LEAD = 0.6;

export class Sound {
  /** The newest samples, in mono. */
  readonly recent = new Float32Array(4096);
  rate = 48000;
  listening = false;

  private speakers?: AudioContext;
  private nextFrame = 0; // of the speakers

  constructor() {
    void poll(
      300,
      () => this.receive().finally(() => this.recent.fill(0)),
      () => this.wanted(),
    );
  }

  /** A browser allows this only in answer to a press. */
  listen(on: boolean): void {
    this.listening = on;
    void this.speakers?.close();
    // At the daemon's rate, one piece of sound joins the next with no resampling in between.
    this.speakers = on ? new AudioContext({ sampleRate: this.rate }) : undefined;
    this.nextFrame = 0;
  }

  /** A browser has few connections to one server, so a hidden tab gives its own back. */
  private wanted(): boolean {
    return this.listening || !document.hidden;
  }

  private async receive(): Promise<void> {
    const response = await fetch(`listen.wav${token ? `?token=${encodeURIComponent(token)}` : ""}`, {
      cache: "no-store",
    });
    if (!response.ok || !response.body) return;
    const reader = response.body.getReader();
    let bytes = new Uint8Array();
    for (let skip = HEADER_BYTES; this.wanted();) {
      const { value } = await reader.read();
      if (!value) return;
      const joined = new Uint8Array(bytes.length + value.length);
      joined.set(bytes);
      joined.set(value, bytes.length);
      bytes = joined;
      if (bytes.length < skip + FRAME_BYTES) continue;
      if (skip) this.setRate(new DataView(joined.buffer).getUint32(RATE_AT, true));
      const frames = Math.floor((bytes.length - skip) / FRAME_BYTES);
      this.take(new Int16Array(joined.buffer, skip, 2 * frames));
      bytes = joined.slice(skip + frames * FRAME_BYTES);
      skip = 0;
    }
    await reader.cancel();
  }

  private setRate(rate: number): void {
    if (rate === this.rate) return;
    this.rate = rate;
    this.listen(this.listening);
  }

  private take(samples: Int16Array): void {
    const channels = [0, 1].map((side) =>
      Float32Array.from({ length: samples.length / 2 }, (_, frame) => samples[2 * frame + side] / FULL_SCALE),
    );
    const mono = channels[0].map((left, frame) => (left + channels[1][frame]) / 2).subarray(-this.recent.length);
    this.recent.copyWithin(0, mono.length);
    this.recent.set(mono, this.recent.length - mono.length);
    if (this.speakers) this.play(this.speakers, channels);
  }

  private play(speakers: AudioContext, channels: Float32Array[]): void {
    const now = speakers.currentTime * this.rate;
    if (this.nextFrame > now + MOST_LEAD * this.rate) return; // after a hold-up, catch up rather than lag
    if (this.nextFrame <= now) this.nextFrame = Math.round(now + LEAD * this.rate);
    const buffer = speakers.createBuffer(2, channels[0].length, this.rate);
    channels.forEach((samples, side) => buffer.getChannelData(side).set(samples));
    const source = new AudioBufferSourceNode(speakers, { buffer });
    source.connect(speakers.destination);
    source.start(this.nextFrame / this.rate);
    this.nextFrame += buffer.length;
  }
}

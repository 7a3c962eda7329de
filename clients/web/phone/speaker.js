"use strict";

/** Plays what the piece sends, at the time that it names. */
class Speaker {
  constructor(link) {
    this.link = link;
    this.files = new Map();
  }

  /** Browsers allow this only during a tap. */
  unlock() {
    if (navigator.audioSession) navigator.audioSession.type = "playback"; // in spite of the silent switch
    this.context ??= new (window.AudioContext || window.webkitAudioContext)();
    this.context.resume();
  }

  async play({ at, hz, file, seconds, gain, wave }) {
    const buffer = file === undefined ? null : await this.load(file);
    const wait = await this.link.until(at);
    const { context } = this;
    if (context?.state !== "running" || (file !== undefined && !buffer)) return;
    const due = context.currentTime + wait - (context.outputLatency || 0) - (context.baseLatency || 0);
    // A sound that is late joins the others where they have got to.
    const start = Math.max(due, context.currentTime);
    const end = due + (buffer ? buffer.duration : seconds);
    if (end < start + 0.01) return;

    const level = context.createGain();
    level.connect(context.destination);
    const source = buffer ? context.createBufferSource() : context.createOscillator();
    source.connect(level);
    if (buffer) {
      source.buffer = buffer;
      level.gain.value = Math.min(gain, 1);
    } else {
      source.type = wave === "saw" ? "sawtooth" : wave;
      source.frequency.value = hz;
      level.gain.setValueAtTime(0, start);
      level.gain.linearRampToValueAtTime(Math.min(gain, 1), start + 0.005);
      level.gain.exponentialRampToValueAtTime(0.0005, end);
    }
    source.start(start, start - due);
    source.stop(end);
  }

  load(file) {
    if (!this.files.has(file)) this.files.set(file, this.fetch(file).catch(() => void this.files.delete(file)));
    return this.files.get(file);
  }

  async fetch(file) {
    let bytes = "";
    for (let part = 0, parts = 1; part < parts; part++) {
      const [answer] = await Promise.all([
        this.link.ask("fetch", { file, part }),
        new Promise((resolve) => setTimeout(resolve, 2000 / this.link.rate)),
      ]);
      bytes += atob(answer.data);
      parts = answer.parts;
    }
    return this.context.decodeAudioData(Uint8Array.from(bytes, (c) => c.charCodeAt(0)).buffer);
  }
}

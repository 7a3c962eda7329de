import { type Note, clock } from "../daemon.js";
import { blankCanvas, clamp, colourOf } from "../dom.js";

const SECONDS = 8;
const MOST_NOTES = 2000;
const TOP = 26; // pixels left for the caption
const NOW_AT = 0.93; // of the width

/** The last few seconds of events: pitches above, and a lane for each sound without one below. */
export class Roll {
  private notes: Note[] = [];

  constructor(private readonly canvas: HTMLCanvasElement) {}

  add(notes: Note[]): void {
    this.notes = this.notes.concat(notes).slice(-MOST_NOTES);
  }

  clear(): void {
    this.notes = [];
  }

  /** What a slot had planned will not be heard now. */
  cut(slot: string, frame: number): void {
    this.notes = this.notes.filter((note) => note.slot !== slot || note.frame < frame);
    for (const note of this.notes)
      if (note.slot === slot) note.dur = Math.min(note.dur, (frame - note.frame) / clock.rate);
  }

  draw(): void {
    const [pen, width, height] = blankCanvas(this.canvas);
    const now = clock.now();
    const age = ({ frame }: Note) => (now - frame) / clock.rate;
    this.notes = this.notes.filter((note) => age(note) - note.dur < SECONDS);

    const pitches = this.notes.flatMap(({ pitch }) => pitch ?? []);
    const lanes = [...new Set(this.notes.filter(({ pitch }) => pitch === undefined).map(laneOf))].sort();
    const lane = Math.min(13, ((height - TOP) * (pitches.length ? 0.45 : 1)) / Math.max(lanes.length, 1));
    const floor = height - 4 - lane * lanes.length;
    const lowest = 6 * Math.floor(Math.min(...pitches) / 6) - 2;
    const highest = Math.max(6 * Math.ceil(Math.max(...pitches) / 6), lowest + 18);
    const second = (width * NOW_AT) / SECONDS;

    for (const note of this.notes) {
      const { pitch, dur, db = 0 } = note;
      const y =
        pitch === undefined
          ? floor + lane * (lanes.indexOf(laneOf(note)) + 0.5)
          : floor - ((pitch - lowest) / (highest - lowest)) * (floor - TOP);
      const length = pitch === undefined ? Math.min(dur * second, 8) : dur * second;
      pen.fillStyle = age(note) >= 0 && age(note) < Math.min(dur, 0.25) ? "white" : colourOf(note.slot);
      pen.globalAlpha = clamp(1 + db / 60, 0.35, 1) * clamp(1.2 - age(note) / SECONDS, 0.3, 1);
      pen.fillRect(width * NOW_AT - age(note) * second, y - 2.5, Math.max(length - 1, 2), 5);
    }
    Object.assign(pen, { globalAlpha: 1, fillStyle: "#8b9ab0", font: "10px monospace", textBaseline: "middle" });
    pen.fillRect(width * NOW_AT, 0, 0.5, height);
    if (lane < 9) return;
    pen.clearRect(0, floor, 22 + Math.max(0, ...lanes.map((name) => pen.measureText(name).width)), height);
    lanes.forEach((name, index) => pen.fillText(name, 16, floor + lane * (index + 0.5)));
  }
}

function laneOf({ sound, slot }: Note): string {
  return sound ?? slot;
}

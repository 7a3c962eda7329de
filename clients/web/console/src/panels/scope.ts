import FFT from "fft.js";
import { blankCanvas, clamp } from "../dom.js";
import type { Sound } from "../sound.js";

const SHOWN = 1024; // samples across the scope
const LOWEST_HZ = 30;
const FLOOR_DB = -90;

export class Scope {
  private height = 0.1; // follows the level, so that quiet music has a shape too

  constructor(private readonly canvas: HTMLCanvasElement) {}

  draw({ recent }: Sound): void {
    const [pen, width, height] = blankCanvas(this.canvas);
    // Starting at a rise through zero holds a steady tone still.
    let start = recent.length - SHOWN;
    while (start > 1 && !(recent[start - 1] < 0 && recent[start] >= 0)) start--;
    const shown = recent.subarray(start, start + SHOWN);
    this.height = Math.max(0.05, this.height * 0.98, ...shown.map(Math.abs));
    pen.beginPath();
    shown.forEach((sample, index) =>
      pen.lineTo((index / SHOWN) * width, height * (0.55 - (0.36 * sample) / this.height)),
    );
    Object.assign(pen, { strokeStyle: "#4fe0c8", lineWidth: 1.5, lineJoin: "round" }).stroke();
  }
}

export class Spectrum {
  private readonly transform: FFT;
  private readonly window: Float32Array;
  private readonly levels: number[] = [];

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly size: number,
  ) {
    this.transform = new FFT(size);
    // Hann's, scaled so that a full sine reads 0 dB.
    this.window = Float32Array.from(
      { length: size },
      (_, index) => (4 / size) * Math.sin((Math.PI * index) / size) ** 2,
    );
  }

  draw({ recent, rate }: Sound): void {
    const [pen, width, height] = blankCanvas(this.canvas);
    const bins = this.transform.createComplexArray();
    this.transform.realTransform(
      bins,
      recent.map((sample, index) => sample * this.window[index]),
    );
    const bars = Math.floor(width / 5);
    const binAt = (bar: number) => ((LOWEST_HZ * (rate / 2 / LOWEST_HZ) ** (bar / bars)) / rate) * this.size;
    for (let bar = 0; bar < bars; bar++) {
      let peak = 0;
      for (let bin = Math.round(binAt(bar)); bin <= Math.min(Math.round(binAt(bar + 1)), this.size / 2); bin++) {
        peak = Math.max(peak, Math.hypot(bins[2 * bin], bins[2 * bin + 1]));
      }
      const level = clamp(1 - (20 * Math.log10(peak)) / FLOOR_DB, 0, 1);
      this.levels[bar] = Math.max(level, (this.levels[bar] ?? 0) - 0.03);
      pen.fillStyle = `hsl(${170 + (95 * bar) / bars} 80% 70%)`;
      pen.fillRect(5 * bar, height, 3.5, -this.levels[bar] * height);
    }
  }
}

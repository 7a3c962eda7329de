import { type Row, clamp, make, setText, tidy } from "../dom.js";

export interface Control {
  name: string;
  value?: number;
  default?: number;
  min?: number;
  max?: number;
}

const POSITIONS = 1000;
const HELD = 600; // milliseconds after a touch, in which the daemon's older value must not pull it back

/** Where the piece gives no bounds: up to 1, or to twice a larger default. */
function rangeOf({ default: usual = 0, min, max }: Control): [number, number] {
  const reach = Math.abs(usual) <= 1 ? 1 : 2 * Math.abs(usual);
  const least = min ?? Math.min(usual < 0 ? -reach : 0, (max ?? Infinity) - reach);
  return [least, max ?? (reach > least ? reach : least + reach)];
}

export class Fader implements Row<Control> {
  readonly element: HTMLElement;
  private readonly slider = make("input", { type: "range", min: "0", max: String(POSITIONS) });
  private readonly reading = make("output");
  private control: Control;
  private touched = -Infinity;

  constructor(name: string, set: (value: number) => void) {
    this.control = { name };
    this.slider.ariaLabel = name;
    const label = make("span", { title: `${name}: double-click for its default` }, name);
    this.element = make("div", { className: "fader" }, label, this.slider, this.reading);
    const move = (value: number) => {
      this.touched = performance.now();
      this.showReading(value);
      set(value);
    };
    this.slider.oninput = () => move(this.valueAt(this.slider.valueAsNumber / POSITIONS));
    this.element.ondblclick = () => move(this.control.default ?? 0);
  }

  update(control: Control): void {
    this.control = control;
    if (performance.now() - this.touched < HELD) return;
    const [least, most] = rangeOf(control);
    const value = clamp(control.value ?? least, control.min ?? -Infinity, control.max ?? Infinity);
    const position = this.isWide()
      ? Math.log(value / least) / Math.log(most / least)
      : (value - least) / (most - least);
    this.slider.valueAsNumber = Math.round(clamp(position || 0, 0, 1) * POSITIONS);
    this.showReading(value);
  }

  /** A range such as a filter's is travelled by ratios, as the ear does. */
  private isWide(): boolean {
    const [least, most] = rangeOf(this.control);
    return least > 0 && most / least >= 20;
  }

  private valueAt(position: number): number {
    const [least, most] = rangeOf(this.control);
    return tidy(this.isWide() ? least * (most / least) ** position : least + (most - least) * position, 6);
  }

  private showReading(value: number): void {
    const text = String(Math.abs(value) >= 1000 ? Math.round(value) : tidy(value));
    setText(this.reading, text);
    this.slider.ariaValueText = text;
  }
}

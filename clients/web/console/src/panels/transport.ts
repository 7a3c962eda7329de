// Tempo, load, recording and the audience.
import { type Status, request } from "../daemon.js";
import { find, say, setText, tidy } from "../dom.js";

const HIGH_LOAD = 0.8;

function recordingName(): string {
  const local = new Date(Date.now() - 60_000 * new Date().getTimezoneOffset());
  return `take-${local.toISOString().slice(0, 19).replace(/[T:]/g, "-")}.wav`;
}

export class Transport {
  private readonly tempo = find<HTMLInputElement>("#tempo");
  private readonly record = find("#record");

  constructor() {
    this.tempo.onchange = () => request("tempo", { cps: this.tempo.valueAsNumber || 0 });
    this.record.onclick = async () => {
      const starts = this.record.ariaPressed !== "true";
      const take = await request<{ path?: string }>("record", starts ? { path: recordingName() } : {});
      if (take?.path) say(`${starts ? "recording" : "recorded"} to ${take.path}`);
    };
  }

  show({ cps, cycle, load, voices, xruns, recording, rate, audience }: Status): void {
    if (document.activeElement !== this.tempo) this.tempo.value = String(tidy(cps, 4));
    setText(find("#cycle"), cycle.toFixed(1));
    setText(find("#voices"), String(voices));
    setText(find("#load"), `${Math.round(100 * load)}%`);
    Object.assign(find("#load"), { className: load > HIGH_LOAD ? "high" : "", title: `xruns: ${xruns}` });

    const seconds = Math.floor((recording?.frames ?? 0) / rate);
    const length = `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
    this.record.ariaPressed = String(!!recording);
    setText(this.record, recording ? `Recording ${length}` : "Record");

    find("#audience").hidden = !audience;
    if (!audience) return;
    setText(find("#audience output"), String(audience.members));
    setText(find("#audience p"), audience.url);
    find("#audience img").hidden = !audience.qr;
    // As an image, a drawing can run no script.
    const code = find<HTMLImageElement>("#audience img");
    const address = `data:image/svg+xml,${encodeURIComponent(audience.qr)}`;
    if (code.src !== address) code.src = address;
  }
}

import { type Activity, type Place, type Status, client, clock, poll, request } from "./daemon.js";
import { Rows, find, say, setText } from "./dom.js";
import { Editor } from "./editor/editor.js";
import { type Operation, Vocabulary } from "./editor/vocabulary.js";
import { type Control, Fader } from "./panels/faders.js";
import { Inspector } from "./panels/inspector.js";
import { Roll } from "./panels/roll.js";
import { Scope, Spectrum } from "./panels/scope.js";
import { Slots } from "./panels/slots.js";
import { Transport } from "./panels/transport.js";
import { Player } from "./player.js";
import { Sound } from "./sound.js";
import { FIRST_PIECE, showTab, wireToolbar } from "./toolbar.js";
import { EnvelopeTool } from "./tools/envelope.js";
import { GraphTool } from "./tools/graph.js";

const DRAW_EVERY = 30; // milliseconds; the daemon may be on the same few cores

const vocabulary = new Vocabulary();
const editor = new Editor(find("#editor"), FIRST_PIECE, vocabulary.extension);
const slots = new Slots(find("#slots"), () => showTab("inspector"));
const player = new Player(editor, (slot) => slots.has(slot));
const sound = new Sound();
const transport = new Transport();
const roll = new Roll(find("#roll"));
const scope = new Scope(find("#scope"));
const spectrum = new Spectrum(find("#spectrum"), sound.recent.length);
const volume = new Fader("volume", (value) => request("volume", { value }));
const faders = new Rows<Control>(
  find("#faders"),
  (name) => new Fader(name, (value) => request("set", { name, value })),
);
const inspector = new Inspector(find("#inspector"), (place) => {
  const span = editor.sent.spanAt(place);
  if (span) editor.select(span);
});

async function refresh(): Promise<void> {
  const [status, { controls }] = await Promise.all([
    client.call<Status>("status"),
    client.call<{ controls: Control[] }>("controls"),
  ]);
  clock.rate = status.rate;
  clock.set(status.frame);
  transport.show(status);
  slots.show(status.slots);
  volume.update({ name: "volume", value: status.volume, default: 1 });
  faders.show(new Map(controls.map((control) => [control.name, control])));
}

function showConnection(connected: boolean): void {
  document.body.classList.toggle("offline", !connected);
  setText(find("#connection"), connected ? "connected" : "reconnecting");
}

function showHelp(): void {
  const help = vocabulary.helpFor(editor.formsAtCursor());
  if (help) find("#operation").replaceChildren(help);
}

function draw(): void {
  slots.draw();
  player.lightSteps();
  roll.draw();
  scope.draw(sound);
  spectrum.draw(sound);
}

client.on("connected", async () => {
  // It may be a new daemon, whose frames start again.
  roll.clear();
  player.forgetSteps();
  await request("subscribe", { activity: true });
  vocabulary.learn((await request<{ operations: Operation[] }>("describe"))?.operations ?? []);
  showConnection(true);
  say("");
});
client.on("disconnected", ({ message = "" }) => {
  showConnection(false);
  say(message, "warning");
});
client.on("activity", (event) => {
  const { frame, peaks, notes, steps } = event as unknown as Activity;
  clock.set(frame);
  slots.measure(peaks);
  roll.add(notes);
  if (!document.hidden) player.addSteps(steps);
});
client.on("started", () => void refresh().catch(() => undefined));
client.on("ended", ({ slot = "", frame = 0, reason }) => reason === "stopped" && roll.cut(slot, frame));
client.on("fault", (event) => player.complain(`${event.message} (in ${event.slot})`, event as Place, "error"));
client.on("warning", (event) => player.complain(event.message ?? "", event as Place, "warning"));
client.on("overload", () =>
  say("overload: the daemon cannot keep up; the inspector shows where its time goes", "warning"),
);
client.on("message", ({ slot, name, value, text }) => say(`${slot}: ${text ?? `${name} ${JSON.stringify(value)}`}`));

find("#master").append(volume.element);
wireToolbar(editor, player, sound);
new EnvelopeTool(editor);
new GraphTool(editor);
editor.onMove(showHelp);
void poll(200, refresh);
void poll(
  500,
  () => inspector.look(slots.inspected),
  () => !document.hidden && find("#inspector").offsetParent !== null,
);
setInterval(() => document.hidden || draw(), DRAW_EVERY);

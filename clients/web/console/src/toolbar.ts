// The buttons, keys and tabs.
import { request } from "./daemon.js";
import { find, make, say } from "./dom.js";
import type { Editor } from "./editor/editor.js";
import type { Player } from "./player.js";
import type { Sound } from "./sound.js";

/** By name; the bundler puts them in. */
declare const EXAMPLES: Record<string, string>;

export const FIRST_PIECE = EXAMPLES.console;

export function showTab(id: string): void {
  for (const tab of document.querySelectorAll("[role=tab]")) {
    const panel = find(`#${tab.getAttribute("aria-controls")}`);
    panel.hidden = panel.id !== id;
    tab.ariaSelected = String(!panel.hidden);
  }
}

function toggle(selector: string, set: (on: boolean) => void): void {
  const button = find(selector);
  button.onclick = () => {
    const on = button.ariaPressed !== "true";
    set(on);
    button.ariaPressed = String(on);
  };
}

function offerExamples(editor: Editor): void {
  const menu = find<HTMLSelectElement>("#examples");
  menu.append(...Object.keys(EXAMPLES).map((name) => make("option", { value: name }, name)));
  menu.onchange = () => {
    editor.load(EXAMPLES[menu.value]);
    say(`opened ${menu.value}; Ctrl-Z brings your piece back`);
    menu.value = "";
  };
}

export function wireToolbar(editor: Editor, player: Player, sound: Sound): void {
  const stopAll = () => void request("stop");
  find("#play-block").onclick = () => player.playBlock();
  find("#play-all").onclick = () => player.playAll();
  find("#stop-all").onclick = stopAll;
  toggle("#listen", (on) => sound.listen(on));
  toggle("#project", (on) => document.body.classList.toggle("projected", on));
  offerExamples(editor);
  for (const tab of document.querySelectorAll<HTMLElement>("[role=tab]")) {
    tab.onclick = () => showTab(tab.getAttribute("aria-controls") ?? "");
  }
  showTab("inspector");

  // On the whole page and ahead of the editor, so that stopping works wherever the focus is.
  const onKey = (event: KeyboardEvent) => {
    const play = () => (event.shiftKey ? player.playAll() : player.playBlock());
    const action = { Enter: play, ".": stopAll, ",": () => player.stopBlock() }[event.key];
    if (!action || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  };
  addEventListener("keydown", onKey, { capture: true });
}

"use strict";

/** Strings among the children become text, never markup. */
function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

const clamp = (share) => Math.min(1, Math.max(0, share));

function slider({ name, min, max, default: start = min }, link, caption) {
  const shown = element("output", { "aria-hidden": true });
  const input = element("input", { type: "range", min, max, step: "any", "aria-label": caption.textContent });
  const show = () => (shown.textContent = Number(input.valueAsNumber.toPrecision(3)));
  input.value = link.values.get(name) ?? start;
  input.oninput = () => {
    link.set(name, input.valueAsNumber);
    show();
  };
  show();
  caption.append(shown);
  return input;
}

function pad(control, link, caption) {
  const axes = [
    [control.name, control.min, control.max],
    [control.y, control["y-min"], control["y-max"]],
  ];
  const dot = element("div", { class: "dot" });
  const label = caption.textContent + ": touch, or use the arrow keys";
  const surface = element("div", { class: "surface", tabindex: 0, role: "application", "aria-label": label }, dot);
  let place = axes.map(([name, min, max]) => clamp(((link.values.get(name) ?? (min + max) / 2) - min) / (max - min)));
  const draw = () => Object.assign(dot.style, { left: place[0] * 100 + "%", top: (1 - place[1]) * 100 + "%" });
  surface.moveTo = (...shares) => {
    place = shares.map(clamp);
    axes.forEach(([name, min, max], i) => link.set(name, min + place[i] * (max - min)));
    draw();
  };
  surface.onpointerdown = surface.onpointermove = (event) => {
    if (event.type === "pointerdown") surface.setPointerCapture(event.pointerId);
    if (!surface.hasPointerCapture(event.pointerId)) return;
    const box = surface.getBoundingClientRect();
    surface.moveTo((event.clientX - box.left) / box.width, (box.bottom - event.clientY) / box.height);
  };
  surface.onkeydown = (event) => {
    const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
    if (!step) return;
    event.preventDefault();
    surface.moveTo(place[0] + step[0] / 20, place[1] + step[1] / 20);
  };
  draw();
  return surface;
}

function buttons({ name, labels }, link) {
  const keys = labels.map((label, value) => {
    const key = element("button", { type: "button" }, String(label));
    const tap = () => link.send("tap", { name, value });
    // A finger sounds as it lands; a click without one is from a keyboard or a screen reader.
    let touched = false;
    key.onpointerdown = () => {
      touched = true;
      tap();
    };
    key.onpointercancel = key.onkeydown = () => (touched = false);
    key.onclick = () => (touched ? (touched = false) : tap());
    return key;
  });
  return element("div", { class: "keys" }, ...keys);
}

function choice({ name, labels }, link) {
  link.values.delete(name);
  const keys = labels.map((label) => element("button", { type: "button", "aria-pressed": false }, String(label)));
  keys.forEach((key, value) => {
    key.onclick = () => {
      for (const other of keys) other.setAttribute("aria-pressed", other === key);
      link.set(name, value);
    };
  });
  return element("div", { class: "keys" }, ...keys);
}

function text({ name }, link, caption) {
  const input = element("input", { "aria-label": caption.textContent, maxlength: 60, enterkeyhint: "send", dir: "auto" });
  const form = element("form", { autocomplete: "off" }, input, element("button", {}, "Send"));
  form.onsubmit = (event) => {
    event.preventDefault();
    if (!input.value.trim() || !link.send("input", { name, value: input.value.trim() })) return;
    input.value = "";
    input.placeholder = "Sent";
  };
  return form;
}

function buildControl(control, link) {
  const label = String(control.label ?? { pad: "Touch", tilt: "Tilt or touch" }[control.type] ?? control.name);
  const caption = element("div", { class: "caption" }, element("span", { dir: "auto" }, label));
  const build = { slider, pad, tilt: pad, buttons, choice, text }[control.type];
  const attributes = { class: "control " + control.type, role: "group", "aria-label": label };
  return element("section", attributes, caption, build(control, link, caption));
}

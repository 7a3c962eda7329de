"use strict";

const byId = (id) => document.getElementById(id);
let member = 0;
let shown = new Map(); // the elements of the controls, by their JSON

function showState(words, live) {
  byId("state").textContent = words;
  byId("state").classList.toggle("live", live);
  byId("controls").classList.toggle("idle", !live);
}

function showMuted({ muted }) {
  showState(muted ? "Muted for now" : "Member " + member, !muted);
}

/** A control that stays keeps its element, and so the finger that is on it. */
function showControls({ controls }) {
  const next = new Map();
  for (const entry of controls) {
    const key = JSON.stringify(entry);
    next.set(key, shown.get(key) ?? buildControl(entry.control, link));
  }
  for (const [key, old] of shown) if (!next.has(key)) old.remove();
  const holder = byId("controls");
  [...next.values()].forEach((one, i) => holder.children[i] !== one && holder.insertBefore(one, holder.children[i]));
  shown = next;
  byId("room").classList.toggle("bare", shown.size === 0);
}

function showColor({ color, fade }) {
  const canvas = document.createElement("canvas").getContext("2d");
  for (const coat of ["#0d1420", color]) {
    canvas.fillStyle = coat;
    canvas.fillRect(0, 0, 1, 1);
  }
  const [r, g, b] = canvas.getImageData(0, 0, 1, 1).data;
  const light = 0.2126 * (r / 255) ** 2.2 + 0.7152 * (g / 255) ** 2.2 + 0.0722 * (b / 255) ** 2.2;
  document.body.style.setProperty("--words", light > 0.18 ? "#000" : "#fff");
  document.body.style.setProperty("--fade", fade + "s");
  document.body.style.backgroundColor = `rgb(${r}, ${g}, ${b})`;
}

function showDoor(open) {
  byId("door").hidden = !open;
  byId("room").hidden = open;
}

let full = false;
const link = new Link({
  welcome(params) {
    member = params.member;
    full = false;
    showMuted(params);
  },
  bye({ reason }) {
    full = reason === "full";
    if (full) return;
    byId("notice").textContent = reason === "removed" ? "You were removed from this show." : "You joined in another tab.";
    byId("join").hidden = reason === "removed";
    showColor({ color: "transparent", fade: 0 });
    showDoor(true);
  },
  lost: () => showState(full ? "The show is full. Waiting for a place…" : "Reconnecting…", false),
  muted(params) {
    showMuted(params);
    if (!params.muted) link.resend();
  },
  controls: showControls,
  color: showColor,
  text: (params) => (byId("words").textContent = params.text),
  sound: (params) => speaker.play(params),
});
const speaker = new Speaker(link);

const stayAwake = () => link.wanted && !document.hidden && navigator.wakeLock?.request("screen").catch(() => {});

byId("join").onclick = () => {
  showDoor(false);
  showState("Joining…", false);
  byId("room").classList.toggle("bare", shown.size === 0);
  byId("words").focus();
  link.start();
  window.DeviceOrientationEvent?.requestPermission?.().catch(() => {});
  stayAwake();
  speaker.unlock();
};

// Sleep takes back both the wake lock and the right to make sound.
document.addEventListener("visibilitychange", stayAwake);
byId("room").addEventListener("click", () => speaker.unlock());

addEventListener("deviceorientation", ({ beta, gamma }) => {
  if (beta === null) return;
  // The middle is a phone held as for reading; 45 degrees from there is the edge.
  for (const surface of document.querySelectorAll(".tilt .surface:not(:active)")) {
    surface.moveTo(0.5 + gamma / 90, 0.5 - (beta - 35) / 90);
  }
});

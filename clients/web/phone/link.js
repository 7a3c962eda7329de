"use strict";

/** The connection to the show. It dials again by itself, as the same member, and knows the show's clock. */
class Link {
  /** `on` has a function for each notification, and `lost`. */
  constructor(on) {
    this.on = on;
    this.socket = null;
    this.token = Link.stored();
    this.wanted = false;
    this.failures = 0;
    this.lastId = 0;
    this.answers = new Map();
    this.timings = [];
    this.values = new Map();
    this.unsent = new Set();
    setInterval(() => this.check(), 4000);
    const wake = () => !document.hidden && (this.socket ? this.check() : this.dial());
    document.addEventListener("visibilitychange", wake);
    addEventListener("online", wake);
  }

  /** Private browsing may refuse storage; the member then lasts as long as the page. */
  static stored(token) {
    try {
      if (token) localStorage.setItem("runnel-member", token);
      return localStorage.getItem("runnel-member") || "";
    } catch {
      return "";
    }
  }

  start() {
    this.wanted = true;
    this.dial();
  }

  dial() {
    clearTimeout(this.redial);
    if (!this.wanted || this.socket) return;
    const url = new URL("audience?token=" + encodeURIComponent(this.token), location.href);
    this.socket = new WebSocket(url.href.replace(/^http/, "ws"));
    this.silences = 0;
    this.socket.onmessage = (event) => this.receive(JSON.parse(event.data));
    this.socket.onclose = () => this.drop();
  }

  drop() {
    this.socket.onmessage = this.socket.onclose = null;
    this.socket.close();
    this.socket = null;
    for (const answer of this.answers.values()) answer(null);
    this.answers.clear();
    this.on.lost();
    // At random, so that a hall that lost its network does not come back in one instant.
    this.redial = setTimeout(() => this.dial(), (0.5 + Math.random()) * Math.min(4000, 250 * 2 ** this.failures++));
  }

  /** A socket can die without closing, as when a phone sleeps. */
  check() {
    if (!this.socket) return;
    if (++this.silences > 2) this.drop();
    else this.sync();
  }

  receive({ id, result, method, params }) {
    this.silences = 0;
    this.answers.get(id)?.(result);
    this.answers.delete(id);
    if (method === "welcome") this.welcome(params);
    if (method === "bye" && params.reason !== "full") this.wanted = false;
    this.on[method]?.(params);
  }

  async welcome({ token, rate }) {
    this.token = token;
    Link.stored(token);
    this.failures = 0;
    this.rate = rate;
    this.timings = [];
    await this.sync(); // by its answer the controls have come, and a vote that is over has been forgotten
    this.resend();
    for (let i = 0; i < 4; i++) await this.sync();
  }

  send(method, params, id) {
    if (this.socket?.readyState !== WebSocket.OPEN) return false;
    this.socket.send(JSON.stringify({ jsonrpc: "2.0", id, method, params }));
    return true;
  }

  /** Gives the result, or nothing. */
  ask(method, params) {
    return new Promise((resolve) => {
      if (this.send(method, params, ++this.lastId)) this.answers.set(this.lastId, resolve);
      else resolve(null);
    });
  }

  async sync() {
    const sent = performance.now() / 1000;
    const answer = await this.ask("sync", {});
    const trip = performance.now() / 1000 - sent;
    if (answer) this.timings = [...this.timings.slice(-7), { trip, offset: answer.now - sent - trip / 2 }];
  }

  /** Seconds from now to a time on the show's clock. The quickest round trip is the least skewed. */
  async until(time) {
    if (!this.timings.length) await this.sync();
    const [best] = [...this.timings].sort((a, b) => a.trip - b.trip);
    return best ? time - best.offset - performance.now() / 1000 : 0;
  }

  /** Sends the newest value of each input, up to 20 times a second and within the show's limit. */
  set(name, value) {
    this.values.set(name, value);
    this.unsent.add(name);
    if (!this.resting) this.flush();
  }

  resend() {
    for (const [name, value] of this.values) this.set(name, value);
  }

  flush() {
    const pause = Math.max(50, (1500 * this.unsent.size) / (this.rate || 100));
    this.resting = this.unsent.size > 0;
    if (this.resting) setTimeout(() => this.flush(), pause);
    if (this.socket?.bufferedAmount > 2048) return;
    for (const name of this.unsent) this.values.has(name) && this.send("input", { name, value: this.values.get(name) });
    this.unsent.clear();
  }
}

// Run by test_javascript.py, which builds the package.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { runInNewContext } from "node:vm";

import * as runnel from "../../../clients/js/dist/runnel.js";

const { connect, control, count, emit, if_, lowpass, noise, sine, stream, tree, variable } = runnel;
const here = (path) => new URL(path, import.meta.url).pathname;

async function startDaemon(t, port = 0, ...flags) {
  const words = ["--port", port, "--device", "null", "--ready-fd", 1, "--exit-with-parent", ...flags];
  const child = spawn(here("../../../build/bin/runneld"), words, { stdio: ["ignore", "pipe", "ignore"] });
  t.after(() => child.kill("SIGKILL"));
  const ports = JSON.parse((await once(child.stdout, "data"))[0]);
  const stop = () => child.kill() && once(child, "exit");
  return { child, stop, port: ports.port, address: `127.0.0.1:${ports.port}` };
}

async function startClient(t, options) {
  const daemon = await startDaemon(t);
  const client = await connect(daemon.address, options);
  t.after(() => client.close());
  return { daemon, client };
}

const next = (client, kind) => new Promise((resolve) => client.on(kind, resolve));

for (const line of readFileSync(here("trees.jsonl"), "utf8").trim().split("\n")) {
  const { name, typescript, expr } = JSON.parse(line);
  test(`builds the shared tree: ${name}`, () => {
    assert.deepEqual(tree(runInNewContext(typescript, { ...runnel })), expr);
  });
}

test("what cannot be traced says what to write", () => {
  assert.throws(() => count().map((x) => x * 2), /a\.mul\(b\)/);
  assert.throws(() => count().map((x) => `${x}.wav`), runnel.TraceError);
  assert.throws(() => count().map((x) => (x ? 1 : 2)), /if_\(/);
  assert.throws(() => count().map((x) => { if (x.mod(2).eq(0)) { return 1; } return 2; }), /x\.mod\(2\)/);
  assert.throws(() => count().map(function (x) { if (x) { return 1; } return 2; }), /if_\(/);
  const loud = true;
  assert.ok(count().map((x) => (loud ? x : x.str("x ? y").add([1, 0].map((x) => (x ? 1 : 2))))));
  assert.throws(() => count().map(() => {}), /`return` missing/);
});

test("a subtree used many times is sent once", () => {
  let piece = sine(12345);
  for (let i = 0; i < 60; i++) piece = piece.add(piece);
  assert.equal(JSON.stringify(piece).split("12345").length, 2);
});

test("long chains play", async (t) => {
  const { client } = await startClient(t);
  let [total, difference] = [count(), runnel.floor(0)];
  for (let i = 1; i < 10000; i++) [total, difference] = [total.add(count()), difference.sub(1)];
  assert.deepEqual(await client.evaluate([total.take(2), difference]), [[0, 10000], -9999]);
  assert.equal(await client.run(total.take(10).mul(0)), "finished");
});

test("errors quote their place", async (t) => {
  const { client } = await startClient(t);
  await assert.rejects(client.play(lowpass("high", noise()).mul(0.1)), /in \["lowpass","high"/);
  await assert.rejects(client.run(count().map((x) => if_(x.gt(5000), x.get("a"), 0))), /in \["get","a"/);
});

test("a wrong call of play gets advice", async (t) => {
  const { client } = await startClient(t);
  await assert.rejects(client.play("bd sn"), /write mini/);
  await assert.rejects(client.play(noise(), "drums"), /{ slot: "drums" }/);
});

test("controls, definitions and buffers", async (t) => {
  const { client } = await startClient(t);
  await client.set("hz", 3);
  await client.define("double", (x) => x.mul(2));
  assert.deepEqual(await client.evaluate(variable("double").invoke(control("hz")), { take: 1 }), [6]);
  assert.deepEqual(await client.evaluate(runnel.buffer([0.5, 1, 0, 0.25], { channels: 2 })), [[0.5, 1], [0, 0.25]]);
});

test("iterables are streams, with backpressure", async (t) => {
  const { client } = await startClient(t);
  let made = 0;
  async function* events() {
    for (;;) yield { step: made++ };
  }
  const steps = [];
  client.on("message", ({ value }) => steps.push(value));
  const piece = stream(events(), { ahead: 4 }).map((event) => emit("step", event.get("step")));
  assert.equal(await client.run(piece.take(3).hold(0.1).mul(0)), "finished");
  assert.deepEqual(steps, [0, 1, 2]);
  assert.ok(made <= 7, `made ${made}`);
  const many = Array.from({ length: 100000 }, (_, i) => i);
  assert.equal(await client.evaluate(stream(many.values()).last()), 99999);
  assert.deepEqual(await client.evaluate(stream([1, 2].values()).neg().cycle(), { take: 3 }), [-1, -2, -1]);
  await assert.rejects(client.run([NaN].values()), /gave NaN/);
});

test("the clock schedules a play", async (t) => {
  const { client } = await startClient(t);
  const clock = await client.clock();
  const before = (await client.status()).frame;
  const now = clock.frameAt();
  const after = (await client.status()).frame;
  assert.ok(now > before - clock.rate && now < after + clock.rate);
  assert.equal(clock.frameAt(clock.timeOf(now)), now);
  assert.equal((await client.play([0], { at: now + 100 * clock.rate })).frame, now + 100 * clock.rate);
});

test("a restart is an error, and then mends", async (t) => {
  const { client, daemon } = await startClient(t);
  const playback = await client.play(0);
  await daemon.stop();
  await assert.rejects(playback.wait(), runnel.ConnectionLost);
  await assert.rejects(client.status(), /no daemon answers/);
  await Promise.all([next(client, "connected"), startDaemon(t, daemon.port)]);
  assert.equal(await client.run([0]), "finished");
});

test("a frozen daemon is an error", async (t) => {
  const { client, daemon } = await startClient(t, { timeout: 2000 });
  daemon.child.kill("SIGSTOP");
  await assert.rejects(client.status(), runnel.ConnectionLost);
});

test("tokens", async (t) => {
  const { address } = await startDaemon(t, 0, "--token", "a+b &c");
  await assert.rejects(connect(address, { token: "wrong" }), runnel.AccessDenied);
  await (await connect(address, { token: "a+b &c" })).close();
});

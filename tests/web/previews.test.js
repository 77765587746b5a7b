import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate as settled } from "node:timers/promises";
import { LatestAnswers } from "../../sss_app/web/player/previews.js";
import { Channel } from "../../sss_app/web/shared/channel.js";

const run = { id: "run", done: true, verdict: "Before.", answersAt: () => ({ sss: {}, cosamp: {} }) };
const outcome = (id, ...lanes) => ({ id, answers: Object.fromEntries(lanes.map((lane) => [lane, {}])) });
const shown = ({ step }) => Object.values(step.answers).map(({ problem, isOld }) => problem.id + (isOld ? "?" : ""));

test("a lane is current just while its answer is for the value under the thumb", () => {
  const latest = new LatestAnswers(run, "k=1");
  latest.want("k=2");
  assert.deepEqual(shown(latest), ["run?", "run?"]);
  assert.notEqual(latest.step.verdict, "Before.");
  latest.want("k=3");
  latest.take(outcome("3", "cosamp"), "k=3");
  assert.deepEqual(shown(latest), ["run?", "3"]);
  latest.take(outcome("2", "sss", "cosamp"), "k=2");
  assert.deepEqual([...shown(latest), latest.step.problem.id], ["2?", "3", "3"]);
});

test("a channel asks for one value at a time, and then for the latest", async (t) => {
  const [asked, answered, replies] = [[], [], []];
  t.mock.method(globalThis, "fetch", (url) => {
    asked.push(url.split("?")[1]);
    return new Promise((resolve) => replies.push(() => resolve(Response.json({}))));
  });
  const channel = new Channel("/", "fast", (_, query) => answered.push(query));
  for (const query of ["k=1", "k=2", "k=3"]) channel.want(query);
  assert.deepEqual(asked, ["k=1"]);
  while (channel.request) {
    replies.shift()?.();
    await settled();
  }
  assert.deepEqual(
    [asked, answered],
    [
      ["k=1", "k=3"],
      ["k=1", "k=3"],
    ],
  );
});

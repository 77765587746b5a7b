import assert from "node:assert/strict";
import { test } from "node:test";
import { advanced } from "../../sss_app/web/player/clock.js";

function secondsToPlay(length, hasShortReplay, frame = 1 / 60) {
  let frames = 0;
  for (let position = 1; position < length; frames++) position = advanced(position, frame, length, hasShortReplay);
  return frames * frame;
}

const assertNear = (value, wanted, slack) => assert.ok(Math.abs(value - wanted) <= slack, `${value} is not ${wanted}`);

test("it starts at two iterations a second, and ends at a sixth of the run a second", () => {
  assert.equal(advanced(1, 0, 6000, false), 1);
  assertNear(advanced(1, 0.5, 6000, false), 2, 1e-9);
  assertNear(advanced(3000, 1, 6000, false), 4000, 1e-6);
});

test("a hasShortReplay replay takes three seconds, but never longer than the slow one", () => {
  for (const length of [50, 1000, 15000]) assertNear(secondsToPlay(length, true), 3, 0.1);
  assert.equal(secondsToPlay(4, true), secondsToPlay(4, false));
});

test("dropped frames do not slow it", () => {
  assertNear(secondsToPlay(15000, false, 0.25), secondsToPlay(15000, false), 0.3);
});

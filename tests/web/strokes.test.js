import assert from "node:assert/strict";
import { test } from "node:test";
import {
  hasRoom,
  newStroke,
  strokesBeyond,
  withoutLastStroke,
  withPoint,
  withStroke,
} from "../../sss_app/web/viewer/strokes.js";

test("a stroke is its kind, its radius and its points, in 255ths", () => {
  assert.equal(withPoint(withPoint(newStroke("a", 6), [0, 100]), [20, 2]), "a0600ff3305");
  assert.equal(newStroke("e", 30), "e1e");
});

test("strokes are added and undone one at a time", () => {
  const paint = withStroke(withStroke("", "a060000"), "e01ffff");
  assert.equal(paint, "a060000.e01ffff");
  assert.equal(withoutLastStroke(paint), "a060000");
  assert.equal(withoutLastStroke("a060000"), "");
  assert.equal(withoutLastStroke(""), "");
});

test("the last stroke that has room just fills a link", () => {
  const paint = "0".repeat(5992);
  assert.ok(hasRoom(paint, ""));
  assert.equal(withStroke(paint, withPoint(newStroke("a", 1), [0, 0])).length, 6000);
  assert.ok(!hasRoom(paint, "a"));
});

test("only what the mask on screen lacks is sketched", () => {
  const paint = "a06010203040506.e02ffff";
  const last = { kind: "e", radius: 2, points: [[255, 255]] };
  assert.deepEqual(strokesBeyond(paint, "a06010203040506"), [last]);
  assert.deepEqual(strokesBeyond(paint, "a0601020304")[0].points.flat(), [3, 4, 5, 6]);
  assert.deepEqual(strokesBeyond(paint, "")[0].points.flat(), [1, 2, 3, 4, 5, 6]);
  for (const [wanted, shown] of [
    [paint, paint],
    ["", ""],
    ["a06010203040506", paint],
  ])
    assert.deepEqual(strokesBeyond(wanted, shown), []);
});

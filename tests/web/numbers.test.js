import assert from "node:assert/strict";
import { test } from "node:test";
import { sweepIndex } from "../../sss_app/web/player/slider_sweep.js";
import { counted, errorText, extent, roundTicks } from "../../sss_app/web/shared/numbers.js";

test("numbers read as a person would write them", () => {
  assert.equal(counted(-14922), "−14,922");
  assert.deepEqual([3e-9, 0.00123, 0.256, 12.5, 1e4].map(errorText), [
    "3e-9",
    "0.12%",
    "26%",
    "1,250%",
    "over 1,000,000%",
  ]);
});

test("an extent takes more values than a call takes arguments", () => {
  assert.deepEqual(extent(Float32Array.from({ length: 300000 }, (_, i) => i - 5)), [-5, 299994]);
});

test("ticks are round, whole and inside the range", () => {
  assert.deepEqual(roundTicks(0, 1000, 6), [0, 200, 400, 600, 800, 1000]);
  assert.deepEqual(roundTicks(3.5, 6.2, 10), [4, 5, 6]);
});

test("a value lies between a sweep's steps, and at most half a step outside", () => {
  assert.deepEqual(
    [10, 15, 30, 40, 0, 999].map((value) => sweepIndex({ values: [10, 20, 40] }, value)),
    [0, 0.5, 1.5, 2, -0.5, 2.5],
  );
});

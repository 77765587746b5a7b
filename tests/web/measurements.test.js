import assert from "node:assert/strict";
import { test } from "node:test";
import { KINDS } from "../../sss_app/web/viewer/measurements.js";
import { bytesOf, cameraMask, cellAt, placeOf, setBits, stripes, wavesAt } from "../../sss_app/web/viewer/patterns.js";

const packed = (...bytes) => Buffer.from(bytes).toString("base64");
const near = (value, wanted) => assert.ok(Math.abs(value - wanted) < 1e-4, `${value} is not ${wanted}`);

test("bits are read in NumPy's order", () => {
  assert.deepEqual(setBits(bytesOf(packed(0b10000001, 0b01000000))), [0, 7, 9]);
});

test("every cell survives the link", () => {
  for (const count of [1, 181, 511, 512]) {
    for (let cell = 0; cell < count; cell++) assert.equal(cellAt(placeOf(cell, count), count), cell);
    assert.equal(cellAt(1000, count), count - 1);
  }
});

test("the centre of k-space is flat, and a point beside it has whole waves", () => {
  const grid = { columns: 8, rows: 5 };
  assert.deepEqual(wavesAt([4, 2], grid), [0, 0]);
  const wave = stripes(wavesAt([6, 2], grid), grid);
  for (const [x, wanted] of [1, 0, -1, 0, 1].entries()) near(wave(x, 3), wanted);
});

test("a camera's mask is its signs times a term of the DCT", () => {
  // Term (1, 2, 1) of 2 × 3 × 3, with the first sign alone negative.
  const mask = cameraMask(16, [0b01111111, 255, 255], { rows: 2, columns: 3, channels: 3 });
  const corner = Math.SQRT1_2 * 0.5 * (Math.sqrt(3) / 2);
  near(mask(0, 0, 0), -corner);
  near(mask(1, 1, 0), 2 * corner);
  near(mask(2, 0, 2), -corner);
});

test("a touch beyond the readings goes to the last one of its column", () => {
  const { snap, step } = KINDS.camera({ columns: 4, readings: 10, taken: "", signs: "" });
  assert.deepEqual([snap([1, 9]), snap([3, 9]), step([0, 0], -1, 0)].map(String), ["1,2", "3,1", "0,0"]);
});

test("a touch goes to the nearest view that was taken, and a key to the next", () => {
  const { snap, step } = KINDS.rays({ taken: packed(0b10001001), shadows: "" });
  assert.deepEqual([snap([0, 3])[1], step([0, 4], 0, 1)[1], step([0, 7], 1, 0)[1]], [4, 7, 7]);
});

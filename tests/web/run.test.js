import assert from "node:assert/strict";
import { test } from "node:test";
import { Run, unpackEntries } from "../../sss_app/web/player/run.js";

function packed(ArrayType, values) {
  const bytes = Buffer.from(ArrayType.from(values).buffer);
  const order = [...bytes.keys()].sort((a, b) => (a % ArrayType.BYTES_PER_ELEMENT) - (b % ArrayType.BYTES_PER_ELEMENT));
  return Buffer.from(order.map((i) => bytes[i])).toString("base64");
}
const entries = (x, y) => ({ positions: packed(Uint16Array, x), values: packed(Float32Array, y) });

/** Five iterations, with snapshots at 1, 2 and 5, of which the second fits best. */
function methodRun(finished = true) {
  const curves = {
    error: [1, 0.5, 0.25, 0.5, 2],
    residual: [9, 2, 1, 3, 4],
    found: [0, 1, 2, 2, 1],
    false: [1, 1, 0, 0, 0],
  };
  return {
    ...entries([7, 3, 7, 3], [1, 2, 3, 4]),
    curves: Object.fromEntries(Object.entries(curves).map(([name, values]) => [name, packed(Float32Array, values)])),
    iterations: [1, 2, 5],
    ends: [1, 3, 4],
    finished,
  };
}

const run = (more) =>
  new Run({
    truth: entries([3], [1]),
    lanes: ["sss", "sss_refit", "cosamp"],
    scheduled: 100,
    methodRuns: { sss: methodRun() },
    ...more,
  });

test("entries are read as Python packs them, and keep their other fields", () => {
  const { x, y, note } = unpackEntries({ positions: "Af8A/w==", values: "AAAAAIAgP8A=", note: "kept" });
  assert.deepEqual([[...x], [...y], note], [[1, 65535], [1, -2.5], "kept"]);
  assert.equal(unpackEntries(entries([], [])).x.length, 0);
});

test("an iteration has its own score, and the last snapshot at or before it", () => {
  const seen = (iteration) => {
    const { x, y, snapshot, isLagging, error } = run().methodRuns.sss.at(iteration);
    return [[...x], [...y], snapshot, isLagging, error];
  };
  assert.deepEqual(seen(1), [[7], [1], 1, false, 1]);
  assert.deepEqual(seen(3), [[3, 7], [2, 3], 2, true, 0.25]);
  assert.deepEqual(seen(5), [[3], [4], 5, false, 2]);
  assert.deepEqual(seen(99), seen(5));
});

test("a run that is being solved has its scheduled length, and plays only as far as it has come", () => {
  const [early, done] = [run({ methodRuns: { sss: methodRun(false) } }), run({ done: true })];
  assert.deepEqual([early.length, early.horizon, early.progress], [100, 5, 5]);
  assert.deepEqual([done.length, done.horizon, done.progress], [5, 5, Infinity]);
});

test("the refit shows SSS's best snapshot until SSS has ended", () => {
  const refitted = run({ refit: entries([3], [1]) });
  assert.deepEqual(refitted.answersAt(4).sss_refit.waiting, ["waits for SSS", "its best so far: iteration 2"]);
  assert.equal(refitted.answersAt(5).sss_refit, refitted.refit);
  assert.equal(run().answersAt(5).sss_refit.snapshot, 2);
});

test("a method that has not begun is waiting", () => {
  assert.equal(run().answersAt(1).cosamp.waiting[0], "solving…");
});

import assert from "node:assert/strict";
import { test } from "node:test";
import { Geometry } from "../../sss_app/web/player/lanes/geometry.js";
import { pointIn } from "../../sss_app/web/viewer/drag.js";
import { panned } from "../../sss_app/web/viewer/zoom.js";

test("a pointer is placed in per cent of a picture, and stops at its edge", () => {
  const box = { getBoundingClientRect: () => ({ left: 10, top: 20, width: 200, height: 50 }) };
  assert.deepEqual(pointIn(box, { clientX: 60, clientY: 45 }), [25, 50]);
  assert.deepEqual(pointIn(box, { clientX: 0, clientY: 500 }), [0, 100]);
});

test("panning is finer at a higher zoom, and stays in the picture", () => {
  assert.deepEqual(panned({ zoom: 2, x: 50, y: 50 }, 20, -20), { x: 70, y: 30 });
  assert.deepEqual(panned({ zoom: 5, x: 50, y: 50 }, 20, -20), { x: 55, y: 45 });
  assert.deepEqual(panned({ zoom: 2, x: 95, y: 5 }, 20, -20), { x: 100, y: 0 });
});

const lane = (span) => new Geometry({ n: 101, truth: { x: [10, 50], y: [1, -2] } }, span, 437, 100, 10);

test("a lane's span fills its width", () => {
  const zoomed = lane([40, 60]);
  assert.deepEqual(
    [0, 100].map((position) => lane().x(position)),
    [23, 423],
  );
  assert.deepEqual([zoomed.x(40), zoomed.x(60), zoomed.positionAt(123)], [23, 423, 45]);
  assert.deepEqual(
    [39, 40, 60, 61].map((position) => zoomed.holds(position)),
    [false, true, true, false],
  );
});

test("a value off a lane's scale stops short of the strips", () => {
  assert.deepEqual(
    [0, 1.2, 1e9, -1e9].map((value) => lane().y(value)),
    [50, 30.5, 11, 89],
  );
});

import assert from "node:assert/strict";
import test from "node:test";
import { LatestScene } from "../../sss_app/web/view/latest_scene.js";

/** A scene with a quick and a slow panel. Until it is complete, the slow one and the finding are pending. */
const scene = (value, isComplete) => ({
  panels: [{ name: "quick", value }],
  details: [{ name: "slow", value, isPending: !isComplete }],
  finding: isComplete ? `about ${value}` : null,
});
const shown = (latest, row) => latest.row(row).map(({ panel, staleSince }) => [panel.value, staleSince]);

function draggedFromOneToThree() {
  const latest = new LatestScene();
  latest.want("m=1", 10);
  latest.take(scene(1, true), "m=1");
  latest.want("m=2", 20);
  latest.want("m=3", 30);
  return latest;
}

test("an old panel beside a new one is stale from the moment that the thumb left its value", () => {
  const latest = draggedFromOneToThree();
  latest.take(scene(3, false), "m=3");
  assert.deepEqual([shown(latest, "panels"), shown(latest, "details")], [[[3, undefined]], [[1, 20]]]);
  assert.equal(latest.staleSince(latest.words.query), 20);
});

test("a late answer replaces only what is older than it", () => {
  const latest = draggedFromOneToThree();
  latest.take(scene(3, false), "m=3");
  latest.take(scene(2, true), "m=2");
  assert.deepEqual([shown(latest, "panels"), shown(latest, "details")], [[[3, undefined]], [[2, 30]]]);
});

test("what is held is current again when the thumb returns to its value", () => {
  const latest = draggedFromOneToThree();
  latest.want("m=1", 40);
  latest.take(scene(3, true), "m=3");
  assert.deepEqual(shown(latest, "details"), [[1, undefined]]);
});

import assert from "node:assert/strict";
import { test } from "node:test";
import { onKey } from "../../sss_app/web/player/keys.js";

/** An element that matches one simple selector. */
const matching = (selector) => ({
  closest(list) {
    return list.split(", ").includes(selector) ? this : null;
  },
});

/** What the player is asked to do. */
function press(key, event = {}, state = {}) {
  const calls = [];
  const spies = (...names) =>
    Object.fromEntries(names.map((name) => [name, (...values) => calls.push([name, ...values].join(" "))]));
  const player = {
    root: {},
    sweep: {},
    actions: spies("toggle", "back", "forward", "restart", "enlarge", "open"),
    ...spies("jump", "changeSpeed", "command"),
    ...state,
  };
  let isTaken = false;
  onKey(player, { key, target: matching("body"), preventDefault: () => (isTaken = true), ...event });
  assert.equal(isTaken, calls.length > 0, "the browser keeps exactly the keys that do nothing here");
  return calls.join();
}

test("the transport's keys", () => {
  assert.deepEqual(
    [" ", "ArrowLeft", "Home", "End", "-", "E", "q"].map((key) => press(key)),
    ["toggle", "back 1", "restart", "jump Infinity", "changeSpeed -1", "enlarge", ""],
  );
  assert.equal(press("ArrowRight", { shiftKey: true }), "forward 10");
  assert.equal(press("ArrowLeft", { altKey: true }), "");
});

test("presets turn only on stage", () => {
  const keys = ["3", "Escape"];
  assert.deepEqual(
    keys.map((key) => press(key, {}, { stage: true, enlarged: "rho" })),
    ["command preset 3", "command leave"],
  );
  assert.deepEqual(
    keys.map((key) => press(key, {}, { enlarged: "rho" })),
    ["", "enlarge"],
  );
});

test("on a slide without a run nothing plays", () => {
  assert.deepEqual(
    ["ArrowLeft", " "].map((key) => press(key, {}, { root: { hidden: true } })),
    ["", ""],
  );
});

test("other controls keep the keys that they need", () => {
  const target = matching("[role=slider]");
  assert.equal(press("e", { target: matching("textarea") }), "");
  assert.equal(press("ArrowLeft", { target }), "");
  assert.equal(press(" ", { target }), "toggle");
});

test("Space presses a button that was tabbed to, but not one that was just pressed", () => {
  const target = matching("button");
  assert.equal(press(" ", { target }), "");
  assert.equal(press(" ", { target }, { lastPressed: target }), "toggle");
});

import assert from "node:assert/strict";
import { test } from "node:test";
import { slideText } from "../../sss_app/web/save/page_items.js";
import { meaning } from "../../sss_app/web/talk/clicker.js";
import { minutes } from "../../sss_app/web/talk/notes_window.js";
import { Place } from "../../sss_app/web/talk/place.js";
import { sentences } from "../../sss_app/web/talk/slide.js";

function neighbours(...names) {
  const place = Object.assign(new Place(), { slides: ["a", "b", "c"].map((name) => ({ name })) });
  for (const name of names) place.moveTo(name);
  return [place.previous?.name, place.next?.name];
}

test("neither end of the talk wraps", () => {
  assert.deepEqual(neighbours("a"), [undefined, "b"]);
  assert.deepEqual(neighbours("c"), ["b", undefined]);
});

test("after an aside the talk goes on where it was left, or else begins", () => {
  assert.deepEqual(neighbours("b", "spare", undefined), ["b", "c"]);
  assert.deepEqual(neighbours(), ["a", "a"]);
});

test("the arrows are a clicker, until the speaker pauses a run", () => {
  const arrows = (slide, player) => ["ArrowLeft", "ArrowRight"].map((key) => meaning(key, { slide, player }));
  const run = { length: 9 };
  assert.deepEqual(arrows({ kind: "view" }), ["previous", "next"]);
  assert.deepEqual(arrows({ kind: "run" }, { isPausedByVisitor: false, position: 3, run }), ["previous", "next"]);
  assert.deepEqual(arrows({ kind: "run" }, { isPausedByVisitor: true, position: 3, run }), [undefined, undefined]);
  assert.deepEqual(arrows(undefined), [undefined, undefined]);
});

test("a headline breaks after its sentences, and keeps every character", () => {
  assert.deepEqual(sentences("Sparse? Ask Prof. Lee or Dr. M. Gupta. Use 0.5 of it. Go"), [
    "Sparse? ",
    "Ask Prof. Lee or Dr. M. Gupta. ",
    "Use 0.5 of it. ",
    "Go",
  ]);
});

test("the clock", () => assert.equal(minutes(605_900), "10:05"));

test("a copied slide leaves out how the page was shown", () => {
  assert.match(slideText("A", "", "?k=3&stage=1&embed=true", "rho"), /^## A\n\n\/\?k=3&plot=rho\n/);
  assert.match(slideText("A", "mri", ""), /\n\/mri\n/);
});

import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate as settled } from "node:timers/promises";
import { Following } from "../../sss_app/web/viewer/following.js";

globalThis.window = new EventTarget();
globalThis.document = {};
globalThis.MutationObserver = class {
  observe() {}
};

/** A page that has answered the paint "a", and a server that answers when it is told to. */
function started(page = "mri") {
  const asked = [];
  globalThis.fetch = (url) =>
    new Promise((resolve) => asked.push({ url, answer: (data) => resolve({ ok: true, json: () => data }) }));
  const nothing = () => {};
  const following = new Following("/", nothing, (act) => act, new AbortController().signal);
  following.settle({ paint: "a" }, page, "a");
  const answer = (data) => settled(asked.at(-1).answer(data));
  return { following, answer, urls: () => asked.map(({ url }) => url.replace("/sss-preview/", "")) };
}

test("the latest value alone is asked for, and an older preview is known to be old", async () => {
  const { following, answer, urls } = started();
  for (const paint of ["b", "c", "d"]) following.paintWith(paint);
  await answer({ data: "of b" });
  assert.deepEqual(urls(), ["mri?paint=b", "mri?paint=d"]);
  const { panel, query } = following.previewOf("data", { solved: true });
  assert.equal(panel, "of b");
  assert.ok(following.leftAt(query) > 0);
  assert.equal(following.leftAt("paint=d"), undefined);
});

test("the answer to an earlier release does not pass for current, nor push out the preview", async () => {
  const { following, answer } = started();
  following.paintWith("c");
  await answer({ data: "of c" });
  following.settle({ paint: "b" }, "mri", "c");
  assert.notEqual(following.leftAt(following.settled.query), undefined);
  assert.equal(following.previewOf("data", { solved: true }).panel, "of c");
});

test("a slow picture is asked for by itself, and stays until the release has its own", async () => {
  const { following, answer, urls } = started("images");
  following.paintWith("b");
  await answer({ data: "of b", hasMore: true });
  await answer({ simple: "slow" });
  assert.deepEqual(urls(), ["images?paint=b", "images-more?paint=b"]);
  following.settle({ paint: "b" }, "images", "b");
  assert.equal(following.previewOf("simple", { solved: false }).panel, "slow");
  assert.equal(following.previewOf("simple", { solved: true }), undefined);
});

test("without previews nothing is asked for, and the answer is still known to be old", () => {
  const { following, urls } = started(null);
  following.paintWith("b");
  assert.deepEqual(urls(), []);
  assert.ok(following.leftAt("paint=a") > 0);
});

import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate as settled } from "node:timers/promises";
import { View } from "../../sss_app/web/view/view.js";

const nothing = () => {};
const node = () => ({ dataset: {}, classList: { add: nothing }, style: { setProperty: nothing }, children: [] });
globalThis.window = new EventTarget();
globalThis.document = Object.assign(new EventTarget(), { querySelectorAll: () => [] });
globalThis.MutationObserver = class {
  observe() {}
  disconnect() {}
};

/** A scene of two pictures. One without a `text` is pending. */
function scene(data, simple, more = {}) {
  const panels = Object.entries({ data, simple }).map(([name, text]) => ({ name, text, isPending: !text }));
  return { panels, details: [], finding: null, ...more };
}

/** A page that has answered the paint "a", and a server that answers when it is told to. */
function started(context, upload = "") {
  const asked = [];
  globalThis.fetch = (url) =>
    new Promise((resolve) => asked.push({ url, answer: (data) => resolve({ ok: true, json: () => data }) }));
  const main = { paint: "a", settings: () => ({ paint: main.paint }), draw: (shown) => (main.shown = shown) };
  const view = new View({ isConnected: true, querySelector: node }, "/", nothing, () => main);
  context.after(() => view.destroy());
  const serve = (paint, served) => view.show({ view: "mri", upload, settings: { paint }, widgets: [], scene: served });
  serve("a", scene("of a", "of a"));
  return {
    view,
    serve,
    paint(paint) {
      main.paint = paint;
      view.preview();
    },
    answer: (data) => settled(asked.at(-1).answer(data)),
    urls: () => asked.map(({ url }) => url.replace("/sss-preview/", "").replace("view=mri&", "")),
    shown: () => main.shown.map(({ panel, staleSince }) => panel.text + (staleSince === undefined ? "" : ", old")),
  };
}

test("the latest value alone is asked for, and an older preview is known to be old", async (context) => {
  const { paint, answer, urls, shown } = started(context);
  for (const value of ["b", "c", "d"]) paint(value);
  await answer(scene("of b", "of b"));
  assert.deepEqual(urls(), ["first?paint=b", "first?paint=d"]);
  assert.deepEqual(shown(), ["of b, old", "of b, old"]);
  await answer(scene("of d", "of d"));
  assert.deepEqual(shown(), ["of d", "of d"]);
});

test("the answer to an earlier release does not pass for current, nor push out the preview", async (context) => {
  const { view, paint, answer, serve, shown } = started(context);
  paint("c");
  await answer(scene("of c", undefined));
  serve("b", scene("of b", "of b"));
  assert.notEqual(view.latest.staleSince(view.served), undefined);
  assert.deepEqual(shown(), ["of c", "of b, old"]);
});

test("a slow picture is asked for by itself, and stays when the release has yet to make it", async (context) => {
  const { paint, answer, serve, urls, shown } = started(context);
  paint("b");
  await answer(scene("of b", undefined, { previewsNext: true }));
  await answer(scene("of b", "slow"));
  assert.deepEqual(urls(), ["first?paint=b", "second?paint=b"]);
  serve("b", scene("of b", undefined));
  assert.deepEqual(shown(), ["of b", "slow"]);
});

test("for an upload nothing is asked for, and the answer is still known to be old", (context) => {
  const { paint, urls, shown } = started(context, "mine.png");
  paint("b");
  assert.deepEqual(urls(), []);
  assert.deepEqual(shown(), ["of a, old", "of a, old"]);
});

test("a finished picture takes a note that comes later, unless that is for other values", (context) => {
  const { latest } = started(context).view;
  latest.takeNote({ name: "simple", note: "for a" }, "paint=a");
  latest.takeNote({ name: "simple", note: "for b" }, "paint=b");
  assert.equal(latest.row("panels")[1].panel.note, "for a");
});

test("an answer that arrives before its controls have moved is shown once they have", (context) => {
  const { view, serve, shown } = started(context);
  serve("b", scene("of b", "of b"));
  assert.deepEqual(shown(), ["of a", "of a"]);
  view.main.paint = "b";
  view.follow();
  assert.deepEqual(shown(), ["of b", "of b"]);
});

import assert from "node:assert/strict";
import { test } from "node:test";
import deliver, { newestMessage, watchFeeds } from "../../sss_app/web/shared/feed.js";

test("each topic's newest message waits, and a late one is dropped", () => {
  globalThis.window = new EventTarget();
  const send = (topic, sent, message) => deliver({ data: { topic, sent, message } });
  assert.equal(newestMessage("run"), undefined);
  send("scan", 9, "early");
  const heard = [];
  watchFeeds(() => heard.push(newestMessage("run")));
  send("run", 2, "second");
  send("run", 1, "first");
  send("run", 3, "third");
  assert.deepEqual(heard, ["second", "third"]);
  assert.equal(newestMessage("scan"), "early");
});

// The player inside Streamlit, called again whenever Python sends new data.

import { fetchPayload } from "../shared/cached_payload.js";
import { newestMessage, watchFeeds } from "../shared/feed.js";
import { loadPlotly } from "../shared/plots.js";
import { Deck } from "../talk/deck.js";
import { Player } from "./player.js";
import { DragPreviews } from "./previews.js";

const UNTIL_MARKED_STALE_MS = 200;

function connect(root, server) {
  // Streamlit drops a message when a newer one follows. So each message lists every command not yet confirmed.
  let number = 0;
  root.pending = [];
  const player = new Player(
    root,
    (command) => {
      number = Math.max(number, root.lastCommand) + 1;
      root.pending = [...root.pending.filter(([earlier]) => earlier > root.lastCommand), [number, command]];
      root.trigger("commands", root.pending);
    },
    true,
  );
  const nextSlide = (name) => [newestMessage("next_slide")].find((content) => content?.name === name);
  root.deck = new Deck(player, nextSlide, new URL("../talk/notes.html", import.meta.url).href);
  root.previews = new DragPreviews(player, server);
  const options = { signal: player.listeners.signal };
  watchFeeds(() => readInbox(player, server), options.signal);
  document.addEventListener(
    "click",
    ({ target }) => {
      if (target.closest?.(".st-key-presets button")) player.beginPreset();
      if (target.closest?.(".st-key-next_slide button")) root.deck.next();
    },
    options,
  );
  // Pause the playback from a slider's move until the next run arrives, which leaves the cores free to solve it.
  const onMove = ({ target }) => {
    if (target.closest?.('[data-testid="stSlider"]')) root.movedAt = performance.now();
  };
  for (const name of ["keydown", "pointerup"]) document.addEventListener(name, onMove, { ...options, capture: true });
  player.isSuperseded = () =>
    performance.now() - root.movedAt < UNTIL_MARKED_STALE_MS || root.closest('[data-stale="true"]');
  return player;
}

function readInbox(player, server) {
  const [run, sweep] = ["run", "sweep"].map(newestMessage);
  if (run && !player.run?.done)
    fetchPayload(run, server).then((packed) => player.extend(packed), complain(player.root));
  if (sweep) player.extendSweep(sweep);
}

const complain = (root) => (error) => (root.querySelector(".sss-verdict").textContent = error.message);

export default function ({ data, parentElement, setTriggerValue }, { plotly, root: server }) {
  const root = parentElement.querySelector(".sss-player");
  Object.assign(root, { trigger: setTriggerValue, lastCommand: data.lastCommand, movedAt: -Infinity });
  root.newest = data;
  Promise.all([fetchPayload(data.run, server), loadPlotly(plotly)]).then(([run]) => {
    if (!root.isConnected || root.newest !== data) return;
    root.player ??= connect(root, server);
    root.previews.onRun(data.link, data.sliders);
    // The deck shows the slide, if there is one, and hands the run to `player.show`.
    root.deck.show({ ...data, run }, !root.pending.some(([number]) => number > data.lastCommand));
    readInbox(root.player, server);
  }, complain(root));
  return () => {
    if (root.isConnected) return;
    root.player?.destroy();
    root.player = undefined;
  };
}

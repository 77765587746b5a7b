// The player inside Streamlit, called again whenever Python sends new data.

import { newestMessage, watchFeeds } from "../shared/feed.js";
import { opened } from "../shared/parcel.js";
import { loadPlotly } from "../shared/plots.js";
import "../shared/sheet.js";
import { Deck } from "../talk/deck.js";
import { Dragged } from "./dragged.js";
import { Player } from "./player.js";

const UNTIL_MARKED_STALE_MS = 200;

function connect(root, server) {
  // Each command is sent again with the next until the server has obeyed it, in case its own request is superseded.
  let number = 0;
  root.pending = [];
  const player = new Player(
    root,
    (command) => {
      number = Math.max(number, root.obeyed) + 1;
      root.pending = [...root.pending.filter(([earlier]) => earlier > root.obeyed), [number, command]];
      root.trigger("commands", root.pending);
    },
    true,
  );
  root.deck = new Deck(player, (name) => [newestMessage("next_slide")].find((content) => content?.name === name));
  root.dragged = new Dragged(player, server);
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
  // From a slider's move until the next run is here, the cores are better spent on that than on playing the last.
  const onMove = ({ target }) => {
    if (target.closest?.('[data-testid="stSlider"]')) root.movedAt = performance.now();
  };
  for (const name of ["keydown", "pointerup"]) document.addEventListener(name, onMove, { ...options, capture: true });
  player.isSuperseded = () =>
    performance.now() - root.movedAt < UNTIL_MARKED_STALE_MS || root.closest('[data-stale="true"]');
  return player;
}

function readInbox(player, server) {
  const [run, scan] = ["run", "scan"].map(newestMessage);
  if (run && !player.run?.done) opened(run, server).then((packed) => player.extend(packed), complain(player.root));
  if (scan) player.extendScan(scan);
}

const complain = (root) => (error) => (root.querySelector(".sss-verdict").textContent = error.message);

export default function ({ data, parentElement, setTriggerValue }, { plotly, root: server }) {
  const root = parentElement.querySelector(".sss-player");
  Object.assign(root, { trigger: setTriggerValue, obeyed: data.obeyed, movedAt: -Infinity });
  root.newest = data;
  Promise.all([opened(data.run, server), loadPlotly(plotly)]).then(([run]) => {
    if (!root.isConnected || root.newest !== data) return;
    root.player ??= connect(root, server);
    root.dragged.settle(data.link);
    root.deck.show({ ...data, run }, !root.pending.some(([number]) => number > data.obeyed));
    readInbox(root.player, server);
  }, complain(root));
  return () => {
    if (root.isConnected) return;
    root.player?.destroy();
    root.player = undefined;
  };
}

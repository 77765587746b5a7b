// Entry point inside Streamlit, called again whenever Python sends new data.

const UNTIL_MARKED_STALE_MS = 200;

function loadPlotly(path) {
  window.sssPlotly ??= new Promise((resolve, reject) => {
    // Streamlit's own bundle tells where the app's root is, behind any proxy.
    const bundle = document.querySelector('script[type="module"][src*="static/js/"]');
    const script = document.createElement("script");
    script.src = new URL(`../../${path}`, bundle.src);
    script.onload = resolve;
    script.onerror = () => {
      window.sssPlotly = undefined;
      reject(new Error("The plotting library did not load. Is the server still running? Reload to try again."));
    };
    document.head.append(script);
  });
  return window.sssPlotly;
}

function connect(root) {
  // Each command is sent again with the next until the server has obeyed it, in case its own request is superseded.
  let number = 0;
  root.pending = [];
  const player = new Player(root, (command) => {
    number = Math.max(number, root.obeyed) + 1;
    root.pending = [...root.pending.filter(([earlier]) => earlier > root.obeyed), [number, command]];
    root.trigger("commands", root.pending);
  }, true);
  const options = { signal: player.listeners.signal };
  window.addEventListener("sss-feed", () => readInbox(player), options);
  document.addEventListener("click", ({ target }) => target.closest?.(".st-key-presets button, .st-key-next_slide button") && player.beginPreset(), options);
  // From a slider's move until the next run is here, the cores are better spent on that than on playing the last.
  const onMove = ({ target }) => target.closest?.('[data-testid="stSlider"]') && (root.movedAt = performance.now());
  for (const name of ["keydown", "pointerup"]) document.addEventListener(name, onMove, { ...options, capture: true });
  player.isSuperseded = () => performance.now() - root.movedAt < UNTIL_MARKED_STALE_MS || root.closest('[data-stale="true"]');
  return player;
}

function readInbox(player) {
  const { run, scan } = window.sssInbox ?? {};
  if (run) player.extend(run.message);
  if (scan) player.extendScan(scan.message);
}

export default function ({ data, parentElement, setTriggerValue }) {
  const root = parentElement.querySelector(".sss-player");
  Object.assign(root, { trigger: setTriggerValue, obeyed: data.obeyed, movedAt: -Infinity });
  loadPlotly(data.plotly).then(
    () => {
      if (!root.isConnected) return;
      root.player ??= connect(root);
      root.player.show(data);
      readInbox(root.player);
    },
    (error) => (root.querySelector(".sss-verdict").textContent = error.message),
  );
  return () => {
    if (root.isConnected) return;
    root.player?.destroy();
    root.player = undefined;
  };
}

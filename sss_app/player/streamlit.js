// Entry point inside Streamlit, called again whenever Python sends new data.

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

export default function ({ data, parentElement, setTriggerValue }) {
  const root = parentElement.querySelector(".sss-player");
  root.sendCommand = (command) => setTriggerValue("command", command);
  loadPlotly(data.plotly).then(
    () => {
      if (!root.isConnected) return;
      root.player ??= new Player(root, (command) => root.sendCommand(command));
      root.player.show(data.run, data);
    },
    (error) => (root.querySelector(".sss-verdict").textContent = error.message),
  );
  return () => {
    if (root.isConnected) return;
    root.player?.destroy();
    root.player = undefined;
  };
}

// The look that the charts share. `view` holds the theme, the type size, the width in ems, and whether the chart is enlarged.

function padded([low, high], share = 0.08) {
  const margin = (high - low) * share || 0.5;
  return [low - margin, high + margin];
}

export function layout(view, xaxis, yaxis, more = {}) {
  const axis = { gridcolor: "rgba(128,128,128,0.18)", zeroline: false, automargin: false, exponentformat: "power" };
  const titled = (own) => ({ ...axis, ...own, title: { text: own.title, standoff: 4, font: { size: view.fontSize } } });
  return {
    font: { family: view.font, size: view.fontSize, color: view.text },
    paper_bgcolor: view.background,
    plot_bgcolor: view.background,
    margin: {
      l: 4.1 * view.fontSize,
      r: view.fontSize,
      t: view.large ? view.legendRows * 1.5 * view.fontSize + 8 : 4,
      b: 2.8 * view.fontSize,
    },
    hoverlabel: { font: { size: view.fontSize } },
    showlegend: view.large,
    legend: {
      orientation: "h",
      x: 0,
      y: 1,
      yanchor: "bottom",
      tracegroupgap: 0,
      font: { size: 0.85 * view.fontSize },
      maxheight: 1000,
    },
    xaxis: titled(xaxis),
    yaxis: titled(yaxis),
    ...more,
  };
}

export function logAxis(title, [low, high]) {
  const range = padded([Math.log10(low), Math.log10(high)]);
  const span = range[1] - range[0];
  if (span > 2.2) return { title, type: "log", range, dtick: Math.ceil(span / 4.5) };
  return { title, type: "log", range, dtick: "D2", minorloglabels: "complete", tickformat: low >= 1 ? "~s" : "~g" };
}

export function iterationAxis(run) {
  const range = [-0.1, Math.log10(Math.max(run.length, 10)) + 0.06];
  return { title: "iteration", type: "log", range, dtick: 1, tickformat: ",d" };
}

/** Returns a method's colour, with `currentColor` resolved, since Plotly does not know that word. */
export const colourOf = ({ colour }, view) => (colour === "currentColor" ? view.text : colour);

export function markerOf(look, view) {
  return {
    color: colourOf(look, view),
    symbol: look.symbol,
    size: view.fontSize * 0.65,
    line: { width: look.symbol.endsWith("open") ? 1.5 : 0 },
  };
}

export const lineWidth = (view) => (view.large ? 3 : 2);

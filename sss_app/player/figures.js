// The six plots as Plotly traces and layouts. `view` holds the theme, the type size and the hidden methods.

const MARKER_SIZES = { truth: 13, sss: 5.5, sss_refit: 15, cosamp: 7, adaptive: 10, lost: 22 };

function extent(values) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) [low, high] = [Math.min(low, value), Math.max(high, value)];
  return [low, high];
}

function padded([low, high], share = 0.08) {
  const margin = (high - low) * share || 0.5;
  return [low - margin, high + margin];
}

function layout(view, xaxis, yaxis, more = {}) {
  const axis = { gridcolor: "rgba(128,128,128,0.18)", zeroline: false, automargin: false, exponentformat: "power" };
  const titled = (own) => ({ ...axis, ...own, title: { text: own.title, standoff: 4, font: { size: view.fontSize } } });
  return {
    font: { family: view.font, size: view.fontSize, color: view.text },
    paper_bgcolor: view.background,
    plot_bgcolor: view.background,
    margin: { l: 4.5 * view.fontSize, r: 12, t: 6, b: 3 * view.fontSize },
    modebar: { bgcolor: view.background, color: view.text, activecolor: view.text },
    hoverlabel: { font: { size: view.fontSize } },
    showlegend: false,
    xaxis: titled(xaxis),
    yaxis: titled(yaxis),
    ...more,
  };
}

function logAxis(title, [low, high]) {
  const range = padded([Math.log10(low), Math.log10(high)]);
  const span = range[1] - range[0];
  if (span > 2.2) return { title, type: "log", range, dtick: Math.ceil(span / 4.5) };
  return { title, type: "log", range, dtick: "D2", minorloglabels: "complete", tickformat: low >= 1 ? "~s" : "~g" };
}

function iterationAxis(run) {
  const range = [-0.1, Math.log10(Math.max(run.length, 10)) + 0.06];
  return { title: "iteration", type: "log", range, dtick: 1, tickformat: ",d" };
}

function markerOf(run, method, scale) {
  const { colour, symbol } = run.looks[method];
  return { color: colour, symbol, size: MARKER_SIZES[method] * scale, line: { width: method === "lost" && scale > 0.7 ? 2.5 : symbol.endsWith("open") ? 1.5 : 0 } };
}

/** Crowded signals get smaller markers. */
function markerScale(run, view) {
  return Math.sqrt(view.fontSize / 15) * Math.max(0.45, Math.min(1, Math.sqrt(25 / run.k)));
}

/** A method's curve, and a dotted line that carries its last value on after it has stopped. */
function curve(run, view, method, name, { floor = -Infinity, dash = "solid", label = "" } = {}) {
  const values = run.tracks[method]?.curves[name];
  if (!values?.length || view.hidden.has(method)) return [];
  const look = run.looks[method];
  const y = values.map((value) => Math.max(value, floor));
  const own = {
    x: Array.from(values, (_, i) => i + 1),
    y,
    customdata: values,
    mode: values.length <= 16 && dash === "solid" ? "lines+markers" : "lines",
    line: { color: look.colour, width: dash === "solid" ? 2 : 1.5, dash },
    marker: { ...markerOf(run, method, view.fontSize / 13), size: view.fontSize * 0.65 },
    hovertemplate: `${look.label}${label}<br>iteration %{x}: %{customdata:.4~g}<extra></extra>`,
  };
  if (values.length === run.length || dash !== "solid") return [own];
  const line = { color: look.colour, width: 2, dash: method === "cosamp" ? "2px,6px" : "2px,3px" };
  return [own, { x: [values.length, run.length], y: [y.at(-1), y.at(-1)], mode: "lines", line, hoverinfo: "skip" }];
}

function curves(run, view, name, options) {
  return Object.keys(run.tracks).flatMap((method) => curve(run, view, method, name, options));
}

function positiveExtent(traces, ...more) {
  const [low, high] = extent([...traces.flatMap((trace) => Array.from(trace.y)), ...more].filter((value) => value > 0));
  return low <= high ? [low, high] : [0.1, 10];
}

function level(view, value, text) {
  const line = { color: view.text, width: 1, dash: "dash" };
  return {
    shapes: [{ type: "line", xref: "paper", x0: 0, x1: 1, y0: value, y1: value, line, layer: "below" }],
    annotations: [{ text, xref: "paper", x: 0, xanchor: "left", y: Math.log10(value), yanchor: "top", yshift: -3, showarrow: false }],
  };
}

function signalFigure(run, view) {
  const { x, y } = run.truth;
  const stems = {
    x: Array.from(x).flatMap((position) => [position, position, null]),
    y: Array.from(y).flatMap((height) => [0, height, null]),
    mode: "lines",
    line: { color: run.looks.truth.colour, width: run.k > 100 ? 0.5 : 1 },
    hoverinfo: "skip",
    visible: !view.hidden.has("truth"),
  };
  const markers = ["truth", ...Object.keys(estimatesAt(run, 1))].map((method) => ({
    ...(method === "truth" ? run.truth : NO_SPIKES),
    meta: method,
    mode: "markers",
    marker: markerOf(run, method, markerScale(run, view)),
    visible: !view.hidden.has(method) && !(method === "lost" && view.hidden.has("sss")),
    hovertemplate: `${run.looks[method].label}<br>x[%{x}] = %{y:.4~g}<extra></extra>`,
  }));
  const peak = extent(y.map(Math.abs))[1];
  // SSS overshoots while η is small; leave room for that, but not for a run that diverges.
  const overshoot = extent(run.tracks.sss.frameAt(20).y.map(Math.abs))[1];
  const reach = Math.max(1.15 * peak, Math.min(2.2 * peak, overshoot));
  const xaxis = { title: "position", range: padded([0, run.n - 1], 0.025), showgrid: false, exponentformat: "none" };
  const yaxis = { title: "value", range: [-1.1 * reach, 1.1 * reach], zeroline: true, zerolinecolor: run.looks.truth.colour };
  return { data: [stems, ...markers], layout: layout(view, xaxis, yaxis) };
}

function residualFigure(run, view) {
  // An exact answer is 30 decades down. Drawn there it would flatten the rest, so it sits on a floor.
  const residuals = Object.values(run.tracks).map((track) => ({ y: track.curves.residual }));
  const highest = positiveExtent(residuals)[1];
  const lowest = extent(residuals.flatMap(({ y }) => Array.from(y)))[0];
  const lowestOfSss = extent([...(run.tracks.sss.curves.solve_residual ?? []), highest])[0];
  const floorPower = Math.floor(Math.log10(Math.max(Math.min(lowestOfSss, run.noiseLevel || Infinity), highest * 1e-14))) - 2;
  const floor = 10 ** floorPower;
  const data = [
    ...curve(run, view, "sss", "solve_residual", { floor, dash: "dash", label: ", dense x" }),
    ...curves(run, view, "residual", { floor }),
  ];
  const yaxis = logAxis("‖Ax − b‖²", positiveExtent(data, run.noiseLevel));
  if (lowest < floor) {
    const step = Math.max(1, Math.floor((yaxis.range[1] - floorPower) / 4));
    const powers = [1, 2, 3, 4, 5, 6, 7].map((i) => floorPower + i * step);
    yaxis.tickvals = [floor, ...powers.map((power) => 10 ** power)];
    yaxis.ticktext = [lowest < highest * 1e-18 ? "≈ 0" : "less", ...powers.map((power) => `10<sup>${power}</sup>`.replace("-", "−"))];
    yaxis.tickmode = "array";
  }
  return { data, layout: layout(view, iterationAxis(run), yaxis, run.noiseLevel ? level(view, run.noiseLevel, "noise, Mσ²") : {}) };
}

function rhoFigure(run, view) {
  const data = curves(run, view, "rho");
  const yaxis = { ...logAxis("count ρ", positiveExtent(data, run.k / 1.8, run.k * 1.5)), tickformat: ",~g" };
  return { data, layout: layout(view, iterationAxis(run), yaxis, level(view, run.k, `true K = ${run.k}`)) };
}

function costFigure(run, view) {
  const data = curve(run, { ...view, hidden: new Set() }, "sss", "cost");
  const [low, high] = extent(run.tracks.sss.curves.cost ?? [1]);
  const yaxis = low > 0 ? logAxis("cost J", [low, high]) : { title: "cost J", exponentformat: "SI" };
  const [x0, x1] = run.zoom;
  const shade = { type: "rect", yref: "paper", x0, x1, y0: 0, y1: 1, fillcolor: "rgba(230,159,0,0.3)", line: { color: "rgb(230,159,0)", width: 1 }, layer: "below" };
  return { data, layout: layout(view, iterationAxis(run), yaxis, { shapes: [shade] }) };
}

function zoomFigure(run, view) {
  const [first, last] = run.zoom;
  const costs = Array.from((run.tracks.sss.curves.cost ?? []).slice(first - 1, last));
  const { rho } = run.tracks.sss.curves;
  const trace = {
    x: costs.map((_, i) => first + i),
    y: costs,
    customdata: costs.map((_, i) => rho[first - 1 + i]),
    mode: "lines+markers",
    line: { color: run.looks.sss.colour, width: 2 },
    marker: { size: view.fontSize * 0.4 },
    hovertemplate: "iteration %{x}<br>J = %{y:.5~g}, ρ = %{customdata}<extra></extra>",
  };
  const xaxis = { title: "iteration", range: [first - 0.5, last + 0.5], tickformat: ",d", dtick: last - first > 20 ? 10 : 2 };
  return { data: [trace], layout: layout(view, xaxis, { title: "cost J", nticks: 5, exponentformat: "SI", minexponent: 4 }) };
}

function etaFigure(run, view) {
  const data = curves(run, view, "eta");
  return { data, layout: layout(view, iterationAxis(run), logAxis("weight η", positiveExtent(data))) };
}

const FIGURES = { signal: signalFigure, residual: residualFigure, rho: rhoFigure, cost: costFigure, zoom: zoomFigure, eta: etaFigure };

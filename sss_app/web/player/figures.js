// The curves as Plotly traces and layouts. `view` holds the theme, the type size and whether the plot is enlarged.
// What a line means goes in the caption's `note`, so that no label lies on a curve.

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
    margin: { l: 4.1 * view.fontSize, r: view.fontSize, t: view.large ? view.legendRows * 1.5 * view.fontSize + 8 : 4, b: 2.8 * view.fontSize },
    modebar: { bgcolor: view.background, color: view.text, activecolor: view.text },
    hoverlabel: { font: { size: view.fontSize } },
    showlegend: view.large,
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", tracegroupgap: 0, font: { size: 0.85 * view.fontSize }, maxheight: 1000 },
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

function markerOf(look, view) {
  return { color: look.colour, symbol: look.symbol, size: view.fontSize * 0.65, line: { width: look.symbol.endsWith("open") ? 1.5 : 0 } };
}

const lineWidth = (view) => (view.large ? 3 : 2);

/** A method's curve, and a dotted line that carries its last value on after it has stopped. */
function curve(run, view, method, name, { floor = -Infinity, dash = "solid", label = "" } = {}) {
  const values = run.tracks[method]?.curves[name];
  if (!values?.length) return [];
  const look = run.looks[method];
  const y = values.map((value) => Math.max(value, floor));
  const own = {
    x0: 1,
    y,
    customdata: values,
    name: look.label + label,
    legendgroup: method + label,
    mode: values.length <= 16 && dash === "solid" ? "lines+markers" : "lines",
    line: { color: look.colour, width: lineWidth(view) * (dash === "solid" ? 1 : 0.7), dash },
    marker: markerOf(look, view),
    hovertemplate: `${look.label}${label}<br>iteration %{x}: %{customdata:.4~g}<extra></extra>`,
  };
  if (values.length === run.length || dash !== "solid" || !run.tracks[method].finished) return [own];
  const line = { ...own.line, dash: method === "cosamp" ? "2px,6px" : "2px,3px" };
  return [own, { x: [values.length, run.length], y: [y.at(-1), y.at(-1)], mode: "lines", line, hoverinfo: "skip", legendgroup: method, showlegend: false }];
}

/** SSS's best iterate and the collapse of ρ, on one of its curves. */
function moments(run, view, name, floor = -Infinity) {
  const looks = { best: ["star", "#e69f00", "SSS's best iterate"], collapse: ["triangle-down", LOST_COLOUR, "ρ collapses"] };
  const values = run.tracks.sss.curves[name];
  return Object.entries(run.marks ?? {}).filter(([, iteration]) => iteration && values?.length).map(([mark, iteration]) => {
    const [symbol, color, label] = looks[mark];
    const marker = { symbol, color, size: view.fontSize, line: { width: 1, color: view.background } };
    return { x: [iteration], y: [Math.max(values[iteration - 1], floor)], name: label, mode: "markers", marker, hovertemplate: `${label}: iteration %{x}<extra></extra>` };
  });
}

function curves(run, view, name, options) {
  return Object.keys(run.tracks).flatMap((method) => curve(run, view, method, name, options));
}

function positiveExtent(traces, ...more) {
  const [low, high] = extent([...traces.flatMap((trace) => Array.from(trace.y)), ...more].filter((value) => value > 0));
  return low <= high ? [low, high] : [0.1, 10];
}

function level(view, value) {
  const line = { color: view.text, width: 1, dash: "dash" };
  return { shapes: [{ type: "line", xref: "paper", x0: 0, x1: 1, y0: value, y1: value, line, layer: "below" }] };
}

function residualFigure(run, view) {
  // An exact answer is 30 decades down. Drawn there it would flatten the rest, so it sits on a floor.
  const residuals = Object.values(run.tracks).map((track) => ({ y: track.curves.residual }));
  const highest = positiveExtent(residuals)[1];
  const lowest = extent(residuals.flatMap(({ y }) => Array.from(y)))[0];
  const dense = (view.large && run.tracks.sss.curves.solve_residual) || [];
  const inexact = [...residuals.flatMap(({ y }) => Array.from(y)), ...dense, run.noiseLevel, highest].filter((value) => value > highest * 1e-18);
  const floorPower = Math.floor(Math.log10(Math.max(extent(inexact)[0], highest * 1e-9))) - 2;
  const floor = 10 ** floorPower;
  const data = [
    ...(view.large ? curve(run, view, "sss", "solve_residual", { floor, dash: "dash", label: ", dense x" }) : []),
    ...curves(run, view, "residual", { floor }),
    ...moments(run, view, "residual", floor),
  ];
  const yaxis = logAxis("‖Ax − b‖²", positiveExtent(data, run.noiseLevel));
  if (lowest < floor) {
    const step = Math.max(1, Math.round((yaxis.range[1] - floorPower) / (view.large ? 7 : 4)));
    const powers = [1, 2, 3, 4, 5, 6, 7].map((i) => floorPower + i * step);
    yaxis.tickvals = [floor, ...powers.map((power) => 10 ** power)];
    yaxis.ticktext = [extent(inexact)[0] > floor ? "≈ 0" : `≤10<sup>${floorPower}</sup>`.replace("-", "−"), ...powers.map((power) => `10<sup>${power}</sup>`.replace("-", "−"))];
    yaxis.tickmode = "array";
  }
  return { data, layout: layout(view, iterationAxis(run), yaxis, run.noiseLevel ? level(view, run.noiseLevel) : {}), note: run.noiseLevel ? "╌ noise, Mσ²" : "" };
}

function rhoFigure(run, view) {
  const data = [...curves(run, view, "rho"), ...moments(run, view, "rho")];
  const yaxis = { ...logAxis("count ρ", positiveExtent(data, run.k / 1.8, run.k * 1.5)), tickformat: ",~g" };
  return { data, layout: layout(view, iterationAxis(run), yaxis, level(view, run.k)), note: `╌ true K = ${run.k}` };
}

function costFigure(run, view) {
  const data = [...curve(run, view, "sss", "cost"), ...moments(run, view, "cost")];
  const [low, high] = extent(run.tracks.sss.curves.cost ?? [1]);
  const yaxis = low > 0 ? logAxis("cost J", [low, high]) : { title: "cost J", exponentformat: "SI" };
  const shade = ([x0, x1]) => ({ type: "rect", yref: "paper", x0, x1, y0: 0, y1: 1, fillcolor: "rgba(230,159,0,0.3)", line: { color: "rgb(230,159,0)", width: 1 }, layer: "below" });
  return { data, layout: layout(view, iterationAxis(run), yaxis, { shapes: run.zoom ? [shade(run.zoom)] : [] }) };
}

/** Enlarged, it also shows ρ, whose swings make the teeth. */
function zoomFigure(run, view) {
  const [first, last] = run.zoom ?? [1, 41];
  const stretch = (name) => Array.from((run.tracks.sss.curves[name] ?? []).slice(first - 1, last));
  const trace = (name) => ({
    x0: first,
    y: stretch(name),
    customdata: stretch("cost").map((cost, i) => [cost, stretch("rho")[i]]),
    mode: "lines+markers",
    line: { color: run.looks.sss.colour, width: lineWidth(view) * 0.8 },
    marker: { size: view.fontSize * (view.large ? 0.45 : 0.3) },
    hovertemplate: "iteration %{x}<br>J = %{customdata[0]:.5~g}, ρ = %{customdata[1]}<extra></extra>",
  });
  const xaxis = { title: "iteration", range: [first - 0.5, last + 0.5], tickformat: ",d", dtick: last - first > 20 ? 10 : 2, tickangle: 0 };
  const yaxis = { title: "cost J", nticks: 4, tickformat: ".4~s" };
  const note = view.large ? "the cost's shaded stretch, above the count that Select chose" : "the shaded stretch";
  if (!view.large) return { data: [trace("cost")], layout: layout(view, xaxis, yaxis), note };
  const yaxis2 = layout(view, {}, { title: "count ρ", domain: [0, 0.36], nticks: 4 }).yaxis;
  const both = layout(view, { ...xaxis, anchor: "y2" }, { ...yaxis, domain: [0.42, 1] }, { yaxis2, showlegend: false });
  return { data: [trace("cost"), { ...trace("rho"), yaxis: "y2" }], layout: both, note };
}

function etaFigure(run, view) {
  const data = curves(run, view, "eta");
  return { data, layout: layout(view, iterationAxis(run), logAxis("weight η", positiveExtent(data))), note: "scheduled against learned" };
}

function scanFigure(run, view) {
  const { values, steps, current, limit, title, solved } = view.scan;
  const points = steps.flatMap((step, index) => (step ? [[index, step.answers]] : []));
  // The run on screen has a point of its own, since a neighbour may end quite differently.
  if (run.done && current > values[0] && current < values.at(-1) && !values.includes(current)) points.push([scanIndex(view.scan, current), run.answersAt(run.length)]);
  const indices = points.sort(([one], [other]) => one - other).map(([index]) => index);
  const errors = (method) => points.map(([, answers]) => answers[method].error);
  const [lowest, highest] = extent([1, ...run.lanes.flatMap(errors).filter((error) => error >= run.exactBelow)]);
  const [lowPower, highPower] = [Math.min(Math.floor(Math.log10(lowest)), -2), Math.ceil(Math.log10(highest) - 0.4)];
  const step = Math.ceil((highPower - lowPower + 1) / (view.large ? 8 : 4));
  // Exact answers lie in a band under the rest, each method a little apart so that none hides another.
  const floor = lowPower - step;
  const data = run.lanes.map((method, lane) => ({
    x: indices,
    y: errors(method).map((error) => (error < run.exactBelow ? floor - 0.2 * step * (lane - run.lanes.length / 2) : Math.log10(error))),
    name: run.looks[method].label,
    mode: "lines+markers",
    line: { color: run.looks[method].colour, width: lineWidth(view) * 0.8 },
    marker: { ...markerOf(run.looks[method], view), size: view.fontSize * 0.45 },
  }));
  const powers = Array.from({ length: Math.floor((highPower - lowPower) / step) + 1 }, (_, i) => highPower - i * step);
  const yaxis = {
    title: "error",
    range: [floor - 0.65 * step, Math.max(Math.log10(highest), 0) + 0.3 * step],
    tickvals: [floor, ...powers],
    ticktext: ["exact", ...powers.map((power) => errorText(10 ** power * 1.0001))],
  };
  const ticks = [...values.keys()].filter((index) => index % Math.ceil(values.length / (view.large ? 13 : 7)) === 0);
  const xaxis = { title, range: [-0.5, values.length - 0.5], tickvals: ticks, ticktext: ticks.map((index) => `${values[index]}`), tickangle: 0 };
  const isInside = limit && limit.value >= values[0] && limit.value <= values.at(-1);
  const x = isInside && scanIndex(view.scan, limit.value);
  const shapes = isInside ? [{ type: "line", yref: "paper", x0: x, x1: x, y0: 0, y1: 1, layer: "below", line: { color: run.looks.bp.colour, width: 2, dash: "dash" } }] : [];
  const notes = [solved < steps.length && `${solved} of ${steps.length} solved`, limit && `${isInside ? "dashed: " : ""}${limit.label}`];
  const made = layout(view, xaxis, yaxis, { shapes });
  made.margin.l += 0.6 * view.fontSize;
  return { data, layout: made, note: notes.filter(Boolean).join(" · ") };
}

const FIGURES = { scan: scanFigure, residual: residualFigure, rho: rhoFigure, cost: costFigure, zoom: zoomFigure, eta: etaFigure };

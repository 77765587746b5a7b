// The curves along the iterations, as Plotly traces and layouts.
// What a line means goes in the caption's `note`, so that no label lies on a curve.

import { extent } from "../../shared/numbers.js";
import { LOST_COLOUR } from "../lanes/lane.js";
import { colourOf, iterationAxis, layout, lineWidth, logAxis, markerOf } from "./layout.js";

/** A method's curve, and a dotted line that carries its last value on after it has stopped. */
function curve(run, view, method, name, { floor = -Infinity, dash = "solid", label = "" } = {}) {
  const values = run.methodRuns[method]?.curves[name];
  if (!values?.length) return [];
  const look = run.looks[method];
  const y = values.map((value) => Math.max(value, floor));
  const own = {
    x0: 1,
    y,
    customdata: values,
    meta: method,
    name: look.label + label,
    legendgroup: method + label,
    mode: values.length <= 16 && dash === "solid" ? "lines+markers" : "lines",
    line: { color: colourOf(look, view), width: lineWidth(view) * (dash === "solid" ? 1 : 0.7), dash },
    marker: markerOf(look, view),
    hovertemplate: `${look.label}${label}<br>iteration %{x}: %{customdata:.4~g}<extra></extra>`,
  };
  if (values.length === run.length || dash !== "solid" || !run.methodRuns[method].finished) return [own];
  const line = { ...own.line, dash: method === "cosamp" ? "2px,6px" : "2px,3px" };
  return [
    own,
    {
      x: [values.length, run.length],
      y: [y.at(-1), y.at(-1)],
      mode: "lines",
      line,
      hoverinfo: "skip",
      legendgroup: method,
      meta: method,
      showlegend: false,
    },
  ];
}

/** SSS's best iterate and the collapse of ρ, on one of its curves. */
function landmarks(run, view, name, floor = -Infinity) {
  const looks = {
    best: ["star", "#e69f00", "SSS's best iterate"],
    collapse: ["triangle-down", LOST_COLOUR, "ρ collapses"],
  };
  const values = run.methodRuns.sss.curves[name];
  return Object.entries(run.marks ?? {})
    .filter(([, iteration]) => iteration && values?.length)
    .map(([mark, iteration]) => {
      const [symbol, color, label] = looks[mark];
      const marker = { symbol, color, size: view.fontSize, line: { width: 1, color: view.background } };
      return {
        x: [iteration],
        y: [Math.max(values[iteration - 1], floor)],
        name: label,
        mode: "markers",
        marker,
        hovertemplate: `${label}: iteration %{x}<extra></extra>`,
      };
    });
}

function curves(run, view, name, options) {
  return run.methods.flatMap((method) => curve(run, view, method, name, options));
}

/** Leaves a student's solver out of an axis's range, since it may diverge. */
function positiveExtent(traces, ...more) {
  const [low, high] = extent(
    [...traces.filter(({ meta }) => meta !== "own").flatMap((trace) => Array.from(trace.y)), ...more].filter(
      (value) => value > 0,
    ),
  );
  return low <= high ? [low, high] : [0.1, 10];
}

function level(view, value) {
  const line = { color: view.text, width: 1, dash: "dash" };
  return { shapes: [{ type: "line", xref: "paper", x0: 0, x1: 1, y0: value, y1: value, line, layer: "below" }] };
}

export function residualFigure(run, view) {
  // An exact answer is 30 decades down. Drawn there it would flatten the rest, so it sits on a floor.
  const residuals = run.methods.map((method) => ({ y: run.methodRuns[method].curves.residual, meta: method }));
  const highest = positiveExtent(residuals)[1];
  const lowest = extent(residuals.flatMap(({ y }) => Array.from(y)))[0];
  const dense = (view.large && run.methodRuns.sss.curves.solve_residual) || [];
  const inexact = [...residuals.flatMap(({ y }) => Array.from(y)), ...dense, run.noiseLevel, highest].filter(
    (value) => value > highest * 1e-18,
  );
  const floorPower = Math.floor(Math.log10(Math.max(extent(inexact)[0], highest * 1e-9))) - 2;
  const floor = 10 ** floorPower;
  const data = [
    ...(view.large ? curve(run, view, "sss", "solve_residual", { floor, dash: "dash", label: ", dense x" }) : []),
    ...curves(run, view, "residual", { floor }),
    ...landmarks(run, view, "residual", floor),
  ];
  const yaxis = logAxis("‖Ax − b‖²", positiveExtent(data, run.noiseLevel));
  if (lowest < floor) {
    const step = Math.max(1, Math.round((yaxis.range[1] - floorPower) / (view.large ? 7 : 4)));
    const powers = [1, 2, 3, 4, 5, 6, 7].map((i) => floorPower + i * step);
    yaxis.tickvals = [floor, ...powers.map((power) => 10 ** power)];
    yaxis.ticktext = [
      extent(inexact)[0] > floor ? "≈ 0" : `≤10<sup>${floorPower}</sup>`.replace("-", "−"),
      ...powers.map((power) => `10<sup>${power}</sup>`.replace("-", "−")),
    ];
    yaxis.tickmode = "array";
  }
  return {
    data,
    layout: layout(view, iterationAxis(run), yaxis, run.noiseLevel ? level(view, run.noiseLevel) : {}),
    note: run.noiseLevel ? "╌ noise, Mσ²" : "",
  };
}

export function rhoFigure(run, view) {
  const data = [...curves(run, view, "rho"), ...landmarks(run, view, "rho")];
  const yaxis = { ...logAxis("count ρ", positiveExtent(data, run.k / 1.8, run.k * 1.5)), tickformat: ",~g" };
  return { data, layout: layout(view, iterationAxis(run), yaxis, level(view, run.k)), note: `╌ true K = ${run.k}` };
}

export function costFigure(run, view) {
  const data = [...curve(run, view, "sss", "cost"), ...landmarks(run, view, "cost")];
  const [low, high] = extent(run.methodRuns.sss.curves.cost ?? [1]);
  const yaxis = low > 0 ? logAxis("cost J", [low, high]) : { title: "cost J", exponentformat: "SI" };
  const shade = ([x0, x1]) => ({
    type: "rect",
    yref: "paper",
    x0,
    x1,
    y0: 0,
    y1: 1,
    fillcolor: "rgba(230,159,0,0.3)",
    line: { color: "rgb(230,159,0)", width: 1 },
    layer: "below",
  });
  return { data, layout: layout(view, iterationAxis(run), yaxis, { shapes: run.zoom ? [shade(run.zoom)] : [] }) };
}

/** Enlarged, it also shows ρ, whose swings make the teeth. */
export function zoomFigure(run, view) {
  const [first, last] = run.zoom ?? [1, 41];
  const stretch = (name) => Array.from((run.methodRuns.sss.curves[name] ?? []).slice(first - 1, last));
  const trace = (name) => ({
    x0: first,
    y: stretch(name),
    customdata: stretch("cost").map((cost, i) => [cost, stretch("rho")[i]]),
    mode: "lines+markers",
    line: { color: run.looks.sss.colour, width: lineWidth(view) * 0.8 },
    marker: { size: view.fontSize * (view.large ? 0.45 : 0.3) },
    hovertemplate: "iteration %{x}<br>J = %{customdata[0]:.5~g}, ρ = %{customdata[1]}<extra></extra>",
  });
  const xaxis = {
    title: "iteration",
    range: [first - 0.5, last + 0.5],
    tickformat: ",d",
    dtick: last - first > 20 ? 10 : 2,
    tickangle: 0,
  };
  const yaxis = { title: "cost J", nticks: 4, tickformat: ".4~s" };
  const note = view.large ? "a stretch of the cost, above the count that Select chose" : "the shaded stretch";
  if (!view.large) return { data: [trace("cost")], layout: layout(view, xaxis, yaxis), note };
  const yaxis2 = layout(view, {}, { title: "count ρ", domain: [0, 0.36], nticks: 4 }).yaxis;
  const both = layout(view, { ...xaxis, anchor: "y2" }, { ...yaxis, domain: [0.42, 1] }, { yaxis2, showlegend: false });
  return { data: [trace("cost"), { ...trace("rho"), yaxis: "y2" }], layout: both, note };
}

export function etaFigure(run, view) {
  const data = curves(run, view, "eta");
  return {
    data,
    layout: layout(view, iterationAxis(run), logAxis("coupling η", positiveExtent(data))),
    note: "scheduled against learned",
  };
}

// Each method's error along a sweep, as Plotly traces and a layout.

import { errorText, extent } from "../../shared/numbers.js";
import { sweepIndex } from "../slider_sweep.js";
import { colourOf, layout, lineWidth, markerOf } from "./layout.js";

export function sweepFigure(run, view) {
  const { values, steps, current, limit, title, solved } = view.sweep;
  const points = steps.flatMap((step, index) => (step ? [[index, step.answers]] : []));
  // The run on screen has a point of its own, since a neighbour may end quite differently.
  if (run.done && current > values[0] && current < values.at(-1) && !values.includes(current))
    points.push([sweepIndex(view.sweep, current), run.answersAt(run.length)]);
  const indices = points.sort(([one], [other]) => one - other).map(([index]) => index);
  const errors = (method) => points.map(([, answers]) => answers[method].error);
  const inexact = (lanes) => extent([1, ...lanes.flatMap(errors).filter((error) => error >= run.exactBelow)]);
  // A student's solver may diverge, and is then drawn along the top.
  const [[lowest], [, highest]] = [inexact(run.lanes), inexact(run.lanes.filter((lane) => lane !== "own"))];
  const [lowPower, highPower] = [Math.min(Math.floor(Math.log10(lowest)), -2), Math.ceil(Math.log10(highest) - 0.4)];
  const step = Math.ceil((highPower - lowPower + 1) / (view.large ? 8 : 4));
  // Exact answers lie in a band under the rest, each method a little apart so that none hides another.
  const floor = lowPower - step;
  const data = run.lanes.map((method, order) => ({
    x: indices,
    y: errors(method).map((error) =>
      error < run.exactBelow
        ? floor - 0.2 * step * (order - (run.lanes.length - 1) / 2)
        : Math.min(Math.log10(error), Math.log10(highest) + 0.2 * step),
    ),
    name: run.looks[method].label,
    mode: "lines+markers",
    line: { color: colourOf(run.looks[method], view), width: lineWidth(view) * 0.8 },
    marker: { ...markerOf(run.looks[method], view), size: view.fontSize * 0.45 },
  }));
  const powers = Array.from({ length: Math.floor((highPower - lowPower) / step) + 1 }, (_, i) => highPower - i * step);
  const yaxis = {
    title: "error",
    range: [floor - 0.65 * step, Math.max(Math.log10(highest), 0) + 0.3 * step],
    tickvals: [floor, ...powers],
    ticktext: ["exact", ...powers.map((power) => errorText(10 ** power * 1.0001))],
  };
  const ticks = [...values.keys()].filter(
    (index) => index % Math.ceil(values.length / (view.large && view.ems > 45 ? 13 : 7)) === 0,
  );
  const xaxis = {
    title,
    range: [-0.5, values.length - 0.5],
    tickvals: ticks,
    ticktext: ticks.map((index) => `${values[index]}`),
    tickangle: 0,
  };
  const isInside = limit && limit.value >= values[0] && limit.value <= values.at(-1);
  const x = isInside && sweepIndex(view.sweep, limit.value);
  const shapes = isInside
    ? [
        {
          type: "line",
          yref: "paper",
          x0: x,
          x1: x,
          y0: 0,
          y1: 1,
          layer: "below",
          line: { color: run.looks.bp.colour, width: 2, dash: "dash" },
        },
      ]
    : [];
  const notes = [
    solved < steps.length && `${solved} of ${steps.length} solved`,
    limit && `${isInside ? "dashed: " : ""}${limit.label}`,
    view.large && limit?.label.startsWith("ℓ1") && "ℓ1 is the classic method",
  ];
  const band = { y0: yaxis.range[0], y1: floor + 0.6 * step, fillcolor: "rgba(0,158,115,0.1)", line: { width: 0 } };
  shapes.push({ type: "rect", xref: "paper", x0: 0, x1: 1, layer: "below", ...band });
  const made = layout(view, xaxis, yaxis, { shapes });
  made.margin.l += 0.6 * view.fontSize;
  return { data, layout: made, note: notes.filter(Boolean).join(" · ") };
}

// One method's plot. Each kind of mark is one SVG path, so a frame is cheap.

import { element, setText, svgElement } from "../../shared/dom.js";
import { counted, errorText } from "../../shared/numbers.js";

export const LOST_COLOUR = "#d7263d";

export class Lane {
  constructor(method, look) {
    this.method = method;
    [this.error, this.note, this.counts] = ["error", "note", "counts"].map((name) =>
      element("span", `sss-lane-${name}`),
    );
    const path = (mark, style) => svgElement("path", { "data-mark": mark, fill: "none", ...style });
    this.paths = {
      zero: path("zero", { stroke: "currentColor", opacity: 0.3 }),
      truth: path("truth", { stroke: "#868c96", opacity: 0.5 }),
      falseStems: path("false-stems", { stroke: look.colour, opacity: 0.75 }),
      found: path("found", { stroke: look.colour }),
      dots: path("dots", { stroke: look.colour, "stroke-linecap": "round" }),
      clipped: path("clipped", { fill: look.colour }),
      false: path("false", { stroke: "currentColor" }),
      lost: path("lost", { stroke: LOST_COLOUR }),
    };
    this.ticks = svgElement("g", { fill: "currentColor", "text-anchor": "end" });
    this.svg = svgElement("svg", { "aria-hidden": "true" }, this.ticks, ...Object.values(this.paths));
    this.fault = element("span", "sss-fault");
    const label = element(
      "div",
      "sss-lane-label",
      element("b", "sss-lane-name", look.label),
      " ",
      this.error,
      " ",
      this.counts,
      " ",
      this.note,
    );
    this.root = element("div", "sss-lane", label, element("div", "sss-lane-plot", this.svg, this.fault));
    Object.assign(this.root.dataset, { testid: "sss-lane", method });
    this.root.style.setProperty("--colour", look.colour);
  }

  setUp(problem, geometry) {
    Object.assign(this, { problem, geometry, answer: undefined });
    this.root.dataset.answers = problem.id;
    const { dot, left, right, peak, height, fontSize } = geometry;
    const widths = {
      truth: Math.max(1.7 * dot, 2.4),
      found: Math.max(0.55 * dot, 1.1),
      falseStems: Math.max(0.35 * dot, 0.8),
      dots: 2 * dot,
      false: Math.max(0.4 * dot, 1),
      lost: Math.max(1.2 * dot, 1.8),
    };
    for (const [name, width] of Object.entries(widths)) this.paths[name].setAttribute("stroke-width", width);
    const zero = geometry.y(0);
    const stems = Array.from(problem.truth.x, (position, i) =>
      geometry.holds(position) ? `M${geometry.x(position)} ${zero}V${geometry.y(problem.truth.y[i])}` : "",
    );
    this.paths.truth.setAttribute("d", stems.join(""));
    this.paths.zero.setAttribute("d", `M${left - 4} ${zero}H${right + 4}`);
    const top = peak >= 1 ? Math.floor(peak) : Number(peak.toPrecision(1));
    const values = height > 5.5 * fontSize ? [top, 0, -top] : [top, -top];
    const tick = (value) =>
      svgElement(
        "text",
        { x: left - 0.6 * fontSize, y: geometry.y(value), dy: "0.35em", "font-size": 0.8 * fontSize },
        counted(value),
      );
    this.ticks.replaceChildren(...values.map(tick));
  }

  show(answer) {
    const { waiting, error } = answer;
    setText(this.fault, this.problem.faults?.[this.method] ?? "");
    const exact = error < this.problem.exactBelow;
    setText(
      this.error,
      waiting?.[0] ??
        `${exact ? "exact" : `error ${errorText(error)}`}${error < this.problem.successBelow ? " ✓" : ""}`,
    );
    setText(this.counts, waiting?.[1] ?? `${answer.found} of ${this.problem.k} found, ${answer.false} false`);
    setText(this.note, answer.note ?? "");
    this.root.classList.toggle("sss-waiting", Boolean(waiting));
    this.root.dataset.current = !answer.isOld;
    const before = this.answer;
    this.answer = answer;
    if (!before || before.x.buffer !== answer.x.buffer || before.snapshot !== answer.snapshot) this.drawMarks();
  }

  drawMarks() {
    const { geometry, answer } = this;
    const { height, strip, reach, dot } = geometry;
    const [zero, lost] = [geometry.y(0), new Set(answer.waiting && !answer.x.length ? [] : this.problem.truth.x)];
    const marks = { falseStems: "", found: "", dots: "", clipped: "", false: "", lost: "" };
    answer.x.forEach((position, i) => {
      const isSpike = lost.delete(position);
      if (!geometry.holds(position)) return;
      const [x, y] = [geometry.x(position).toFixed(1), geometry.y(answer.y[i]).toFixed(1)];
      marks[isSpike ? "found" : "falseStems"] += `M${x} ${zero}V${y}`;
      if (!isSpike) marks.false += `M${x} 0v${0.7 * strip}`;
      if (Math.abs(answer.y[i]) > reach) {
        const [side, tip] = [Math.max(dot, 2.5), Math.sign(answer.y[i]) * Math.max(1.6 * dot, 5)];
        marks.clipped += `M${x} ${y}l${side} ${tip}h${-2 * side}z`;
      } else if (isSpike) {
        marks.dots += `M${x} ${y}h0.01`;
      }
    });
    for (const position of lost)
      if (geometry.holds(position)) marks.lost += `M${geometry.x(position).toFixed(1)} ${height}v${-strip}`;
    for (const [name, path] of Object.entries(marks)) this.paths[name].setAttribute("d", path);
  }
}

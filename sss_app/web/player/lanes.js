// The reconstruction: a lane for each method, on shared axes. Each kind of mark is one SVG path, so a frame is cheap.

const LOST_COLOUR = "#d7263d";

/** About `count` round values from `low` to `high`. */
function roundTicks(low, high, count) {
  const rough = Math.max((high - low) / count, 1);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const first = Math.ceil(Math.max(low, 0) / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

/** Where things go in a lane, and how heavy its marks are. Crowded signals get finer ones. */
class Geometry {
  constructor(problem, span, width, height, fontSize) {
    Object.assign(this, { width, height, fontSize });
    [this.first, this.last] = span ?? [0, problem.n - 1];
    [this.left, this.right] = [2.3 * fontSize, width - 1.4 * fontSize];
    const inView = problem.truth.x.filter((position) => this.holds(position)).length;
    const room = (this.right - this.left) / Math.max(inView, 1);
    this.dot = clamp(0.25 * room, 1.6, Math.min(0.3 * fontSize, 0.07 * height)) * (height > 110 ? 1.2 : 1);
    this.strip = clamp(0.1 * height, 5, 14);
    this.peak = extent(problem.truth.y.map(Math.abs))[1];
    this.reach = 1.2 * this.peak;
    this.halfHeight = height / 2 - this.strip - 1;
  }

  holds(position) {
    return position >= this.first && position <= this.last;
  }

  x(position) {
    return this.left + ((position - this.first) / (this.last - this.first)) * (this.right - this.left);
  }

  positionAt(x) {
    return this.first + ((x - this.left) / (this.right - this.left)) * (this.last - this.first);
  }

  y(value) {
    return this.height / 2 - clamp(value / this.reach, -1, 1) * this.halfHeight;
  }
}

class Lane {
  constructor(method, look) {
    this.method = method;
    [this.error, this.note, this.counts] = ["error", "note", "counts"].map((name) => element("span", `sss-lane-${name}`));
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
    const label = element("div", "sss-lane-label", element("b", "sss-lane-name", look.label), " ", this.error, " ", this.counts, " ", this.note);
    this.root = element("div", "sss-lane", label, element("div", "sss-lane-plot", this.svg, this.fault));
    Object.assign(this.root.dataset, { testid: "sss-lane", method });
    this.root.style.setProperty("--colour", look.colour);
  }

  setUp(problem, geometry) {
    Object.assign(this, { problem, geometry, answer: undefined });
    const { dot, left, right, peak, height, fontSize } = geometry;
    const widths = { truth: Math.max(1.7 * dot, 2.4), found: Math.max(0.55 * dot, 1.1), falseStems: Math.max(0.35 * dot, 0.8), dots: 2 * dot, false: Math.max(0.4 * dot, 1), lost: Math.max(1.2 * dot, 1.8) };
    for (const [name, width] of Object.entries(widths)) this.paths[name].setAttribute("stroke-width", width);
    const zero = geometry.y(0);
    const stems = Array.from(problem.truth.x, (position, i) => (geometry.holds(position) ? `M${geometry.x(position)} ${zero}V${geometry.y(problem.truth.y[i])}` : ""));
    this.paths.truth.setAttribute("d", stems.join(""));
    this.paths.zero.setAttribute("d", `M${left - 4} ${zero}H${right + 4}`);
    const top = peak >= 1 ? Math.floor(peak) : Number(peak.toPrecision(1));
    const values = height > 5.5 * fontSize ? [top, 0, -top] : [top, -top];
    const tick = (value) => svgElement("text", { x: left - 0.6 * fontSize, y: geometry.y(value), dy: "0.35em", "font-size": 0.8 * fontSize }, counted(value));
    this.ticks.replaceChildren(...values.map(tick));
  }

  show(answer) {
    const { waiting, error } = answer;
    setText(this.fault, this.problem.faults?.[this.method] ?? "");
    const exact = error < this.problem.exactBelow;
    setText(this.error, waiting?.[0] ?? `${exact ? "exact" : `error ${errorText(error)}`}${error < this.problem.successBelow ? " ✓" : ""}`);
    setText(this.counts, waiting?.[1] ?? `${answer.found} of ${this.problem.k} found, ${answer.false} false`);
    setText(this.note, answer.note ?? "");
    this.root.classList.toggle("sss-waiting", Boolean(waiting));
    const before = this.answer;
    this.answer = answer;
    if (!before || before.x.buffer !== answer.x.buffer || before.snapshot !== answer.snapshot) this.drawMarks();
  }

  drawMarks() {
    const { geometry, answer } = this;
    const { height, strip, reach, dot } = geometry;
    const [zero, lost] = [geometry.y(0), new Set(this.problem.truth.x)];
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
    for (const position of lost) if (geometry.holds(position)) marks.lost += `M${geometry.x(position).toFixed(1)} ${height}v${-strip}`;
    for (const [name, path] of Object.entries(marks)) this.paths[name].setAttribute("d", path);
  }
}

class Lanes {
  constructor(figure, signal) {
    this.figure = figure;
    this.list = figure.querySelector(".sss-lanes");
    this.axis = figure.querySelector(".sss-axis svg");
    this.lanes = new Map();
    watchPointer(this, signal);
    for (const button of figure.querySelectorAll("[data-format]")) button.addEventListener("click", () => downloadLanes(this, button.dataset.format), { signal });
  }

  /** `problem` is a run or a step of a scan. */
  show(problem, answers, looks) {
    const methods = Object.keys(answers);
    if (methods.join() !== [...this.lanes.keys()].join()) {
      this.lanes = new Map(methods.map((method) => [method, new Lane(method, looks[method])]));
      this.list.replaceChildren(...[...this.lanes.values()].map((lane) => lane.root));
      this.size = undefined;
    }
    if (problem.n !== this.problem?.n) this.span = undefined;
    const isNew = !this.size || problem !== this.problem;
    Object.assign(this, { problem, answers });
    if (isNew) this.setUp();
    else for (const [method, lane] of this.lanes) lane.show(answers[method]);
  }

  /** Show only the positions in `span`; without one, all. */
  zoom(span) {
    this.span = span;
    this.setUp();
  }

  resize() {
    this.size = undefined;
    if (this.problem) this.setUp();
  }

  measure() {
    const fontSize = parseFloat(getComputedStyle(this.list).fontSize);
    this.figure.dataset.crowded = this.list.clientHeight / this.lanes.size < 4.8 * fontSize;
    const { clientWidth, clientHeight } = this.list.querySelector(".sss-lane-plot");
    return [clientWidth, clientHeight, fontSize];
  }

  setUp() {
    this.size ??= this.measure();
    const geometry = (this.geometry = new Geometry(this.problem, this.span, ...this.size));
    for (const [method, lane] of this.lanes) {
      lane.setUp(this.problem, geometry);
      lane.show(this.answers[method]);
    }
    const { first, last, width, fontSize } = geometry;
    const style = { y: "1em", "font-size": 0.87 * fontSize, fill: "currentColor", "text-anchor": "middle" };
    const ticks = roundTicks(first, last + 1, width / fontSize / 7);
    this.axis.replaceChildren(...ticks.map((position) => svgElement("text", { ...style, x: geometry.x(position) }, counted(position))));
  }
}

// The reconstruction: a lane for each method, on shared axes.

import { svgElement } from "../../shared/dom.js";
import { counted, roundTicks } from "../../shared/numbers.js";
import { Geometry } from "./geometry.js";
import { Lane } from "./lane.js";
import { watchPointer } from "./pointer.js";

export class LaneStack {
  constructor(figure, signal) {
    this.figure = figure;
    this.list = figure.querySelector(".sss-lanes");
    this.axis = figure.querySelector(".sss-axis svg");
    this.lanes = new Map();
    watchPointer(this, signal);
  }

  /** `problem` is a run or a step of a sweep. */
  show(problem, answers, looks) {
    const methods = Object.keys(answers);
    if (methods.join() !== [...this.lanes.keys()].join()) {
      this.lanes = new Map(methods.map((method) => [method, new Lane(method, looks[method])]));
      this.list.replaceChildren(...[...this.lanes.values()].map((lane) => lane.root));
      this.size = undefined;
    }
    const hasNewAxis = problem.n !== this.problem?.n;
    if (hasNewAxis) this.span = undefined;
    Object.assign(this, { problem, answers });
    if (hasNewAxis || !this.size) this.setUp();
    else this.showAnswers();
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

  /** Draws each answer against its own problem's truth, since during a drag the lanes may be on different values. */
  showAnswers(isResized = false) {
    for (const [method, lane] of this.lanes) {
      const { problem = this.problem } = this.answers[method];
      if (isResized || problem !== lane.problem) lane.setUp(problem, new Geometry(problem, this.span, ...this.size));
      lane.show(this.answers[method]);
    }
  }

  setUp() {
    this.size ??= this.measure();
    this.geometry = new Geometry(this.problem, this.span, ...this.size);
    const { geometry } = this;
    this.showAnswers(true);
    const { first, last, width, fontSize } = geometry;
    const style = { y: "1em", "font-size": 0.87 * fontSize, fill: "currentColor", "text-anchor": "middle" };
    const ticks = roundTicks(first, last + 1, width / fontSize / 7);
    this.axis.replaceChildren(
      ...ticks.map((position) => svgElement("text", { ...style, x: geometry.x(position) }, counted(position))),
    );
  }
}

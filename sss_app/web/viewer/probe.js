// Showing one measurement. A hovering pointer previews it; a touch, a click or an arrow key keeps it in the link.

import { element, setText } from "../shared/dom.js";
import { pointIn, watchDrags } from "./drag.js";
import { KINDS } from "./measurements.js";
import { cellAt, placeOf } from "./patterns.js";
import { ARROWS } from "./zoom.js";

const isData = (target) => target.closest('figure[data-is-data="true"] .estimate');

export class Probe {
  constructor(viewer) {
    const { root } = viewer;
    this.viewer = viewer;
    this.box = root.querySelector("template.probe").content.firstElementChild.cloneNode(true);
    this.marker = element("i", "marker");
    const keep = ([column, row]) => {
      this.hovered = undefined;
      viewer.change({ look_x: placeOf(column, this.probe.columns), look_y: placeOf(row, this.probe.rows) });
    };
    watchDrags(
      root,
      (target) => isData(target) && !viewer.isPainting?.(),
      ([x, y]) => keep(this.cellAt([10 * x, 10 * y])),
      () => viewer.report(),
    );
    const hover = (place) => {
      this.hovered = place;
      this.draw();
    };
    root.addEventListener("pointermove", (event) => {
      const box = isData(event.target);
      if (box && !viewer.stroke) hover(pointIn(box, event).map((percent) => 10 * percent));
    });
    root.addEventListener("pointerout", () => hover(undefined));
    root.addEventListener("keydown", (event) => {
      if (!ARROWS[event.key] || !isData(event.target)) return;
      event.preventDefault();
      keep(this.kind.step(this.cell, ...ARROWS[event.key].map((way) => way * (event.shiftKey ? 10 : 1))));
    });
    root.addEventListener("keyup", (event) => ARROWS[event.key] && isData(event.target) && viewer.report());
  }

  /** `figure` shows the data, and its panel describes the measurements. */
  attach(figure) {
    const { probe } = figure.panel;
    if (probe !== this.probe) Object.assign(this, { probe, kind: KINDS[probe.kind](probe), cell: undefined });
    this.box.dataset.kind = this.marker.dataset.kind = probe.kind;
    const picture = figure.querySelector(".estimate");
    picture.role = "application";
    picture.ariaLabel = `${figure.panel.label}. The arrow keys choose one measurement.`;
    if (this.marker.parentNode !== picture) picture.append(this.marker);
  }

  cellAt([x, y]) {
    return this.kind.snap([cellAt(x, this.probe.columns), cellAt(y, this.probe.rows)]);
  }

  draw() {
    const { parameters } = this.viewer;
    if (!this.probe || parameters.look_x === undefined) return;
    const cell = this.cellAt(this.hovered ?? [parameters.look_x, parameters.look_y]);
    if (cell.join() === this.cell?.join()) return;
    this.cell = cell;
    // A drag brings a new description at every step, and mostly of the same pattern, which is dear to draw.
    const { kind, rows, columns } = this.probe;
    const pattern = [kind, rows, columns, this.kind.pattern(cell)].join();
    if (pattern !== this.pattern) this.kind.draw(this.box.querySelector("canvas"), cell);
    this.pattern = pattern;
    setText(this.box.querySelector("[role=status]"), this.kind.words(cell));
    this.marker.style.setProperty("--left", `${placeOf(cell[0], this.probe.columns) / 10}%`);
    this.marker.style.setProperty("--top", `${placeOf(cell[1], this.probe.rows) / 10}%`);
  }

  /** Rays are drawn over a picture of what they pass through. */
  setBackdrop(frame) {
    const image = this.box.querySelector("img");
    if (this.probe?.kind === "rays" && frame && image.src !== frame.picture) image.src = frame.picture;
  }
}

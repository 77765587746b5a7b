// The curves: Plotly draws them when their data changes, after which a frame only moves their cursors.

import { clamp } from "../../shared/numbers.js";
import { leaveSwipesToThePage } from "../../shared/plots.js";
import { costFigure, etaFigure, residualFigure, rhoFigure, zoomFigure } from "./iteration_figures.js";
import { sweepFigure } from "./sweep_figure.js";

export const FIGURES = {
  scan: sweepFigure,
  residual: residualFigure,
  rho: rhoFigure,
  cost: costFigure,
  zoom: zoomFigure,
  eta: etaFigure,
};
const SHARE_ITERATIONS = ["residual", "rho", "cost", "eta"];

const CONFIG = { displayModeBar: false, showTips: false, doubleClick: "reset" };

class Chart {
  /** `cover` lies over the plotting area, and holds the cursor. */
  constructor(figure, onZoom) {
    Object.assign(this, { figure, onZoom, name: figure.dataset.plot });
    this.plot = figure.querySelector(":scope > div");
    this.cover = figure.querySelector(".sss-cover");
    leaveSwipesToThePage(this.plot);
  }

  draw(run, view) {
    if (!this.plot.clientWidth) return;
    const fontSize = Math.round(parseFloat(getComputedStyle(this.figure).fontSize) * 0.87);
    const large = this.figure.classList.contains("sss-enlarged");
    const ems = this.plot.clientWidth / fontSize;
    const legendRows = Math.ceil(((run.lanes.length + 2) * 12) / ems);
    const { data, layout, note } = FIGURES[this.name](run, { ...view, fontSize, large, legendRows, ems });
    this.figure.querySelector("small").textContent = note ?? "";
    const [width, height, { l, r, t, b }] = [this.plot.clientWidth, this.plot.clientHeight, layout.margin];
    const isFirst = !this.inner;
    Plotly.react(this.plot, data, { ...layout, width, height, uirevision: `${run.id} ${large}` }, CONFIG);
    if (isFirst) this.plot.on("plotly_relayout", () => this.onZoom(this));
    this.inner = width - l - r;
    const area = { left: l, top: this.plot.offsetTop + t, width: this.inner, height: height - t - b };
    for (const [side, pixels] of Object.entries(area)) this.figure.style.setProperty(`--area-${side}`, `${pixels}px`);
  }

  /** Moves the cursor to `place`, and fades the curves beyond it. Without a `place`, nothing is faded. */
  moveCursor(place) {
    if (!this.inner) return;
    const { type, range } = this.plot.layout.xaxis;
    const share =
      place === undefined ? 1 : ((type === "log" ? Math.log10(place) : place) - range[0]) / (range[1] - range[0]);
    this.cover.firstElementChild.style.transform = `translateX(${clamp(share * this.inner, -2, this.inner)}px)`;
  }
}

export class Charts {
  constructor(root) {
    const figures = [...root.querySelectorAll("figure:has(> .sss-cover)")];
    this.all = Object.fromEntries(
      figures.map((figure) => [figure.dataset.plot, new Chart(figure, (chart) => this.shareZoom(chart))]),
    );
    this.waiting = new Set();
    this.places = [];
  }

  /** Redraws the named charts, one in each animation frame, so that the lanes are painted first. */
  draw(run, view, names = Object.keys(this.all)) {
    Object.assign(this, { run, view });
    const isIdle = !this.waiting.size;
    for (const name of names) this.waiting.add(this.all[name]);
    const drawNext = () => {
      const next =
        [...this.waiting].find(({ figure }) => figure.classList.contains("sss-enlarged")) ?? [...this.waiting][0];
      this.waiting.delete(next);
      if (this.waiting.size) this.request = requestAnimationFrame(drawNext);
      next.draw(this.run, this.view);
      this.show(...this.places);
    };
    if (isIdle) this.request = requestAnimationFrame(() => (this.request = requestAnimationFrame(drawNext)));
  }

  /** Draws every chart that is waiting for its animation frame. */
  drawAtOnce() {
    cancelAnimationFrame(this.request);
    for (const chart of this.waiting) chart.draw(this.run, this.view);
    this.waiting.clear();
    this.show(...this.places);
  }

  show(iteration, sweepPlace) {
    this.places = [iteration, sweepPlace];
    for (const [name, chart] of Object.entries(this.all)) chart.moveCursor(name === "scan" ? sweepPlace : iteration);
  }

  /** Zooming in on some iterations does so in every plot that shares that axis. */
  shareZoom(leader) {
    if (this.following) return;
    this.following = true;
    const others = SHARE_ITERATIONS.includes(leader.name)
      ? SHARE_ITERATIONS.map((name) => this.all[name]).filter((chart) => chart !== leader && chart.inner)
      : [];
    Promise.all(
      others.map(({ plot }) => Plotly.relayout(plot, { "xaxis.range": leader.plot.layout.xaxis.range.slice() })),
    ).finally(() => {
      this.following = false;
      this.show(...this.places);
    });
  }

  destroy() {
    cancelAnimationFrame(this.request);
    for (const chart of Object.values(this.all)) Plotly.purge(chart.plot);
  }
}

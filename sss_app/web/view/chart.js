// A figure from Python, drawn with the plotly.js that the player uses.

import { element } from "../shared/dom.js";
import { leaveSwipesToThePage, themed, watchTheme } from "../shared/plots.js";

// On a phone the legend also spans the left margin, since each of its rows takes height from the plot.
const PHONE_LEGEND = { x: -0.15, font: { size: 12 } };
const [DESIGNED_TYPE_SIZE, DEFAULT_HEIGHT, LEAST_WIDTH] = [15, 380, 340];
// Figures that follow each other within this time belong to one drag.
const DRAG_GAP_MS = 600;
// With less than this share on the screen, a chart shows only its legend or an axis, and counts as off the screen.
const LEGEND_SHARE = 0.2;

export class Chart {
  /** A `magnified` chart is drawn small and then scaled up to match the text around it, as on a slide. */
  constructor(parent, { config, onClick, magnified = false }) {
    Object.assign(this, { config: config ?? { staticPlot: true }, onClick, magnified, plot: element("div") });
    this.box = parent.appendChild(element("figure", "sss-chart", this.plot));
    leaveSwipesToThePage(this.plot);
    this.resizes = new ResizeObserver(() => this.draw());
    this.resizes.observe(this.box);
    watchTheme(this.box, () => this.draw());
    this.sightings = new IntersectionObserver(
      (seen) => (this.isOffScreen = seen.at(-1).intersectionRatio < LEGEND_SHARE),
      { threshold: LEGEND_SHARE },
    );
    this.sightings.observe(this.box);
  }

  /** `figure` is Plotly's JSON, as text. */
  show(figure, alt) {
    this.box.ariaLabel = alt;
    if (!figure || figure === this.figure) return;
    const isDragged = this.look && performance.now() - this.changedAt < DRAG_GAP_MS;
    Object.assign(this, { figure, changedAt: performance.now() });
    this.box.style.setProperty("--height", `${JSON.parse(figure).layout.height ?? DEFAULT_HEIGHT}px`);
    clearTimeout(this.waiting);
    if (!isDragged) return this.draw();
    // Redrawing takes most of the browser's time during a drag, and fitting the margins takes half of that.
    // So only the charts on the screen follow it, within their last margins, and all are drawn properly afterwards.
    if (!this.isOffScreen) this.draw(this.plot._fullLayout?._size);
    this.waiting = setTimeout(() => this.draw(), DRAG_GAP_MS);
  }

  /** Without `margins`, Plotly fits them to the labels and the legend. */
  draw(margins) {
    const { box, plot, figure } = this;
    if (!figure || !box.clientWidth || !window.Plotly) return;
    const style = getComputedStyle(box);
    const look = [box.clientWidth, box.clientHeight, style.color, figure, Boolean(margins)].join();
    if (look === this.look) return;
    const isFirst = !this.look;
    this.look = look;
    const { data, layout } = themed(JSON.parse(figure), style, style.getPropertyValue("--st-background-color"));
    if (margins) {
      const { l, r, t, b } = margins;
      layout.margin = { l, r, t, b, autoexpand: false };
      for (const axis of ["xaxis", "yaxis"]) layout.template.layout[axis].automargin = false;
    }
    if (matchMedia("(max-width: 640px)").matches) layout.legend = { ...layout.legend, ...PHONE_LEGEND };
    const wanted = this.magnified ? (1.15 * parseFloat(style.fontSize)) / DESIGNED_TYPE_SIZE : 1;
    const times = Math.max(Math.min(wanted, box.clientWidth / LEAST_WIDTH), 1);
    plot.style.transform = times > 1 ? `scale(${times})` : "";
    const size = { width: box.clientWidth / times, height: box.clientHeight / times };
    // A visitor's zoom outlasts a change of size or theme, but not a change of the figure.
    Plotly.react(plot, data, { ...layout, ...size, uirevision: figure }, this.config);
    if (isFirst) plot.on("plotly_click", ({ points }) => this.onClick?.(points.find((p) => p.customdata)?.customdata));
  }

  destroy() {
    clearTimeout(this.waiting);
    this.sightings.disconnect();
    this.resizes.disconnect();
    window.Plotly?.purge(this.plot);
    this.box.remove();
  }
}

// A figure from Python, drawn with the plotly.js that the player uses.

import { element } from "../shared/dom.js";
import { leaveSwipesToThePage, loadPlotly, themed, watchTheme } from "../shared/plots.js";

// It also spans the margin, since each row of it is taken from the plot.
const PHONE_LEGEND = { x: -0.15, font: { size: 12 } };

class Chart {
  constructor(parent) {
    this.plot = element("div");
    this.box = parent.appendChild(element("figure", "sss-chart", this.plot));
    leaveSwipesToThePage(this.plot);
    this.resizes = new ResizeObserver(() => this.draw());
    this.resizes.observe(this.box);
    watchTheme(this.box, () => this.draw());
  }

  draw() {
    const { box, plot, given } = this;
    if (!box.clientWidth || !window.Plotly) return;
    const style = getComputedStyle(box);
    const look = [box.clientWidth, style.color, given.figure].join();
    if (look === this.look) return;
    const isFirst = !this.look;
    this.look = look;
    const { data, layout } = themed(JSON.parse(given.figure), style, style.getPropertyValue("--st-background-color"));
    if (matchMedia("(max-width: 640px)").matches) layout.legend = { ...layout.legend, ...PHONE_LEGEND };
    // A zoom outlasts a change of size or theme, but not of the figure.
    Plotly.react(plot, data, { ...layout, width: box.clientWidth, uirevision: given.figure }, given.config);
    if (isFirst) plot.on("plotly_click", ({ points }) => this.onClick(points.find((point) => point.customdata)));
  }

  destroy() {
    this.resizes.disconnect();
    window.Plotly?.purge(this.plot);
    this.box.remove();
  }
}

export default function ({ data, parentElement, setTriggerValue }, { plotly }) {
  parentElement.chart ??= new Chart(parentElement);
  const { chart } = parentElement;
  chart.given = data;
  chart.onClick = (point) => data.isClickable && point && setTriggerValue("clicked", point.customdata);
  chart.box.ariaLabel = data.alt;
  loadPlotly(plotly).then(
    () => chart.draw(),
    (error) => (chart.plot.textContent = error.message),
  );
  return () => {
    if (parentElement.isConnected) return;
    chart.destroy();
    parentElement.chart = undefined;
  };
}

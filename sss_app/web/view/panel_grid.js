// Rows of charts, pictures and text, on a page or on a slide.

import { element, setText } from "../shared/dom.js";
import { Chart } from "./chart.js";
import { dim } from "./dimming.js";

const ROW = 12;

/** The HTML comes from views/payload.py, which escapes everything but Markdown and maths. */
export function setHtml(node, html) {
  if (node.shownHtml !== html) node.innerHTML = node.shownHtml = html;
}

/** Splits panels into rows by their `width`, which is in twelfths of a row. */
export function inRows(panels, width = (panel) => panel.width) {
  const rows = [];
  let used = ROW;
  for (const panel of panels) {
    if (used + width(panel) > ROW + 1e-6) [used] = [0, rows.push([])];
    used += width(panel);
    rows.at(-1).push(panel);
  }
  return rows;
}

// Each kind fills a box once, and returns the function that shows a panel in it.
const KINDS = {
  text: (box) => (panel) => setHtml(box, panel.html),

  chart(box, { config, onClick, magnified }) {
    const title = box.appendChild(element("div", "sss-panel-title"));
    box.chart = new Chart(box, { config, magnified });
    return (panel) => {
      setHtml(title, panel.title);
      box.style.setProperty("--least-height", `${panel.leastHeight}px`);
      box.chart.onClick = (clicked) => panel.isClickable && clicked && onClick(clicked);
      box.chart.show(panel.figure, panel.alt);
    };
  },

  picture(box) {
    const [image, label, note, score] = ["img", "b", "span", "span"].map((tag) => element(tag));
    const caption = element("figcaption", "", label, " ", element("div", "", note, score));
    box.append(element("figure", "", caption, element("div", "", image)));
    return (panel, [times, x, y]) => {
      const isZoomed = times > 1 && !panel.isData;
      Object.assign(image.style, { transform: isZoomed ? `scale(${times})` : "", transformOrigin: `${x}% ${y}%` });
      const frame = panel.frames.at(-1);
      box.style.setProperty("--ratio", panel.ratio);
      box.dataset.isData = panel.isData;
      setText(label, panel.label);
      setText(note, frame ? panel.note + (panel.note && frame.score && ", ") : "");
      setText(score, frame ? frame.score : "solving…");
      if (frame && frame.picture !== image.getAttribute("src"))
        Object.assign(image, { src: frame.picture, alt: panel.label });
    };
  },
};

export class PanelGrid {
  /** `options` are those of a `Chart`. */
  constructor(root, options) {
    Object.assign(this, { root, options, boxes: new Map() });
    root.classList.add("sss-panels");
  }

  /** Each of `shown` is a `panel`, with `staleSince` if the controls have moved on from its values. */
  draw(shown, zoom = [1, 50, 50]) {
    const boxes = new Map(shown.map(({ panel }) => [panel.name, this.boxFor(panel)]));
    for (const [name, box] of this.boxes) if (boxes.get(name) !== box) box.chart?.destroy();
    this.boxes = boxes;
    const inOrder = [...boxes.values()];
    if (inOrder.length !== this.root.children.length || inOrder.some((box, i) => box !== this.root.children[i]))
      this.root.replaceChildren(...inOrder);
    const panels = shown.map(({ panel }) => panel);
    const plots = panels.filter((panel) => panel.kind !== "text");
    this.root.style.setProperty("--rows", inRows(panels).length);
    this.root.style.setProperty("--phone-rows", inRows(plots, (panel) => panel.phoneWidth).length);
    for (const { panel, staleSince } of shown) {
      const box = boxes.get(panel.name);
      box.style.setProperty("--width", panel.width);
      box.style.setProperty("--phone-width", panel.phoneWidth);
      box.dataset.pending = panel.isPending;
      dim(box, staleSince);
    }
    for (const { panel } of shown) boxes.get(panel.name).show(panel, zoom);
  }

  /** Draws the charts, once plotly.js has loaded. */
  drawCharts() {
    for (const box of this.boxes.values()) box.chart?.draw();
  }

  boxFor({ name, kind }) {
    if (this.boxes.get(name)?.dataset.kind === kind) return this.boxes.get(name);
    const box = element("div", "sss-panel");
    Object.assign(box.dataset, { name, kind });
    box.show = KINDS[kind](box, this.options);
    return box;
  }
}

// Pictures side by side, their replay, and the view of them that the link keeps.

import { newestMessage, watchFeeds } from "../shared/feed.js";
import { addBrush } from "./brush.js";
import { drawWipe, watchWipe } from "./wipe.js";
import { watchZoom } from "./zoom.js";

const REPLAY_MS = 1500;

export class Viewer {
  constructor(root) {
    // `unconfirmed` holds the views that were reported, and that the server has not yet sent back.
    Object.assign(this, { root, figures: [], view: {}, unconfirmed: [], progress: root.querySelector(".progress") });
    watchZoom(this);
    watchWipe(this);
    for (const control of root.querySelectorAll("[data-view]")) {
      const value = () =>
        ({ checkbox: Number(control.checked), range: control.valueAsNumber })[control.type] ?? control.value;
      control.addEventListener("input", () => this.change({ [control.dataset.view]: value() }));
      control.addEventListener("change", () => this.report());
    }
    this.progress.oninput = () => {
      cancelAnimationFrame(this.request);
      this.showFrames();
    };
    root.querySelector(".replay").onclick = () => this.replay();
    const feeds = new AbortController();
    watchFeeds(() => (root.isConnected ? this.readInbox() : feeds.abort()), feeds.signal);
  }

  show({ identity, panels, ratio, fullError, view }) {
    const { root } = this;
    root.dataset.layout = "paint" in view ? "brush" : "wipe";
    root.style.setProperty("--ratio", ratio);
    // An echo of an earlier report must not undo what the visitor has done since.
    const echoed = this.unconfirmed.findIndex((sent) => Object.keys(view).every((name) => sent[name] === view[name]));
    this.unconfirmed = echoed < 0 ? [] : this.unconfirmed.slice(echoed + 1);
    const isSame = identity === this.identity;
    this.identity = root.dataset.run = identity;
    this.figures = panels.map(
      (panel) => this.figures.find((figure) => figure.panel.name === panel.name) ?? this.newFigure(panel, fullError),
    );
    const list = root.querySelector(".panels");
    if (this.figures.length !== list.children.length || this.figures.some((figure, i) => figure !== list.children[i]))
      list.replaceChildren(...this.figures);
    for (const [i, figure] of this.figures.entries()) {
      if (!(isSame && figure.panel.solved && figure.frame)) this.setPanel(figure, panels[i]);
    }
    if (!isSame) this.progress.value = 100;
    this.change(echoed < 0 ? view : {});
    this.readInbox();
  }

  newFigure(panel, fullError) {
    const figure = this.root.querySelector("template.panel").content.firstElementChild.cloneNode(true);
    figure.panel = { name: panel.name };
    figure.querySelector("figcaption").style.borderColor = panel.colour;
    figure.querySelector("b").textContent = panel.label;
    figure.querySelector(".scale span").textContent = `none, to ${100 * fullError}% of the range or more`;
    Object.assign(figure.dataset, { name: panel.name, label: panel.label, isData: Boolean(panel.isData) });
    if (panel.isData && this.root.dataset.layout === "brush") addBrush(this, figure);
    return figure;
  }

  setPanel(figure, panel) {
    figure.panel = panel;
    figure.querySelector(".note").textContent = panel.note;
    Object.assign(figure.dataset, { identity: this.identity, solved: panel.solved, waiting: !panel.frames.length });
    figure.onPanel?.();
  }

  readInbox() {
    for (const figure of this.figures) {
      const { identity, panel } = newestMessage(`picture_${figure.panel.name}`) ?? {};
      if (identity === this.identity && !figure.panel.solved) this.setPanel(figure, panel);
    }
    this.showFrames();
  }

  showFrames() {
    for (const figure of this.figures) {
      const { frames, label } = figure.panel;
      const frame = frames[Math.round((this.progress.value / 100) * (frames.length - 1))];
      if (frame === figure.frame) continue;
      figure.frame = frame;
      Object.assign(figure.querySelector(".score"), {
        textContent: frame ? (frame.score ?? "") : "solving…",
        title: frame?.when ?? "",
      });
      const [picture, error] = figure.querySelectorAll("img");
      if (frame) Object.assign(picture, { src: frame.picture, alt: label });
      if (frame?.error) Object.assign(error, { src: frame.error, alt: `Error of ${label}` });
    }
    if (this.root.dataset.layout === "wipe") drawWipe(this);
  }

  replay() {
    cancelAnimationFrame(this.request);
    const started = performance.now();
    const step = () => {
      this.progress.value = (100 * (performance.now() - started)) / REPLAY_MS;
      this.showFrames();
      if (this.progress.valueAsNumber < 100) this.request = requestAnimationFrame(step);
    };
    step();
  }

  change(values) {
    const { root } = this;
    const { zoom, x, y, wipe, errors } = Object.assign(this.view, values);
    for (const [name, value] of Object.entries({ zoom, x: `${x}%`, y: `${y}%`, wipe: `${wipe}%` }))
      root.style.setProperty(`--${name}`, value);
    Object.assign(root.dataset, { zoomed: zoom > 1, errors: errors ?? 0 });
    for (const control of root.querySelectorAll("input[data-view]"))
      control[control.type === "checkbox" ? "checked" : "value"] = this.view[control.dataset.view];
    if (root.dataset.layout === "wipe") drawWipe(this);
  }

  /** Tell the server, which keeps the view in the link. */
  report() {
    const rounded = Object.entries(this.view).map(([name, value]) => [
      name,
      typeof value === "number" ? Math.round(value) : value,
    ]);
    this.unconfirmed.push(Object.fromEntries(rounded));
    this.trigger("view", this.unconfirmed.at(-1));
  }
}

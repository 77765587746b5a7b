// Pictures side by side, their replay, and the view of them that the link keeps.

import { setText } from "../shared/dom.js";
import { newestMessage, watchFeeds } from "../shared/feed.js";
import { addBrush } from "./brush.js";
import { drawCoils } from "./coils.js";
import { Probe } from "./probe.js";
import { drawWipe, watchWipe } from "./wipe.js";
import { watchZoom } from "./zoom.js";

const REPLAY_MS = 1500;
// Further pictures follow the one measurement, which so stays in sight of the data.
const BEFORE_PROBE = 5;

export class Viewer {
  constructor(root) {
    // `unconfirmed` holds the views that were reported, and that the server has not yet sent back.
    Object.assign(this, { root, figures: [], view: {}, unconfirmed: [], progress: root.querySelector(".progress") });
    this.probe = new Probe(this);
    this.coils = root.querySelector("template.coils").content.firstElementChild.cloneNode(true);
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
    const hasBrush = "paint" in view;
    if (hasBrush !== this.hasBrush) {
      root.querySelector(".transport .brush-tools")?.remove();
      Object.assign(this, { hasBrush, figures: [], view: {} });
    }
    const data = panels.find((panel) => panel.isData);
    Object.assign(root.dataset, { layout: "wipe" in view ? "wipe" : "row", kind: data.probe.kind });
    root.dataset.hasTruth = panels.some((panel) => panel.isReference);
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
    const parts = [...this.figures, ...(data.coils ? [this.coils] : [])];
    parts.splice(Math.min(this.figures.length, BEFORE_PROBE), 0, this.probe.box);
    if (parts.length !== list.children.length || parts.some((part, i) => part !== list.children[i]))
      list.replaceChildren(...parts);
    list.style.setProperty("--count", panels.length);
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
    figure.querySelector(".scale span").textContent = `none, to ${100 * fullError}% of the range or more`;
    Object.assign(figure.dataset, { name: panel.name, isData: Boolean(panel.isData) });
    figure.dataset.isReference = Boolean(panel.isReference);
    if (panel.isData && this.hasBrush) addBrush(this, figure);
    return figure;
  }

  setPanel(figure, panel) {
    figure.panel = panel;
    figure.querySelector("b").textContent = figure.dataset.label = panel.label;
    figure.querySelector(".note").textContent = panel.note;
    if (panel.probe) this.probe.attach(figure);
    if (panel.coils) drawCoils(this.coils, panel.coils);
    Object.assign(figure.dataset, { identity: this.identity, solved: panel.solved, waiting: !panel.frames.length });
    figure.onPanel?.();
  }

  readInbox() {
    const heldBack = newestMessage("held_back");
    for (const figure of this.figures) {
      const { identity, panel } = newestMessage(`picture_${figure.panel.name}`) ?? {};
      if (identity === this.identity && !figure.panel.solved) this.setPanel(figure, panel);
      const score = heldBack?.identity === this.identity && heldBack.scores[figure.panel.name];
      setText(figure.querySelector(".held-back"), score || "");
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
    this.probe.setBackdrop(this.figures.at(-1)?.frame);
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
    this.probe.draw();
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

// Draws a view's pictures side by side or under a wipe, with their replay, a shared zoom and a brush.

import { setText } from "../shared/dom.js";
import { dim } from "../view/dimming.js";
import { addBrush } from "./brush.js";
import { drawCoils } from "./coils.js";
import { Probe } from "./probe.js";
import { withStroke } from "./strokes.js";
import { drawWipe, watchWipe } from "./wipe.js";
import { watchZoom } from "./zoom.js";

const REPLAY_MS = 1500;
// The one measurement is drawn after this many pictures at most, so that it stays in sight of the data.
const BEFORE_PROBE = 5;

function setHooks(node, hooks) {
  for (const [name, value] of Object.entries(hooks)) if (node.dataset[name] !== `${value}`) node.dataset[name] = value;
}

export class Viewer {
  /** `view` is the View (view/view.js) whose main panels this draws. */
  constructor(root, view) {
    // `parameters` are the link's zoom, wipe, paint and so on. `unconfirmed` lists those that were reported to the
    // server, and that it has not yet sent back.
    Object.assign(this, { root, view, figures: [], parameters: {}, unconfirmed: [] });
    this.progress = root.querySelector(".progress");
    view.part("main").append(root);
    this.probe = new Probe(this);
    this.coils = root.querySelector("template.coils").content.firstElementChild.cloneNode(true);
    watchZoom(this);
    watchWipe(this);
    for (const control of root.querySelectorAll("[data-parameter]")) {
      const value = () =>
        ({ checkbox: Number(control.checked), range: control.valueAsNumber })[control.type] ?? control.value;
      control.addEventListener("input", () => this.change({ [control.dataset.parameter]: value() }));
      control.addEventListener("change", () => this.report());
    }
    this.progress.oninput = () => {
      cancelAnimationFrame(this.request);
      this.showFrames();
    };
    root.querySelector(".replay").onclick = () => this.replay();
  }

  setParameters(parameters, scene) {
    this.root.dataset.layout = scene.layout;
    // An echo of an earlier report must not undo what the visitor has done since.
    const isEcho = (sent) => Object.keys(parameters).every((name) => sent[name] === parameters[name]);
    const echoed = this.unconfirmed.findIndex(isEcho);
    this.unconfirmed = echoed < 0 ? [] : this.unconfirmed.slice(echoed + 1);
    this.change(echoed < 0 ? parameters : {});
  }

  /** Returns the settings in which the viewer may be ahead of the server. */
  settings() {
    return "paint" in this.parameters ? { paint: this.paint() } : {};
  }

  /** Returns the painted strokes, with the one that is being made. */
  paint() {
    return this.stroke ? withStroke(this.parameters.paint, this.stroke) : this.parameters.paint;
  }

  /** Each of `shown` is a `panel` and the `query` that it answers, with `staleSince` if the controls have moved on. */
  draw(shown) {
    const { root, view } = this;
    const data = shown.find(({ panel }) => panel.isData);
    const panels = shown.map(({ panel }) => panel);
    this.arrange(panels);
    const result = panels.findLast((panel) => !panel.isFixed);
    for (const [i, { panel, query, staleSince }] of shown.entries()) {
      const figure = this.figures[i];
      if (figure.panel !== panel) this.setPanel(figure, panel);
      const waiting = panel.isPending || (!panel.isFixed && query !== data.query);
      setHooks(figure, { query, waiting, solved: !waiting && !panel.isSolving, isResult: panel === result });
      figure.staleSince = staleSince;
      dim(figure, staleSince);
      figure.onDraw?.(new URLSearchParams(query).get("paint"));
    }
    for (const part of [this.probe.box, this.coils]) dim(part, data.staleSince);
    const run = `${view.data.upload} ${data.query}`.trim();
    if (run !== root.dataset.run) this.progress.value = 100;
    const behind = view.served !== view.latest.wanted;
    if (behind && root.dataset.behind !== "true") this.keepHeightOfFinding();
    setHooks(root, { run, behind, kind: data.panel.probe.kind, hasTruth: panels.some((panel) => panel.fullError) });
    root.style.setProperty("--ratio", data.panel.ratio);
    root.querySelector(".replay").disabled = panels.every((panel) => panel.frames.length < 2);
    this.probe.draw();
    this.showFrames();
  }

  /** If the finding grew shorter, a page that is scrolled to its end would move under the brush. */
  keepHeightOfFinding() {
    const finding = this.view.part("finding");
    finding.style.minHeight = `${finding.getBoundingClientRect().height}px`;
  }

  arrange(panels) {
    const isFor = (panel) => (figure) => figure.panel.name === panel.name && figure.panel.canPaint === panel.canPaint;
    if (!panels.some((panel) => panel.canPaint)) this.root.querySelector(".transport .brush-tools")?.remove();
    this.figures = panels.map((panel) => this.figures.find(isFor(panel)) ?? this.newFigure(panel));
    const list = this.root.querySelector(".panels");
    const parts = [...this.figures, ...(panels.some((panel) => panel.coils) ? [this.coils] : [])];
    parts.splice(Math.min(this.figures.length, BEFORE_PROBE), 0, this.probe.box);
    if (parts.length !== list.children.length || parts.some((part, i) => part !== list.children[i]))
      list.replaceChildren(...parts);
    list.style.setProperty("--count", panels.length);
  }

  newFigure(panel) {
    const figure = this.root.querySelector("template.panel").content.firstElementChild.cloneNode(true);
    figure.panel = { name: panel.name };
    figure.querySelector("figcaption").style.borderColor = panel.colour;
    Object.assign(figure.dataset, { name: panel.name, isData: panel.isData });
    if (panel.canPaint) addBrush(this, figure);
    return figure;
  }

  setPanel(figure, panel) {
    figure.panel = panel;
    setHooks(figure, { label: panel.label, isReference: Boolean(panel.fullError) });
    setText(figure.querySelector("b"), panel.label);
    setText(figure.querySelector(".note"), panel.note);
    if (panel.fullError)
      setText(figure.querySelector(".scale span"), `none, to ${100 * panel.fullError}% of the range or more`);
    if (panel.probe) this.probe.attach(figure);
    if (panel.coils) drawCoils(this.coils, panel.coils);
  }

  showFrames() {
    for (const figure of this.figures) {
      const { frames, label } = figure.panel;
      const frame = frames[Math.round((this.progress.value / 100) * (frames.length - 1))];
      if (frame === figure.frame) continue;
      figure.frame = frame;
      Object.assign(figure.querySelector(".score"), {
        textContent: frame ? frame.score : "solving…",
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
    const { zoom, x, y, wipe, errors } = Object.assign(this.parameters, values);
    for (const [name, value] of Object.entries({ zoom, x: `${x}%`, y: `${y}%`, wipe: `${wipe}%` }))
      root.style.setProperty(`--${name}`, value);
    Object.assign(root.dataset, { zoomed: zoom > 1, errors: errors ?? 0 });
    for (const control of root.querySelectorAll("input[data-parameter]"))
      control[control.type === "checkbox" ? "checked" : "value"] = this.parameters[control.dataset.parameter];
    this.probe.draw();
    if (root.dataset.layout === "wipe") drawWipe(this);
  }

  /** Tells the server the parameters, so that the link keeps them. */
  report() {
    const rounded = Object.entries(this.parameters).map(([name, value]) => [
      name,
      typeof value === "number" ? Math.round(value) : value,
    ]);
    this.unconfirmed.push(Object.fromEntries(rounded));
    this.view.send("parameters", this.unconfirmed.at(-1));
  }
}

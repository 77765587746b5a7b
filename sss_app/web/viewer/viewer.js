// Pictures side by side, their replay, and the view of them that the link keeps.

import { setText } from "../shared/dom.js";
import { newestMessage, watchFeeds } from "../shared/feed.js";
import { dim } from "../view/dimming.js";
import { addBrush } from "./brush.js";
import { drawCoils } from "./coils.js";
import { Following } from "./following.js";
import { Probe } from "./probe.js";
import { withStroke } from "./strokes.js";
import { drawWipe, watchWipe } from "./wipe.js";
import { watchZoom } from "./zoom.js";

const REPLAY_MS = 1500;
// Further pictures follow the one measurement, which so stays in sight of the data.
const BEFORE_PROBE = 5;

/** Of two panels of one answer. A solved one gives way to nothing but itself with a longer replay. */
const fuller = (held, panel) =>
  held?.solved && !(panel.solved && panel.frames.length > held.frames.length) ? held : panel;

/** The words go while the next answer is made. A page that grew shorter would scroll, and move under the brush. */
function keepRoomOfWords() {
  const words = document.querySelector(".st-key-words");
  words?.style.setProperty("--room", `${words.offsetHeight}px`);
}

export class Viewer {
  constructor(root, appRoot) {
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
    const life = new AbortController();
    const whileShown = (act) => () => (root.isConnected ? act() : life.abort());
    watchFeeds(
      whileShown(() => this.readInbox()),
      life.signal,
    );
    this.following = new Following(appRoot, () => this.draw(), whileShown, life.signal);
  }

  show({ identity, panels, ratio, fullError, view, settings, simple, previews }) {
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
    const held = (panel) => (isSame ? this.panels.find(({ name }) => name === panel.name) : undefined);
    Object.assign(this, { identity, fullError, simple, panels: panels.map((panel) => fuller(held(panel), panel)) });
    if (!isSame) this.progress.value = 100;
    if (echoed < 0) Object.assign(this.view, view);
    this.following.settle(settings, previews, this.paint());
    this.readInbox();
    this.change({});
  }

  /** With the stroke that is being made. */
  paint() {
    return this.stroke ? withStroke(this.view.paint, this.stroke) : this.view.paint;
  }

  /** Each place shows the page's panel, or a preview that is nearer to the controls. */
  draw() {
    const { root, following } = this;
    const roleOf = (panel) => (panel.isData ? "data" : panel.name === this.simple && "simple");
    const shown = this.panels.map(
      (panel) => following.previewOf(roleOf(panel), panel) ?? { panel, identity: this.identity, ...following.settled },
    );
    this.arrange(shown.map(({ panel }) => panel));
    const heldBack = newestMessage("held_back");
    for (const [i, { panel, identity, query }] of shown.entries()) {
      const figure = this.figures[i];
      if (figure.panel !== panel) this.setPanel(figure, panel, identity);
      setText(
        figure.querySelector(".held-back"),
        (heldBack?.identity === identity && heldBack.scores[panel.name]) || "",
      );
      figure.behindSince = panel.isFixed ? undefined : following.leftAt(query);
      dim(figure, figure.behindSince);
      figure.onDraw?.(new URLSearchParams(query).get("paint"));
    }
    const [data] = shown.filter(({ panel }) => panel.isData);
    dim(this.probe.box, following.leftAt(data.query));
    dim(this.coils, following.leftAt(data.query));
    const isBehind = following.leftAt(following.settled.query) !== undefined;
    if (isBehind && root.dataset.behind !== "true") keepRoomOfWords();
    root.dataset.behind = isBehind;
    const previewed = shown.filter(({ panel }) => !this.panels.includes(panel));
    const run = [...new Set(previewed.map(({ identity }) => `preview of ${identity}`))].join(", ") || this.identity;
    if (root.dataset.run !== run) root.dataset.run = run;
    root.querySelector(".replay").disabled = this.panels.every((panel) => panel.solved && panel.frames.length < 2);
    this.probe.draw();
    this.showFrames();
  }

  arrange(panels) {
    this.figures = panels.map(
      (panel) => this.figures.find((figure) => figure.panel.name === panel.name) ?? this.newFigure(panel),
    );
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
    figure.querySelector(".scale span").textContent = `none, to ${100 * this.fullError}% of the range or more`;
    Object.assign(figure.dataset, { name: panel.name, isData: Boolean(panel.isData) });
    figure.dataset.isReference = Boolean(panel.isReference);
    if (panel.isData && this.hasBrush) addBrush(this, figure);
    return figure;
  }

  setPanel(figure, panel, identity) {
    figure.panel = panel;
    figure.dataset.label = panel.label;
    setText(figure.querySelector("b"), panel.label);
    setText(figure.querySelector(".note"), panel.note);
    if (panel.probe) this.probe.attach(figure);
    if (panel.coils) drawCoils(this.coils, panel.coils);
    Object.assign(figure.dataset, { identity, solved: panel.solved, waiting: !panel.frames.length });
  }

  readInbox() {
    this.panels = this.panels.map((held) => {
      const { identity, panel } = newestMessage(`picture_${held.name}`) ?? {};
      return identity === this.identity ? fuller(held, panel) : held;
    });
    this.draw();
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

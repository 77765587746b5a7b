// The talk around the player: the slide that is up, the clicker, and the speaker's window.

import { element } from "../shared/dom.js";
import { PanelGrid, setHtml } from "../view/panel_grid.js";
import { onClicker } from "./clicker.js";
import { SpeakersWindow } from "./notes.js";
import { Place, sentences } from "./place.js";

export class Deck {
  /** `contentOf` gives the content of a slide that is not up, if that is at hand. */
  constructor(player, contentOf) {
    const root = player.root.parentElement.querySelector(".sss-slide");
    Object.assign(this, { root, player, contentOf, place: new Place(), willWait: false });
    [this.input, this.chooser] = ["input", "select"].map((tag) => root.querySelector(tag));
    this.actions = {
      next: () => (this.hasStep(1) ? this.step(1) : this.next()),
      previous: () => (this.hasStep(-1) ? this.step(-1) : this.go(this.place.previous?.name)),
      notes: () => this.speakersWindow.open(),
      controls: () => player.command("controls"),
      leave: () => player.command("leave"),
    };
    const { signal } = player.listeners;
    this.speakersWindow = new SpeakersWindow(this, signal);
    for (const button of root.querySelectorAll("[data-does]")) button.onclick = this.actions[button.dataset.does];
    this.input.oninput = () => this.drawStep();
    this.chooser.onchange = () => {
      this.go(this.chooser.value);
      this.chooser.blur();
    };
    document.addEventListener("keydown", (event) => onClicker(this, event), { signal, capture: true });
    this.grid = new PanelGrid(this.part("slide-panels"), { magnified: true });
    signal.addEventListener("abort", () => {
      this.grid.draw([]);
      document.body.classList.remove("sss-has-slide");
    });
  }

  part(name) {
    return this.root.querySelector(`.sss-${name}`);
  }

  /** Until `isSettled`, the clicker has asked for more than `content` answers. */
  show(content, isSettled = true) {
    const { talk, slide } = content;
    const isNew = JSON.stringify(slide) !== JSON.stringify(this.slide);
    Object.assign(this, { talk, slide });
    Object.assign(this.place, { slides: talk?.slides ?? [], spares: talk?.spares ?? [] });
    if (isSettled && slide?.name !== this.place.name) this.aim(slide?.name);
    this.root.hidden = !slide;
    // Classes, since a :has() on the page's outer boxes would be worked out again at each frame of a run.
    this.root.parentElement.classList.toggle("sss-around-slide", Boolean(slide));
    document.body.classList.toggle("sss-has-slide", Boolean(slide));
    Object.assign(this.root.dataset, { slide: slide?.name ?? "", kind: slide?.kind ?? "" });
    if (slide && isNew) this.draw();
    this.player.show({ ...content, waits: this.willWait && !content.loop });
    this.showTheWait();
    this.speakersWindow.update();
  }

  aim(name) {
    this.place.moveTo(name);
    this.willWait = this.place.entry?.plays ?? this.slide?.kind === "run";
  }

  go(name) {
    if (!name || name === this.place.name) return;
    this.aim(name);
    this.showTheWait();
    this.player.sendCommand(`slide ${name}`);
  }

  /** A slide may take a while to make, and a speaker who sees no sign of that clicks again. */
  showTheWait() {
    this.root.parentElement.ariaBusy = !this.hasArrived;
    this.chooser.value = this.place.name;
  }

  get hasArrived() {
    return this.place.name === this.slide?.name;
  }

  get isWaiting() {
    return this.hasArrived ? this.player.waiting : this.willWait;
  }

  next() {
    if (!this.isWaiting) return this.go(this.place.next?.name);
    this.willWait = false;
    if (this.hasArrived) this.player.play(1);
  }

  hasStep(by) {
    return this.hasArrived && Boolean(this.slide?.steps[this.input.valueAsNumber + by]);
  }

  step(by) {
    this.input.value = this.input.valueAsNumber + by;
    this.drawStep();
  }

  draw() {
    const { slide, talk, root } = this;
    root.querySelector("h1").replaceChildren(...sentences(slide.headline).map((text) => element("span", "", text)));
    Object.assign(this.input, { max: Math.max(slide.steps.length - 1, 0), value: 0 });
    this.part("slide-steps").hidden = slide.steps.length < 2;
    const [isFirst, isLast] = [0, -1].map((index) => talk.slides.at(index)?.name === slide.name);
    const invitation = this.part("invitation");
    invitation.hidden = !(talk.code && (isFirst || isLast));
    if (talk.code) [invitation.firstChild.src, invitation.lastChild.textContent] = [talk.code, talk.address];
    const spares = talk.spares.map(({ name, headline }) => new Option(headline, name));
    this.chooser.replaceChildren(
      ...talk.slides.map(({ name, headline }, i) => new Option(`${i + 1}/${talk.slides.length} · ${headline}`, name)),
      ...(spares.length ? [Object.assign(element("optgroup", "", ...spares), { label: "Spare slides" })] : []),
    );
    this.chooser.value = slide.name;
    const button = (name) => root.querySelector(`[data-does="${name}"]`);
    button("previous").disabled = isFirst && slide.steps.length < 2;
    button("next").disabled = isLast && slide.kind !== "run" && slide.steps.length < 2;
    button("leave").hidden = !this.player.isServed;
    button("controls").hidden = !this.player.isServed || slide.kind !== "run";
    this.drawStep();
  }

  drawStep() {
    const step = this.slide?.kind === "view" ? this.slide.steps[this.input.valueAsNumber] : undefined;
    for (const name of ["label", "credit"]) this.part(`slide-${name}`).textContent = step?.[name] ?? "";
    this.input.ariaValueText = step?.label;
    setHtml(this.part("slide-finding"), step?.finding ?? "");
    this.grid.draw(step?.panels.map((panel) => ({ panel })) ?? [], step?.zoom);
  }
}

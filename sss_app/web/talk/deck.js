// The talk around the player: the slide that is up, the clicker, and the speaker's window.

import { element } from "../shared/dom.js";
import { onClicker } from "./clicker.js";
import { NotesSender } from "./notes_sender.js";
import { Place } from "./place.js";
import { Slide } from "./slide.js";

export class Deck {
  /** `contentOf` gives the content of a slide that is not up, if that is at hand. */
  constructor(player, contentOf, notesUrl) {
    const root = player.root.parentElement.querySelector(".sss-slide");
    // `opening` is how the run of the slide that was asked for is to appear: "waiting", "playing" or "ended".
    Object.assign(this, { root, player, contentOf, place: new Place(), opening: "ended" });
    [this.input, this.chooser] = ["input", "select"].map((tag) => root.querySelector(tag));
    this.actions = {
      next: () => (this.hasStep(1) ? this.step(1) : this.next()),
      previous: () => (this.hasStep(-1) ? this.step(-1) : this.go(this.place.previous?.name)),
      notes: () => this.notes.open(),
      print: () => window.print(),
      controls: () => player.command("controls"),
      leave: () => player.command("leave"),
    };
    const { signal } = player.listeners;
    this.notes = new NotesSender(this, notesUrl, signal);
    for (const button of root.querySelectorAll("[data-does]")) button.onclick = this.actions[button.dataset.does];
    this.input.oninput = () => this.step(0);
    this.chooser.onchange = () => {
      this.go(this.chooser.value);
      this.chooser.blur();
    };
    document.addEventListener("keydown", (event) => onClicker(this, event), { signal, capture: true });
    this.drawing = new Slide(root, signal);
    signal.addEventListener("abort", () => document.body.classList.remove("sss-has-slide"));
  }

  /** Until `isSettled`, the clicker has asked for more than `content` answers. */
  show(content, isSettled = true) {
    const { talk, slide } = content;
    const isNew = JSON.stringify(slide) !== JSON.stringify(this.slide);
    Object.assign(this, { talk, slide });
    Object.assign(this.place, { slides: talk?.slides ?? [], spares: talk?.spares ?? [] });
    if (isSettled && slide?.name !== this.place.name) this.aim(slide?.name);
    this.root.hidden = !slide;
    // These are classes because the browser would work out a :has() on the page's outer boxes at each frame of a run.
    this.root.parentElement.classList.toggle("sss-around-slide", Boolean(slide));
    document.body.classList.toggle("sss-has-slide", Boolean(slide));
    if (!slide) Object.assign(this.root.dataset, { slide: "", kind: "" });
    else if (isNew) this.draw();
    this.player.show({ ...content, opening: content.loop ? "playing" : this.opening });
    if (slide && isNew) this.drawing.fit();
    this.showTheWait();
    this.notes.send();
  }

  aim(name) {
    this.place.moveTo(name);
    this.opening = (this.place.entry ?? this.slide)?.plays ? "waiting" : "ended";
  }

  go(name) {
    if (!name || name === this.place.name) return;
    this.aim(name);
    this.showTheWait();
    this.player.sendCommand(`slide ${name}`);
  }

  /** Dims the old slide until the new one is made, since a speaker who sees no change clicks again. */
  showTheWait() {
    this.root.parentElement.ariaBusy = !this.hasArrived;
    this.chooser.value = this.place.name;
  }

  get hasArrived() {
    return this.place.name === this.slide?.name;
  }

  /** Whether this slide's run is "waiting", "playing" or "ended". A slide without a run has ended. */
  get runState() {
    const { player, slide } = this;
    if (!this.hasArrived) return this.opening;
    if (!slide?.plays || player.position >= player.run.length) return "ended";
    return player.waiting ? "waiting" : "playing";
  }

  /** A click starts a run that waits, takes a run that is under way to its end, or else turns the slide. */
  next() {
    const state = this.runState;
    if (state === "ended") return this.go(this.place.next?.name);
    this.opening = state === "waiting" ? "playing" : "ended";
    if (this.hasArrived) this.player.open(this.opening);
  }

  hasStep(by) {
    return this.hasArrived && Boolean(this.slide?.steps[this.input.valueAsNumber + by]);
  }

  step(by) {
    this.input.value = this.input.valueAsNumber + by;
    this.input.ariaValueText = this.slide.steps[this.input.valueAsNumber]?.label;
    this.drawing.drawStep(this.input.valueAsNumber);
    this.drawing.fit();
  }

  draw() {
    const { slide, talk, root } = this;
    Object.assign(this.input, { max: Math.max(slide.steps.length - 1, 0), value: 0 });
    const [isFirst, isLast] = [0, -1].map((index) => talk.slides.at(index)?.name === slide.name);
    const invitation = root.querySelector(".sss-invitation");
    invitation.hidden = !(talk.code && (isFirst || isLast));
    if (talk.code) [invitation.firstChild.src, invitation.lastChild.textContent] = [talk.code, talk.address];
    const spares = talk.spares.map(({ name, headline }) => new Option(headline, name));
    this.chooser.replaceChildren(
      ...talk.slides.map(({ name, headline }, i) => new Option(`${i + 1}/${talk.slides.length} · ${headline}`, name)),
      ...(spares.length ? [Object.assign(element("optgroup", "", ...spares), { label: "Spare slides" })] : []),
    );
    this.chooser.value = slide.name;
    const { isServed } = this.player;
    this.button("previous").disabled = isFirst && slide.steps.length < 2;
    this.button("next").disabled = isLast && slide.kind !== "run" && slide.steps.length < 2;
    this.button("print").hidden = isServed;
    this.button("leave").hidden = !isServed;
    this.button("controls").hidden = !isServed || slide.kind !== "run";
    this.drawing.draw(slide);
    this.step(0);
  }

  button(name) {
    return this.root.querySelector(`[data-does="${name}"]`);
  }
}

// The speaker's window: the notes, the next slide and a clock. It is written from here, so it needs no server.

import { element, setText } from "../shared/dom.js";
import { themed } from "../shared/plots.js";

const INK = { color: "#f2f4f8", fontFamily: "system-ui, sans-serif" };
const PAGE = `<title>Speaker's notes</title><link rel="icon" href="data:,"><style>
  body { display: grid; grid-template: "top top" auto "now next" minmax(0, 1fr) / 3fr 2fr; gap: 1em 2em;
    box-sizing: border-box; height: 100vh; margin: 0; padding: 1em 1.5em; color: ${INK.color}; background: #10141b;
    color-scheme: dark; font: 20px/1.4 ${INK.fontFamily}; }
  header { grid-area: top; display: flex; align-items: center; gap: 0.6em; font-variant-numeric: tabular-nums; }
  button { padding: 0.2em 0.7em; font: inherit; font-size: 0.8em; }
  main, aside { overflow: auto; overflow-wrap: anywhere; }
  h1, h2 { margin: 0.2em 0 0.6em; font-size: 1.15em; line-height: 1.25; }
  small { color: #8fc3f0; font-size: 0.8em; }
  #elapsed { font-size: 1.8em; font-weight: 700; }
  #clock { flex: 1; }
  #notes { font-size: 1.2em; white-space: pre-wrap; }
  #pictures { display: flex; align-items: center; gap: 4px; }
  #pictures img { flex: 1; width: 0; }
</style>
<header><span id="elapsed"></span><button id="reset">Reset</button><time id="clock"></time>
  <button id="previous">Previous</button><button id="next">Next</button></header>
<main><small id="place"></small><h1 id="headline"></h1><div id="notes"></div></main>
<aside><small id="coming"></small><h2 id="following"></h2><div id="pictures"></div></aside>`;

export function minutes(milliseconds) {
  const seconds = Math.floor(milliseconds / 1000);
  return `${Math.floor(seconds / 60)}:${`${seconds % 60}`.padStart(2, "0")}`;
}

export class SpeakersWindow {
  constructor(deck, signal) {
    this.deck = deck;
    // Left open, it would go on showing notes that no longer follow the talk.
    window.addEventListener("pagehide", () => this.window?.close(), { signal });
    signal.addEventListener("abort", () => this.window?.close());
  }

  get isOpen() {
    return Boolean(this.window) && !this.window.closed;
  }

  part(id) {
    return this.window.document.getElementById(id);
  }

  open() {
    if (this.isOpen) return this.window.focus();
    this.window = window.open("", "sss-notes", "popup,width=1100,height=680");
    setText(this.deck.root.querySelector('[data-does="notes"]'), this.window ? "Notes" : "Notes (allow pop-ups first)");
    if (!this.window) return;
    Object.assign(this.window.document.documentElement, { lang: "en", innerHTML: PAGE });
    this.started ??= Date.now();
    this.pictured = undefined;
    this.part("reset").onclick = () => (this.started = Date.now());
    for (const name of ["previous", "next"]) this.part(name).onclick = this.deck.actions[name];
    // The clicker's keys go to whichever window has the focus.
    this.window.addEventListener("keydown", (event) => {
      if (event.key === " " && event.target.closest("button")) return;
      const { key, shiftKey, ctrlKey, metaKey, altKey } = event;
      const copy = new KeyboardEvent("keydown", {
        key,
        shiftKey,
        ctrlKey,
        metaKey,
        altKey,
        bubbles: true,
        cancelable: true,
      });
      if (!document.body.dispatchEvent(copy)) event.preventDefault();
    });
    this.window.setInterval(() => this.update(), 250);
    this.update();
  }

  update() {
    if (!this.isOpen) return;
    const { place, slide, isWaiting } = this.deck;
    const words = {
      elapsed: minutes(Date.now() - this.started),
      clock: new Date().toLocaleTimeString([], { timeStyle: "short" }),
      place: place.isInTheTalk ? `Slide ${place.index + 1} of ${place.slides.length}` : "Aside from the talk",
      headline: (place.entry ?? slide)?.headline ?? "The playground",
      notes: place.entry?.notes ?? "",
      coming: `${isWaiting ? "The next click plays this slide. " : this.deck.hasStep(1) ? "This slide has another step. " : ""}${place.next ? "Next:" : "This is the last slide."}`,
      following: place.next?.headline ?? "",
    };
    for (const [id, text] of Object.entries(words)) setText(this.part(id), text);
    const next = place.next && this.deck.contentOf(place.next.name);
    if (next !== this.pictured) this.picture(next);
  }

  async picture(content) {
    this.pictured = content;
    const panels = content?.steps[0]?.panels ?? [];
    const figures = panels.filter(({ figure }) => figure).map(({ figure }) => JSON.parse(figure));
    const size = { format: "png", width: 640 / figures.length, height: 340, scale: 2 };
    const plots = await Promise.all(figures.map((figure) => Plotly.toImage(themed(figure, INK), size)));
    if (!this.isOpen || content !== this.pictured) return;
    const sources = [...panels.filter(({ frames }) => frames).map(({ frames }) => frames.at(-1).picture), ...plots];
    this.part("pictures").replaceChildren(...sources.map((src) => Object.assign(element("img"), { src, alt: "" })));
  }
}

// Opens the speaker's window (notes_window.js), tells it what to show, and carries out its clicks and keys.

import { element, setText } from "../shared/dom.js";
import { themed } from "../shared/plots.js";

// The type of the thumbnails suits the window, which is always dark.
const INK = { color: "#f2f4f8", fontFamily: "system-ui, sans-serif" };
const CLOCK_KEY = "sss-talk-started";
const NEXT_CLICK = { waiting: "The next click plays this slide. ", playing: "The next click ends this run. " };

export class NotesSender {
  constructor(deck, url, signal) {
    Object.assign(this, { deck, url, preview: { id: 0, words: "", pictures: [] } });
    window.addEventListener("message", (event) => this.receive(event), { signal });
  }

  open() {
    if (this.window && !this.window.closed) return this.window.focus();
    this.window = window.open(this.url, "sss-notes", "popup,width=1200,height=720");
    setText(this.deck.button("notes"), this.window ? "Notes" : "Notes (allow pop-ups first)");
  }

  /** Only a window that this tab opened is heard. That holds after a reload too, so the window is found again. */
  receive({ source, origin, data }) {
    const isOurs = location.protocol === "file:" ? ["null", "file://"].includes(origin) : origin === location.origin;
    if (!isOurs || source?.opener !== window || !data?.action) return;
    Object.assign(this, { window: source, shownPreviewId: data.previewId });
    if (data.action === "reset") sessionStorage.removeItem(CLOCK_KEY);
    if (data.action === "previous" || data.action === "next") this.deck.actions[data.action]();
    if (data.action === "key")
      document.body.dispatchEvent(new KeyboardEvent("keydown", { ...data.keys, bubbles: true, cancelable: true }));
    this.send();
  }

  send() {
    if (!this.window || this.window.closed) return;
    const { deck } = this;
    const { place, slide, talk } = deck;
    if (!sessionStorage.getItem(CLOCK_KEY)) sessionStorage.setItem(CLOCK_KEY, Date.now());
    const nextClick = NEXT_CLICK[deck.runState] ?? (deck.hasStep(1) ? "This slide has another step. " : "");
    const words = {
      place: place.isInTheTalk ? `Slide ${place.index + 1} of ${place.slides.length}` : "Aside from the talk",
      headline: (place.entry ?? slide)?.headline ?? "The playground",
      notes: place.entry?.notes ?? "",
      remarks: place.index === 0 ? (talk?.remarks ?? []).join("\n") : "",
      coming: nextClick + (place.next ? "Next:" : "This is the last slide."),
      following: place.next?.headline ?? "",
    };
    const next = place.next && deck.contentOf(place.next.name);
    if (next !== this.previewed) this.makePreview(next);
    const preview = this.preview.id === this.shownPreviewId ? undefined : this.preview;
    const elapsed = Date.now() - sessionStorage.getItem(CLOCK_KEY);
    this.window.postMessage({ words, elapsed, preview }, location.protocol === "file:" ? "*" : location.origin);
  }

  /** Makes the next slide's words and thumbnails, which the window gets when it next asks. */
  async makePreview(content) {
    this.previewed = content;
    const panels = (content?.steps[0]?.panels ?? []).filter(({ kind }) => kind !== "text");
    const size = {
      format: "png",
      width: panels.length > 2 ? 300 : 520,
      height: 440 / Math.min(panels.length, 2),
      scale: 2,
    };
    const pictures = await Promise.all(
      panels.map(async ({ frames, figure, label = "" }) => ({
        label,
        src: frames ? frames.at(-1).picture : await Plotly.toImage(themed(JSON.parse(figure), INK), size),
      })),
    );
    const body = Object.assign(element("template"), { innerHTML: content?.words?.body ?? "" }).content;
    for (const { src, alt } of body.querySelectorAll("img")) pictures.push({ src, label: alt });
    const words = body.textContent.replace(/\n+/g, "\n").trim();
    if (content === this.previewed) this.preview = { id: Math.random(), words, pictures };
  }
}

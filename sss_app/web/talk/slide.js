// Draws one slide's heading, words and view. A slide's run is drawn by the player, which follows it in the page.

import { element } from "../shared/dom.js";
import { PanelGrid, setHtml } from "../view/panel_grid.js";
import { drawArrows } from "./arrows.js";

const SMALLEST_SHARE = 0.02;

/** Splits a headline into its sentences. An initial or "Dr." does not end one. */
export const sentences = (headline) =>
  headline.split(/(?<=[.?!]\s)(?<!\b(?:\p{Lu}|Dr|Mrs?|Ms|Prof|St|vs|e\.g|i\.e)\.\s)(?=\p{Lu})/u);

/** Sets `--fit`, by which the box's type is multiplied, to the largest value up to 1 at which its text fits. */
function shrinkToFit(box) {
  const fitsAt = (share) => {
    box.style.setProperty("--fit", share);
    return box.scrollHeight <= box.clientHeight + 1 && box.scrollWidth <= box.clientWidth + 1;
  };
  if (fitsAt(1)) return;
  let [fits, overflows] = [SMALLEST_SHARE, 1];
  while (overflows > 1.02 * fits) {
    const share = Math.sqrt(fits * overflows);
    if (fitsAt(share)) fits = share;
    else overflows = share;
  }
  fitsAt(fits);
}

export class Slide {
  constructor(root, signal) {
    this.root = root;
    this.grid = new PanelGrid(this.part("panels"), { magnified: true });
    const resizes = new ResizeObserver(() => this.fit());
    resizes.observe(root);
    // A picture or a font that arrives late changes the room that the words need.
    this.part("words").addEventListener("load", () => this.fit(), { signal, capture: true });
    document.fonts.addEventListener("loadingdone", () => this.fit(), { signal });
    signal.addEventListener("abort", () => {
      resizes.disconnect();
      this.grid.draw([]);
    });
  }

  part(name) {
    return this.root.querySelector(`.sss-slide-${name}`);
  }

  /** `content` comes from talk/contents.py, and its `words` are HTML in which the speaker's own HTML is text. */
  draw(content) {
    this.content = content;
    const { words, headline, kind, name, steps } = content;
    const heading = this.root.querySelector("h1");
    if (words) heading.innerHTML = words.heading;
    else heading.replaceChildren(...sentences(headline).map((text) => element("span", "", text)));
    setHtml(this.part("caption"), words?.caption ?? "");
    setHtml(this.part("words").firstElementChild, words?.body ?? "");
    this.part("steps").hidden = steps.length < 2;
    let layout = words?.body ? "beside" : "view";
    if (kind === "words") layout = words ? (words.is_title ? "title" : "words") : "sentences";
    Object.assign(this.root.dataset, { slide: name, kind });
    this.root.parentElement.dataset.layout = layout;
  }

  drawStep(index) {
    const step = this.content.kind === "view" ? this.content.steps[index] : undefined;
    for (const name of ["label", "credit"]) this.part(name).textContent = step?.[name] ?? "";
    setHtml(this.part("finding"), step?.finding ?? "");
    this.grid.draw(step?.panels.map((panel) => ({ panel })) ?? [], step?.zoom);
    drawArrows(this.part("panels"), this.content.arrows ?? [], step?.zoom);
  }

  /** Call this once the player is shown or hidden, since that changes the room. */
  fit() {
    const boxes = this.root.querySelectorAll('.sss-slide-header, .sss-slide-words, .sss-panel[data-kind="text"]');
    for (const box of boxes) shrinkToFit(box);
  }
}

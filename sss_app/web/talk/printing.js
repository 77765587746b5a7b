// Prints an exported talk with a page for each slide, which shows its run at the end, or its last step.

import { Player } from "../player/player.js";
import { element } from "../shared/dom.js";
import { Slide } from "./slide.js";

/** `markup` is the HTML of an empty slide and player. The pages exist only while the browser prints. */
export function printEverySlide(contents, markup) {
  let [pages, players] = [undefined, []];
  // The browser does not wait for anything that is drawn later, so each page is finished here at once.
  const draw = () => {
    if (pages) return;
    pages = document.body.appendChild(element("div", "sss-printed-pages"));
    players = contents.map((content) => drawPage(pages.appendChild(element("div")), content, markup));
  };
  const remove = () => {
    for (const player of players.splice(0)) player.destroy();
    pages = pages?.remove();
  };
  window.addEventListener("beforeprint", draw);
  window.addEventListener("afterprint", remove);
}

function drawPage(page, content, markup) {
  const around = page.appendChild(Object.assign(element("div", "sss-around-slide"), { innerHTML: markup }));
  const [root, playerRoot] = [".sss-slide", ".sss-player"].map((name) => around.querySelector(name));
  const player = new Player(playerRoot, () => {});
  const slide = new Slide(root, player.listeners.signal);
  root.hidden = false;
  slide.draw(content.slide);
  player.show({ ...content, stage: true, opening: "ended" });
  slide.drawStep(content.slide.steps.length - 1);
  slide.fit();
  slide.grid.drawCharts();
  player.redrawIfLookChanged();
  player.charts.drawAtOnce();
  return player;
}

// Two of the pictures in one large frame, with a line between them to drag.

import { dim } from "../view/dimming.js";
import { watchDrags } from "./drag.js";

const SOLVERS = ["original", "tv", "patches", "adaptive", "cosamp", "bp", "sss"];

export function watchWipe(viewer) {
  const isWipe = (target, box) => box.closest(".wipe") && (viewer.view.zoom === 1 || target.matches(".wipe-handle"));
  watchDrags(
    viewer.root,
    isWipe,
    ([x]) => viewer.change({ wipe: x }),
    () => viewer.report(),
  );
}

export function drawWipe({ root, view, figures }) {
  // The baseline changes with the sensor, so a link calls it by that one name.
  const pictures = figures
    .filter((figure) => !figure.panel.isData)
    .map((figure) => [SOLVERS.includes(figure.panel.name) ? figure.panel.name : "baseline", figure]);
  const images = root.querySelectorAll(".wipe img");
  for (const [i, side] of ["left", "right"].entries()) {
    const select = root.querySelector(`[data-view="${side}"]`);
    if ([...select.options].map((option) => option.value).join() !== pictures.map(([name]) => name).join()) {
      select.replaceChildren(...pictures.map(([name]) => new Option("", name)));
    }
    pictures.forEach(([, { panel, frame }], j) => {
      const text = panel.label + (frame?.score ? ` · ${frame.score}` : "");
      if (select.options[j].text !== text) select.options[j].text = text;
    });
    const [name, { frame, panel, behindSince }] = pictures.find(([other]) => other === view[side]) ?? pictures[0];
    select.value = name;
    // Until a solver's first frame, the last answer's picture stays.
    for (const part of [select, images[i]]) dim(part, frame ? behindSince : 0);
    const src = (view.errors && frame?.error) || frame?.picture;
    if (src && src !== images[i].getAttribute("src")) Object.assign(images[i], { src, alt: panel.label });
  }
}

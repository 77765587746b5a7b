// Two of the pictures in one large frame, with a line between them to drag.

import { setText } from "../shared/dom.js";
import { dim } from "../view/dimming.js";
import { watchDrags } from "./drag.js";

const SOLVERS = ["original", "tv", "patches", "adaptive", "cosamp", "bp", "sss"];

export function watchWipe(viewer) {
  const isWipe = (target, box) =>
    box.closest(".wipe") && (viewer.parameters.zoom === 1 || target.matches(".wipe-handle"));
  watchDrags(
    viewer.root,
    isWipe,
    ([x]) => viewer.change({ wipe: x }),
    () => viewer.report(),
  );
}

export function drawWipe({ root, parameters, figures }) {
  if (!figures.length) return;
  // The baseline changes with the sensor, so a link calls it by that one name.
  const pictures = figures
    .filter((figure) => !figure.panel.isData)
    .map((figure) => [SOLVERS.includes(figure.panel.name) ? figure.panel.name : "baseline", figure]);
  const [images, scores] = [".wipe img", ".wipe-scores span"].map((parts) => root.querySelectorAll(parts));
  for (const [i, side] of ["left", "right"].entries()) {
    const select = root.querySelector(`[data-parameter="${side}"]`);
    if ([...select.options].map((option) => option.value).join() !== pictures.map(([name]) => name).join()) {
      select.replaceChildren(...pictures.map(([name]) => new Option("", name)));
    }
    for (const [j, [, { panel }]] of pictures.entries()) setText(select.options[j], panel.label);
    const [name, { frame, panel, staleSince }] = pictures.find(([other]) => other === parameters[side]) ?? pictures[0];
    select.value = name;
    setText(scores[i], frame?.score ?? "solving…");
    // Until a solver's first frame, the last answer's picture stays.
    for (const part of [scores[i], images[i]]) dim(part, frame ? staleSince : 0);
    const src = (parameters.errors && frame?.error) || frame?.picture;
    if (src && src !== images[i].getAttribute("src")) Object.assign(images[i], { src, alt: panel.label });
  }
}

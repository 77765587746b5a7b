// The arrows with which a slide points at a place in each of its pictures.

import { element } from "../shared/dom.js";

/** Returns where a place in a picture, in per cent, lies once the picture is magnified about `centre`. */
const magnified = (place, times, centre) => centre + (place - centre) * times;

export function drawArrows(panels, arrows, [times, centreX, centreY] = [1, 50, 50]) {
  for (const old of panels.querySelectorAll(".sss-arrow")) old.remove();
  for (const frame of panels.querySelectorAll('[data-is-data="false"] figure > div'))
    for (const { x, y, label } of arrows) {
      const [left, top] = [magnified(x, times, centreX), magnified(y, times, centreY)];
      const arrow = frame.appendChild(element("span", "sss-arrow", element("b", "", label)));
      Object.assign(arrow.style, { left: `${left}%`, top: `${top}%` });
      // The label stays inside the picture, however near to its edge the place is.
      arrow.style.setProperty("--label-shift", `${-left}%`);
      arrow.dataset.pointsUp = top < 25;
    }
}

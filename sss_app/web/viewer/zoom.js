// One zoom for all pictures: drag or use the arrow keys to pan, and double-click to zoom in on a spot, or out.

import { clamp } from "../shared/numbers.js";
import { pointIn, watchDrags } from "./drag.js";

export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** The zoom's centre once the window has moved by `dx` and `dy`, in per cent of its own size. */
export function panned({ zoom, x, y }, dx, dy) {
  return { x: clamp(x + dx / (zoom - 1), 0, 100), y: clamp(y + dy / (zoom - 1), 0, 100) };
}

export function watchZoom(viewer) {
  const { root } = viewer;
  const isPicture = (target) => target.closest(".picture") && !target.closest('[data-is-data="true"], .wipe-handle');
  const pan = (dx, dy) => viewer.change(panned(viewer.parameters, dx, dy));
  watchDrags(
    root,
    (target) => isPicture(target) && viewer.parameters.zoom > 1,
    ([x, y], [x0, y0]) => pan(x0 - x, y0 - y),
    () => viewer.report(),
  );
  root.addEventListener("dblclick", (event) => {
    if (!isPicture(event.target)) return;
    const [x, y] = pointIn(event.target.closest(".picture"), event);
    viewer.change(viewer.parameters.zoom > 1 ? { zoom: 1, x: 50, y: 50 } : { zoom: 4, x, y });
    viewer.report();
  });
  root.addEventListener("keydown", (event) => {
    const way = ARROWS[event.key]?.map((sign) => 20 * sign);
    if (!way || !isPicture(event.target) || viewer.parameters.zoom === 1) return;
    event.preventDefault();
    pan(...way);
    viewer.report();
  });
}

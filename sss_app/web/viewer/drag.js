// Following the pointer across a picture.

import { clamp } from "../shared/numbers.js";

/** Where the pointer is, in per cent of `box`. */
export function pointIn(box, event) {
  const { left, top, width, height } = box.getBoundingClientRect();
  return [clamp((100 * (event.clientX - left)) / width, 0, 100), clamp((100 * (event.clientY - top)) / height, 0, 100)];
}

/** Calls `onMove` for a drag that starts where `wanted` says, and `onEnd` after it. */
export function watchDrags(root, wanted, onMove, onEnd) {
  root.addEventListener("pointerdown", (down) => {
    const box = down.target.closest(".picture");
    if (!box || down.button || !down.isPrimary || !wanted(down.target, box)) return;
    const drag = new AbortController();
    let before = pointIn(box, down);
    const move = (event) => {
      const point = pointIn(box, event);
      onMove(point, before);
      before = point;
    };
    const end = () => {
      drag.abort();
      onEnd();
    };
    box.setPointerCapture(down.pointerId);
    box.addEventListener("pointermove", move, { signal: drag.signal });
    box.addEventListener("lostpointercapture", end, { once: true });
    move(down);
  });
}

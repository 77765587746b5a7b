// Following the pointer across a picture.

import { clamp } from "../shared/numbers.js";

/** Where the pointer is, in per cent of `box`. */
export function pointIn(box, event) {
  const { left, top, width, height } = box.getBoundingClientRect();
  return [clamp((100 * (event.clientX - left)) / width, 0, 100), clamp((100 * (event.clientY - top)) / height, 0, 100)];
}

const isSideways = (from, to) => Math.abs(to.clientX - from.clientX) > Math.max(Math.abs(to.clientY - from.clientY), 6);

/**
 * Calls `onMove` for a drag that starts where `wanted` says, and `onEnd` after it.
 * Where the style sheet lets a finger scroll, it drags once it goes sideways, or turns out to be a tap.
 */
export function watchDrags(root, wanted, onMove, onEnd) {
  root.addEventListener("pointerdown", (down) => {
    const box = down.target.closest(".picture");
    if (!box || down.button || !down.isPrimary || !wanted(down.target, box)) return;
    const drag = new AbortController();
    let before = pointIn(box, down);
    let isDrag = down.pointerType !== "touch" || getComputedStyle(box).touchAction === "none";
    const move = (event) => {
      isDrag ||= event.type === "pointerup" || isSideways(down, event);
      if (!isDrag) return;
      const point = pointIn(box, event);
      onMove(point, before);
      before = point;
    };
    const end = () => {
      drag.abort();
      if (isDrag) onEnd();
    };
    box.setPointerCapture(down.pointerId);
    box.addEventListener("pointermove", move, { signal: drag.signal });
    box.addEventListener("pointerup", (up) => isDrag || move(up), { signal: drag.signal });
    box.addEventListener("lostpointercapture", end, { once: true });
    move(down);
  });
}

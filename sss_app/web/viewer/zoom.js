// One zoom for all pictures: drag or use the arrow keys to pan, and double-click to zoom in on a spot, or out.

const within = (value, low, high) => Math.min(Math.max(value, low), high);

/** Where the pointer is, in per cent of `box`. */
function pointIn(box, event) {
  const { left, top, width, height } = box.getBoundingClientRect();
  return [within((100 * (event.clientX - left)) / width, 0, 100), within((100 * (event.clientY - top)) / height, 0, 100)];
}

/** Calls `onMove` for a drag that starts where `wanted` says, and `onEnd` after it. */
function watchDrags(root, wanted, onMove, onEnd) {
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
    box.setPointerCapture(down.pointerId);
    box.addEventListener("pointermove", move, { signal: drag.signal });
    box.addEventListener("lostpointercapture", () => (drag.abort(), onEnd()), { once: true });
    move(down);
  });
}

function watchZoom(viewer) {
  const { root } = viewer;
  const isPicture = (target) => target.closest(".picture") && !target.closest('[data-is-data="true"], .wipe-handle');
  const pan = (dx, dy) => {
    const { zoom, x, y } = viewer.view;
    viewer.change({ x: within(x + dx / (zoom - 1), 0, 100), y: within(y + dy / (zoom - 1), 0, 100) });
  };
  watchDrags(root, (target) => isPicture(target) && viewer.view.zoom > 1, ([x, y], [x0, y0]) => pan(x0 - x, y0 - y), () => viewer.report());
  root.addEventListener("dblclick", (event) => {
    if (!isPicture(event.target)) return;
    const [x, y] = pointIn(event.target.closest(".picture"), event);
    viewer.change(viewer.view.zoom > 1 ? { zoom: 1, x: 50, y: 50 } : { zoom: 4, x, y });
    viewer.report();
  });
  root.addEventListener("keydown", (event) => {
    const way = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20] }[event.key];
    if (!way || !isPicture(event.target) || viewer.view.zoom === 1) return;
    event.preventDefault();
    pan(...way);
    viewer.report();
  });
}

// Painting on k-space. What the mask on screen still lacks is sketched over it. A stroke is reported when it ends.

import { element } from "../shared/dom.js";
import { watchDrags } from "./drag.js";
import { hasRoom, newStroke, strokesBeyond, withoutLastStroke, withPoint } from "./strokes.js";

const SIDE = 2 * 255;

export function addBrush(viewer, figure) {
  const tools = viewer.root.querySelector("template.brush").content.firstElementChild.cloneNode(true);
  const canvas = Object.assign(element("canvas"), { width: SIDE, height: SIDE });
  canvas.dataset.testid = "sss-mask";
  figure.querySelector(".estimate").append(canvas);
  viewer.root.querySelector(".transport").prepend(tools);
  // A finger that paints cannot scroll, so it waits to be asked.
  if (matchMedia("(pointer: coarse)").matches) tools.querySelector('[value="look"]').checked = true;
  viewer.isPainting = () => tools.isConnected && tools.querySelector(":checked").value !== "look";
  const repaint = (paint) => {
    viewer.change({ paint });
    viewer.view.preview();
    viewer.report();
  };
  let last;

  const extend = (point) => {
    const [kind, radius] = [tools.querySelector(":checked").value, tools.querySelector("[type=range]").valueAsNumber];
    const { stroke = "" } = viewer;
    const isFull = !hasRoom(viewer.parameters.paint, stroke);
    tools.querySelector("small").textContent = isFull ? "The link is full. Undo or clear some strokes." : "";
    if (isFull || (stroke && Math.hypot(point[0] - last[0], point[1] - last[1]) < 1.5)) return;
    viewer.stroke = withPoint(stroke || newStroke(kind, radius), point);
    last = point;
    viewer.view.preview();
  };
  const finish = () => {
    const [paint, hasPainted] = [viewer.paint(), viewer.stroke];
    viewer.stroke = "";
    if (hasPainted) repaint(paint);
  };
  watchDrags(figure, (target) => target === canvas && viewer.isPainting(), extend, finish);
  tools.querySelector('[data-does="undo"]').onclick = () => repaint(withoutLastStroke(viewer.parameters.paint));
  tools.querySelector('[data-does="clear"]').onclick = () => repaint("");
  figure.onDraw = (shown) => sketch(canvas.getContext("2d"), strokesBeyond(viewer.paint(), shown));
}

/** Each stroke has its mirror image, as on the server. */
function sketch(pen, strokes) {
  pen.clearRect(0, 0, SIDE, SIDE);
  for (const { kind, radius, points } of strokes) {
    const strokeStyle = kind === "a" ? "#d8d8d8" : "#0d1733";
    Object.assign(pen, { strokeStyle, lineWidth: 4 * radius, lineCap: "round", lineJoin: "round" });
    pen.beginPath();
    for (const place of [(at) => 2 * at, (at) => SIDE - 2 * at]) {
      pen.moveTo(...points[0].map(place));
      for (const [x, y] of points) pen.lineTo(place(x) + 0.01, place(y));
    }
    pen.stroke();
  }
}

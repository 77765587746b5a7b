// Painting on k-space. Strokes are drawn here at once, and sent to the server when they end.

import { element } from "../shared/dom.js";
import { watchDrags } from "./drag.js";
import { hasRoom, newStroke, withoutLastStroke, withPoint, withStroke } from "./strokes.js";

export function addBrush(viewer, figure) {
  const tools = viewer.root.querySelector("template.brush").content.firstElementChild.cloneNode(true);
  const canvas = Object.assign(element("canvas"), { width: 512, height: 512 });
  canvas.dataset.testid = "sss-mask";
  figure.querySelector(".estimate").append(canvas);
  viewer.root.querySelector(".transport").prepend(tools);
  viewer.isPainting = () => tools.isConnected && tools.querySelector(":checked").value !== "look";
  const pen = canvas.getContext("2d");
  const repaint = (paint) => {
    viewer.change({ paint });
    viewer.report();
  };
  let stroke = "";
  let last;

  const extend = (point, before) => {
    const [kind, radius] = [tools.querySelector(":checked").value, tools.querySelector("[type=range]").valueAsNumber];
    const isFull = !hasRoom(viewer.view.paint, stroke);
    tools.querySelector("small").textContent = isFull ? "The link is full. Undo or clear some strokes." : "";
    if (isFull || (stroke && Math.hypot(point[0] - last[0], point[1] - last[1]) < 1.5)) return;
    const from = stroke ? last : before;
    stroke = withPoint(stroke || newStroke(kind, radius), point);
    last = point;
    Object.assign(pen, { strokeStyle: kind === "a" ? "#d8d8d8" : "#0d1733", lineWidth: 4 * radius, lineCap: "round" });
    pen.beginPath();
    for (const place of [(percent) => 5.12 * percent, (percent) => 512 - 5.12 * percent]) {
      pen.moveTo(...from.map(place));
      pen.lineTo(place(point[0]) + 0.01, place(point[1]));
    }
    pen.stroke();
  };
  const finish = () => {
    if (stroke) repaint(withStroke(viewer.view.paint, stroke));
    stroke = "";
  };
  watchDrags(figure, (target) => target === canvas && viewer.isPainting(), extend, finish);
  tools.querySelector('[data-does="undo"]').onclick = () => repaint(withoutLastStroke(viewer.view.paint));
  tools.querySelector('[data-does="clear"]').onclick = () => repaint("");
  // Once the server's mask holds the strokes, the sketch of them can go.
  figure.onPanel = () => stroke || viewer.unconfirmed.length || pen.clearRect(0, 0, 512, 512);
}

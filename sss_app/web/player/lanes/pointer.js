// On the lanes: hover for an entry's value, drag to zoom, and double-click to zoom out.

import { clamp, extent } from "../../shared/numbers.js";

const NEAR_PIXELS = 8;

function describeEntry(stack, lane, position) {
  const { truth } = stack.problem;
  const distance = (other) => Math.abs(stack.geometry.x(other) - stack.geometry.x(position));
  // Prefer a true spike near the pointer to the small false entries beside it.
  const nearest = (positions) =>
    [...positions].filter((other) => distance(other) < NEAR_PIXELS).sort((a, b) => distance(a) - distance(b))[0];
  const entry = nearest(truth.x) ?? nearest(lane.answer.x);
  if (entry === undefined) return "";
  const value = ({ x, y }) => Number((y[x.indexOf(entry)] ?? 0).toPrecision(4));
  return `x[${entry}] = ${value(lane.answer)}, truly ${value(truth)}`;
}

export function watchPointer(stack, signal) {
  const { list, figure } = stack;
  const [tip, band] = [figure.querySelector(".sss-tip"), figure.querySelector(".sss-band")];
  const positionOf = (event) =>
    stack.geometry.positionAt(event.clientX - list.querySelector("svg").getBoundingClientRect().left);
  let start;
  const listeners = {
    pointerdown: (event) => {
      if (event.button || event.pointerType === "touch" || !event.target.closest(".sss-lane-plot")) return;
      start = event;
      list.setPointerCapture(event.pointerId);
    },
    pointermove: (event) => {
      const { left, top, width } = figure.getBoundingClientRect();
      const lane = !start && [...stack.lanes.values()].find(({ svg }) => svg.contains(event.target));
      tip.textContent = lane ? describeEntry(stack, lane, positionOf(event)) : "";
      Object.assign(tip.style, {
        right: `${Math.max(width + left - event.clientX + 10, 0)}px`,
        top: `${event.clientY - top - 28}px`,
      });
      if (start)
        Object.assign(band.style, {
          left: `${Math.min(start.clientX, event.clientX) - left}px`,
          width: `${Math.abs(start.clientX - event.clientX)}px`,
        });
    },
    pointerup: (event) => {
      if (start && Math.abs(event.clientX - start.clientX) > NEAR_PIXELS) {
        const [first, last] = extent([start, event].map((end) => clamp(positionOf(end), 0, stack.problem.n - 1)));
        if (last - first >= 2) stack.zoom([first, last]);
      }
    },
    lostpointercapture: () => {
      start = undefined;
      band.style.width = 0;
    },
    pointerleave: () => (tip.textContent = ""),
    dblclick: () => stack.zoom(undefined),
  };
  for (const [name, listener] of Object.entries(listeners)) list.addEventListener(name, listener, { signal });
}

// The table of how each method ended.

import { element } from "../shared/dom.js";

const GLYPHS = {
  circle: "●",
  "square-open": "□",
  x: "✖",
  "diamond-open": "◇",
  "triangle-up": "▲",
  star: "★",
  "triangle-down": "▼",
  square: "■",
};

function labelOf(look) {
  const mark = Object.assign(element("span", "sss-mark", `${GLYPHS[look.symbol]}\ufe0e`), { ariaHidden: "true" });
  mark.style.color = look.colour;
  return [mark, look.label];
}

export function writeScoreboard(table, run) {
  const row = (tag, cells) => element("tr", "", ...cells.map((cell) => element(tag, "", ...[cell].flat())));
  const rows = (run.scores ?? []).map(([method, ...cells]) => row("td", [labelOf(run.looks[method]), ...cells]));
  table.tHead.replaceChildren(...(run.done ? [row("th", run.header)] : []));
  table.tBodies[0].replaceChildren(...rows);
}

// Entry point of a view in a notebook. A link that lists several values gets a slider over them.

import { drawArrows } from "../talk/arrows.js";
import { PanelGrid, setHtml } from "../view/panel_grid.js";
import { start } from "./frame.js";

const { title, steps, arrows } = await start();
const part = (name) => document.querySelector(`.sss-cell-${name}`);
const [heading, label, input] = part("heading").children;
const config = { displayModeBar: false, showTips: false };
const grids = {
  panels: new PanelGrid(part("panels"), { config }),
  details: new PanelGrid(part("details"), { config }),
};

function draw() {
  const step = steps[input.valueAsNumber];
  label.textContent = input.ariaValueText = step.label;
  for (const name of ["warning", "credit"]) part(name).textContent = step[name];
  setHtml(part("finding"), step.finding);
  for (const [name, grid] of Object.entries(grids)) {
    const shown = step[name].map((panel) => ({ panel }));
    grid.draw(shown, step.zoom);
  }
  drawArrows(part("panels"), arrows, step.zoom);
}

document.querySelector(".sss-player").remove();
part("view").hidden = false;
heading.textContent = title;
Object.assign(input, { max: steps.length - 1, hidden: steps.length < 2, oninput: draw });
draw();

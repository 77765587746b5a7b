// Entry point of a run in a notebook.

import { showRun } from "../player/standalone.js";
import { element } from "../shared/dom.js";
import { start } from "./frame.js";

const { plot, opensAtEnd, notice, ...content } = await start();
const player = showRun(content);
player.root.querySelector(".sss-heading").after(element("p", "sss-cell-warning", notice));
if (!["signal", "scan"].includes(plot)) player.enlarge(plot);
if (opensAtEnd) player.open("ended");

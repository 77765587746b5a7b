// Entry point of the exported run.

import { fileItems } from "../save/files.js";
import { SaveMenu } from "../save/menu.js";
import { RunFigures } from "../save/run_figures.js";
import { Player } from "./player.js";

const player = new Player(document.querySelector(".sss-player"));
player.show(JSON.parse(document.getElementById("run").textContent));
new SaveMenu(document.querySelector(".sss-save"), async () => [fileItems(new RunFigures(player))]);

// A run on a page of its own, with the Save menu.

import { fileItems } from "../save/files.js";
import { SaveMenu } from "../save/menu.js";
import { RunFigures } from "../save/run_figures.js";
import { Player } from "./player.js";

export function showRun(content) {
  const player = new Player(document.querySelector(".sss-player"));
  player.show(content);
  new SaveMenu(document.querySelector(".sss-save"), async () => [fileItems(new RunFigures(player))]);
  return player;
}

// Entry point of the exported run.

import { Player } from "./player.js";

new Player(document.querySelector(".sss-player")).show(JSON.parse(document.getElementById("run").textContent));

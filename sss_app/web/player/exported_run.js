// Entry point of the exported run.

import { showRun } from "./standalone.js";

showRun(JSON.parse(document.getElementById("run").textContent));

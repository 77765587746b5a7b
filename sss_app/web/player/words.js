// The text around the plots. While a run plays, none of it gives away the end.

import { setText } from "../shared/dom.js";
import { counted } from "../shared/numbers.js";
import { writeScoreboard } from "./scoreboard.js";

/** Whether the slide's plot shows the whole run at once, and so has nothing to play. */
export const isWhole = (slide) => ["zoom", "scan"].includes(slide.plot);

/** Writes the text that stays the same throughout a run. */
export function writeRun(player) {
  const { run } = player;
  player.scrub.max = run.length;
  player.part("footnote").textContent = run.footnote ?? "";
  writeScoreboard(player.root.querySelector("table"), run);
  for (const button of player.moments) {
    const iteration = run.marks?.[button.dataset.action];
    button.hidden = !iteration;
    button.lastElementChild.textContent = counted(iteration ?? 0);
  }
}

/** Writes the text for one frame. If a `step` of a sweep or a drag is given, the text is about that step. */
export function writeFrame(player, step, answers) {
  const { run, iteration, isEndKnown } = player;
  const isLagging = !player.playing && Object.values(answers).some((answer) => answer.isLagging);
  const words = {
    snapshot: step ? "how each ended" : isLagging ? "drawn from the snapshots before" : "",
    setting: setting(player, step),
    lesson: player.dragPreview ? "" : step ? "A step of the scan." : run.lesson,
    verdict: verdict(player, step),
    readout: player.waiting ? "The next click plays" : `iteration ${counted(iteration)} of ${counted(run.length)}`,
  };
  for (const [name, text] of Object.entries(words)) setText(player.part(name), text);
  for (const button of player.moments)
    button.classList.toggle("sss-to-come", !isEndKnown && iteration < run.marks?.[button.dataset.action]);
}

/** Returns the heading. A slide of a sweep names no single run until the sweep's handle is moved. */
function setting({ run, slide }, step) {
  const problem = step?.problem ?? run;
  if (!slide) return problem.setting;
  return slide.plot === "scan" && !step ? "Each mark is a whole run" : problem.inWords;
}

function verdict({ run, slide, isEndKnown }, step) {
  if (slide) return isEndKnown && !step && run.lanes.includes("sss") && !isWhole(slide) ? run.account : "";
  if (step || isEndKnown) return (step ?? run).verdict;
  return run.done ? "Which methods will recover the signal? The verdict comes at the end of the run." : "Solving…";
}

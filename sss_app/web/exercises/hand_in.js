// The foot of the exercises: the student's name, and the buttons that save and clear the answers.

import { setText } from "../shared/dom.js";
import { download } from "../shared/download.js";
import { fill, follow, isStored, read, update } from "./answers.js";
import { answersFile } from "./answers_file.js";

export default function ({ data, parentElement }, { root: appUrl }) {
  const root = parentElement.querySelector(".sss-hand-in");
  const [field, saveButton, clearButton] = root.querySelectorAll("input, button");
  const report = (text) => setText(root.querySelector('[role="status"]'), text);
  update({ set: data.set });

  field.oninput = () => update({ student: field.value });
  root.menuItem = { label: "My answers (.html)", choose: async (task) => report(await save(data, appUrl, task)) };
  saveButton.onclick = async () => {
    saveButton.disabled = true;
    try {
      report(await save(data, appUrl, { report }));
    } finally {
      saveButton.disabled = false;
    }
  };
  clearButton.onclick = () => {
    if (!confirm("Clear your name, predictions and explanations from this tab?")) return;
    update({ student: undefined, answers: {} });
    report("Your answers are cleared.");
  };
  if ("showsAnswers" in root.dataset) return;
  follow(root, () => {
    fill(field, read().student);
    root.querySelector('[role="alert"]').hidden = isStored();
  });
}

/** Downloads the file, and returns a sentence about it. The server is asked only for the runs' outcomes, by name. */
async function save({ exercises, fileStyle }, appUrl, { report, signal }) {
  const { student, answers } = read();
  const entries = exercises.map((each) => ({ ...each, ...answers[each.name], link: new URL(each.link, appUrl).href }));
  const answered = entries.filter(({ prediction }) => prediction !== undefined);
  for (const [done, entry] of answered.entries()) {
    report(`Running exercise ${entry.number} (${done + 1} of ${answered.length})`);
    entry.outcome = await outcomeOf(entry.name, appUrl, signal);
    signal?.throwIfAborted();
  }
  download(new Blob([answersFile(student, entries, fileStyle)], { type: "text/html" }), "sss-answers.html");
  const missing = answered.filter(({ outcome }) => !outcome).length;
  const saved = `Saved, with ${answered.length} of ${entries.length} answered.`;
  if (missing) return `${saved} The server gave no outcome for ${missing} of them. Check that it runs, and save again.`;
  return `${saved} Open the file to print it.`;
}

/** Returns nothing if the server gives no outcome, so that the student's own words can still be saved. */
async function outcomeOf(name, appUrl, signal) {
  const answer = await fetch(`${appUrl}sss-result/exercise?question=${name}`, { signal })
    .then((response) => response.json())
    .catch(() => ({}));
  return answer.summary ? answer : undefined;
}

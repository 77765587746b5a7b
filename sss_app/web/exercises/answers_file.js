// The file that a student hands in. It is built from elements and text nodes, so whatever was typed stays text.

import { element } from "../shared/dom.js";

const TITLE = "Compressed sensing: predict, then try";
const HEAD = `<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">`;

const made = (tag, ...children) => element(tag, "", ...children);
const typed = (tag, text) => Object.assign(element(tag, "typed", text), { dir: "auto" });

/** Each entry is an exercise as learn/exercises/page.py sends it, with the student's answer and the run's `outcome`. */
export function answersFile(student, entries, style) {
  const name = student?.trim();
  const answered = entries.filter(({ prediction }) => prediction !== undefined);
  const right = answered.filter((entry) => entry.prediction === entry.right);
  const date = new Date().toLocaleString("en-GB", { dateStyle: "long", timeStyle: "short" });
  const body = made(
    "body",
    made("h1", TITLE),
    name ? made("p", "Name: ", typed("bdi", name)) : "",
    made("p", `Saved on ${date}. Answered: ${answered.length} of ${entries.length}. Right: ${right.length}.`),
    ...entries.map(section),
  );
  const title = made("title", name ? `${name} · ${TITLE}` : TITLE);
  const head = `<head>\n${HEAD}\n${title.outerHTML}\n<style>\n${style}</style>\n</head>`;
  return `<!doctype html>\n<html lang="en">\n${head}\n${body.outerHTML}\n</html>\n`;
}

function section({ number, question, options, right, answer, link, prediction, explanation, outcome }) {
  const list = made("dl");
  const add = (term, description) => list.append(made("dt", term), description);
  const isAnswered = prediction !== undefined;
  add("Options", made("dd", options.join(" · ")));
  if (isAnswered) {
    const verdict = prediction === right ? "This was right." : `This was not right. The answer is “${options[right]}”.`;
    add("Prediction", made("dd", made("strong", options[prediction]), ". ", verdict));
  } else add("Prediction", made("dd", "Not answered yet."));
  add("Explanation", explanation?.trim() ? typed("dd", explanation) : made("dd", "None given."));
  if (isAnswered) {
    add("Outcome", outcome ? measured(outcome) : made("dd", "The server did not run it. The link below does."));
    add("The app's note", made("dd", answer));
  }
  add("The run", made("dd", Object.assign(made("a", link), { href: link })));
  return made("section", made("h2", `${number}. ${question}`), list);
}

function measured({ summary, table, pictures }) {
  const rows = table.map((cells, row) => made("tr", ...cells.map((cell) => made(row ? "td" : "th", cell))));
  const figures = pictures.map(({ source, caption }) =>
    made(
      "figure",
      Object.assign(made("img"), { src: source, alt: "The rebuilt picture" }),
      made("figcaption", caption),
    ),
  );
  return made("dd", summary, rows.length ? made("table", ...rows) : element("div", "pictures", ...figures));
}

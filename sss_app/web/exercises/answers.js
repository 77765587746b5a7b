// A student's name, predictions and explanations. They are kept in this tab's session storage at every keystroke, so
// they outlive a reload and other pages, never reach the server, and are not there for the next student's tab.

const KEY = "sss-exercises";
const EVENT = "sss-answers";

// If the browser refuses to store them, they are held here until the page is reloaded.
let unstored;

/**
 * Returns `student`, the teacher's `set`, the exercise to `returnTo`, and `answers`. That holds a `prediction`, which
 * is the index of an option, and an `explanation` under the name of each exercise. Any of them may be missing.
 */
export function read() {
  try {
    return unstored ?? { answers: {}, ...JSON.parse(sessionStorage.getItem(KEY)) };
  } catch {
    return { answers: {} };
  }
}

export function update(changes) {
  const all = { ...read(), ...changes };
  try {
    sessionStorage.setItem(KEY, JSON.stringify(all));
    unstored = undefined;
  } catch {
    unstored = all;
  }
  for (const element of document.querySelectorAll("[data-shows-answers]")) element.dispatchEvent(new Event(EVENT));
}

export const isStored = () => unstored === undefined;

export const answerTo = (name) => read().answers[name] ?? {};

export const updateAnswer = (name, changes) =>
  update({ answers: { ...read().answers, [name]: { ...answerTo(name), ...changes } } });

/** Calls `draw` now, and after every change for as long as `element` is on the page. */
export function follow(element, draw) {
  element.dataset.showsAnswers = "";
  element.addEventListener(EVENT, draw);
  draw();
}

/** Sets a text field, unless it holds that text already. Setting it would move the caret of a student who is typing. */
export function fill(field, text = "") {
  if (field.value !== text) field.value = text;
}

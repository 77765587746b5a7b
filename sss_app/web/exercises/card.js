// One exercise's fields: the prediction, the explanation and, once there is a prediction, the answer.

import { element } from "../shared/dom.js";
import { answerTo, fill, follow, read, update, updateAnswer } from "./answers.js";

export default function ({ data, parentElement }) {
  const root = parentElement.querySelector(".sss-card");
  if ("showsAnswers" in root.dataset) return;
  const { name, number, options, right, answer, linkedPrediction } = data;
  const [group, field, details] = root.children;
  const radios = options.map((option, prediction) => {
    const radio = Object.assign(element("input"), { type: "radio", name: `prediction-${name}`, autocomplete: "off" });
    radio.onchange = () => updateAnswer(name, { prediction });
    group.append(element("label", "", radio, option));
    return radio;
  });
  group.ariaLabel = `Your prediction for exercise ${number}`;
  field.ariaLabel = `Your explanation for exercise ${number}`;
  field.oninput = () => updateAnswer(name, { explanation: field.value });
  if (linkedPrediction !== null) updateAnswer(name, { prediction: answerTo(name).prediction ?? linkedPrediction });

  follow(root, () => {
    const { prediction, explanation } = answerTo(name);
    for (const [index, radio] of radios.entries()) radio.checked = index === prediction;
    fill(field, explanation);
    details.hidden = prediction === undefined;
    if (details.hidden) details.open = false;
    const verdict = element("strong", "", prediction === right ? "Right. " : "Not quite. ");
    details.querySelector("p").replaceChildren(...(details.hidden ? [] : [verdict, answer]));
  });

  if (read().returnTo === name) {
    update({ returnTo: undefined });
    keepInView(root.closest('[data-testid="stColumn"]'));
  }
}

/** The page around the card is still being drawn, so this scrolls to it at each change of size, until the student acts. */
function keepInView(card) {
  card.dataset.returnedTo = "";
  const sizes = new ResizeObserver(() => card.scrollIntoView({ block: "center" }));
  sizes.observe(card.closest('[data-testid="stMainBlockContainer"]'));
  const acting = new AbortController();
  const release = () => {
    sizes.disconnect();
    acting.abort();
    delete card.dataset.returnedTo;
  };
  for (const kind of ["pointerdown", "wheel", "keydown", "focusin", "popstate"])
    addEventListener(kind, release, { signal: acting.signal, capture: true, passive: true });
}

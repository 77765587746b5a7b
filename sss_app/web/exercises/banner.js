// The student's prediction, beneath the question in the playground or the MRI scanner.

import { element } from "../shared/dom.js";
import { answerTo, read, update } from "./answers.js";

export default function ({ data, parentElement, setStateValue }) {
  const line = parentElement.querySelector("div") ?? parentElement.appendChild(element("div"));
  const prediction = data.options[answerTo(data.name).prediction];
  line.replaceChildren(
    ...(prediction ? ["Your prediction: ", element("strong", "", prediction), "."] : ["You have made no prediction."]),
    data.isChanged ? " The settings are no longer the exercise's." : "",
  );
  update({ returnTo: data.name });
  // After a reload, the server has forgotten which exercises were set, and the way back needs them.
  const { set } = read();
  if (set && !data.set && !line.hasToldSet) {
    line.hasToldSet = true;
    setStateValue("set", set);
  }
}

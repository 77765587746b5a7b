// What each coil of a scanner sees, in a strip beneath the pictures.

import { element } from "../shared/dom.js";

export function drawCoils(strip, coils) {
  strip.querySelector("small").textContent = coils.note;
  const images = coils.pictures.map((src, i) => Object.assign(element("img"), { src, alt: `Coil ${i + 1}` }));
  strip.querySelector("div").replaceChildren(...images);
}

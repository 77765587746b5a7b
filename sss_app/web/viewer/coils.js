// What each coil of a scanner sees, in a strip beneath the pictures.

import { element } from "../shared/dom.js";

export function drawCoils(strip, coils) {
  strip.querySelector("small").textContent = coils.note;
  // An image that is kept shows its last picture until the next is decoded, where a new one would blink.
  const row = strip.querySelector("div");
  if (row.children.length !== coils.pictures.length) row.replaceChildren(...coils.pictures.map(() => element("img")));
  for (const [i, src] of coils.pictures.entries()) Object.assign(row.children[i], { src, alt: `Coil ${i + 1}` });
}

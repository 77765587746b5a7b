// Words for a saved figure, which has no HTML: plain text, broken into lines, and a file's name.

import { element, svgElement } from "../shared/dom.js";

// Any computer has one of these, and they are equally wide, so the lines break alike everywhere.
export const FONT = 'Helvetica, Arial, "Liberation Sans", sans-serif';
export const [INK, FAINT_INK, LINE_HEIGHT] = ["#1d222b", "#555c68", 1.3];

const RAISED = ["0123456789+−-T⊤", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻ᵀᵀ"];
const LOWERED = ["0123456789+−-ijk", "₀₁₂₃₄₅₆₇₈₉₊₋₋ᵢⱼₖ"];
const SPELLED = { σ: "sigma", η: "eta", ρ: "rho", ε: "epsilon", δ: "delta", "%": " percent", "×": "x", "°": " deg" };

function shifted(text, [from, to], sign) {
  const letters = [...text].map((letter) => to[from.indexOf(letter)]);
  return letters.every(Boolean) ? letters.join("") : sign + grouped(text);
}

const grouped = (text) => (/^[\p{L}\p{N}.]+$/u.test(text) ? text : `(${text})`);

/** Returns HTML with MathML as one line of text. Equations that stand on a line of their own are left out. */
export function plainText(html) {
  const read = (node) => {
    if (node.nodeType === Node.TEXT_NODE) return node.data;
    const parts = [...node.childNodes].map(read);
    const [first, second, third] = parts;
    const forms = {
      math: () => (node.getAttribute("display") === "block" ? "" : parts.join("")),
      mo: () => (/^[=<>≤≥≈]$/.test(first) ? ` ${first} ` : (first ?? "")),
      msub: () => first + shifted(second, LOWERED, "_"),
      msup: () => first + shifted(second, RAISED, "^"),
      msubsup: () => first + shifted(second, LOWERED, "_") + shifted(third, RAISED, "^"),
      mfrac: () => `${grouped(first)}/${grouped(second)}`,
      msqrt: () => `√${grouped(parts.join(""))}`,
    };
    return forms[node.localName]?.() ?? parts.join("");
  };
  return read(new DOMParser().parseFromString(html ?? "", "text/html").body)
    .replace(/\s+/g, " ")
    .trim();
}

/** Returns a name such as "sss-ct-20-views.png". `ending` may hold further words before its extension. */
export function fileName(words, ending) {
  const [more, extension] = ending.split(".");
  const slug = (text) =>
    text
      .replace(/[σηρεδ%×°]/g, (sign) => SPELLED[sign])
      .normalize("NFKD")
      .toLowerCase()
      .replace(/(?<=\d),(?=\d)|['’]/g, "")
      .match(/[a-z0-9]+(\.[0-9]+)?/g) ?? [];
  const unrepeated = slug(words).filter((word, i, all) => word !== all[i - 1] || /\d/.test(word));
  return `${["sss", ...unrepeated.slice(0, 16), ...slug(more)].join("-")}.${extension}`;
}

let ruler;

export function textWidth(text, size, weight = 400) {
  ruler ??= element("canvas").getContext("2d");
  ruler.font = `${weight} ${size}px ${FONT}`;
  return ruler.measureText(text).width;
}

function wrapped(text, width, size, weight) {
  const lines = [];
  for (const word of text.split(" ").filter(Boolean)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && textWidth(longer, size, weight) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/**
 * Returns the text as SVG, with its `height`. Given a number of `lines`, it takes exactly their height, and shrinks
 * if it must, so that nothing moves from one frame of a video to the next.
 */
export function paragraph(text, width, { size, weight = 400, colour = INK, lines: reserved }) {
  const room = reserved * size * LINE_HEIGHT;
  let lines = wrapped(text, width, size, weight);
  while (lines.length * size * LINE_HEIGHT > room + 0.01) {
    size *= 0.94;
    lines = wrapped(text, width, size, weight);
  }
  const texts = lines.map((line, i) => svgElement("text", { y: (i * LINE_HEIGHT + 1) * size }, line));
  const svg = svgElement("g", { "font-size": size, "font-weight": weight, fill: colour }, ...texts);
  return { svg, height: room || lines.length * size * LINE_HEIGHT };
}

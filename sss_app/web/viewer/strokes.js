// Strokes as text for a link, in the form that pictures/painting.py reads.

const MOST_CHARACTERS = 6000;
const hex = (number) => Math.round(number).toString(16).padStart(2, "0");

export const newStroke = (kind, radius) => kind + hex(radius);

/** `point` is in per cent of the picture. */
export const withPoint = (stroke, point) => stroke + point.map((percent) => hex(2.55 * percent)).join("");

export const withStroke = (paint, stroke) => (paint ? `${paint}.${stroke}` : stroke);

export const withoutLastStroke = (paint) => paint.split(".").slice(0, -1).join(".");

/** The strokes of `paint` that `shown` lacks, wholly or in part. Points are in 255ths. */
export function strokesBeyond(paint, shown) {
  if (!paint.startsWith(shown)) return [];
  const before = shown.split(".");
  return paint.split(".").flatMap((stroke, i) => {
    if (stroke === (before[i] ?? "")) return [];
    const [radius, ...numbers] = stroke
      .slice(1)
      .match(/../g)
      .map((digits) => parseInt(digits, 16));
    const points = numbers.flatMap((x, j) => (j % 2 ? [] : [[x, numbers[j + 1]]]));
    // The last point that is shown is where the rest begins.
    return { kind: stroke[0], radius, points: points.slice(before[i] ? (before[i].length - 7) / 4 : 0) };
  });
}

/** A new stroke's dot, kind, radius and first point take 8 characters. */
export const hasRoom = (paint, stroke) => paint.length + stroke.length + 8 <= MOST_CHARACTERS;

// Strokes as text for a link, in the form that pictures/painting.py reads.

const MOST_CHARACTERS = 6000;
const hex = (number) => Math.round(number).toString(16).padStart(2, "0");

export const newStroke = (kind, radius) => kind + hex(radius);

/** `point` is in per cent of the picture. */
export const withPoint = (stroke, point) => stroke + point.map((percent) => hex(2.55 * percent)).join("");

export const withStroke = (paint, stroke) => (paint ? `${paint}.${stroke}` : stroke);

export const withoutLastStroke = (paint) => paint.split(".").slice(0, -1).join(".");

/** A new stroke's dot, kind, radius and first point take 8 characters. */
export const hasRoom = (paint, stroke) => paint.length + stroke.length + 8 <= MOST_CHARACTERS;

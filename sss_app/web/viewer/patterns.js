// What one measurement multiplies the picture by, from the description that pictures/probes.py sends.

import { clamp } from "../shared/numbers.js";

export function bytesOf(base64) {
  const text = atob(base64);
  return new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
}

/** The bits are packed as by numpy.packbits. */
export const bitAt = (bytes, i) => (bytes[i >> 3] >> (7 - (i & 7))) & 1;

export function setBits(bytes) {
  const found = [];
  for (let i = 0; i < 8 * bytes.length; i++) if (bitAt(bytes, i)) found.push(i);
  return found;
}

/** A link keeps a place in thousandths of the panel, so that it outlasts a change of size. */
export const cellAt = (place, count) => clamp(Math.floor((place * count) / 1000), 0, count - 1);
export const placeOf = (cell, count) => Math.round((1000 * (clamp(cell, 0, count - 1) + 0.5)) / count);

/** The position in `values` of the one nearest to `target`. */
export const nearest = (values, target) =>
  values.reduce((best, value, i) => (Math.abs(value - target) < Math.abs(values[best] - target) ? i : best), 0);

/** Whole waves across and down the picture, for a cell of centred k-space. */
export const wavesAt = ([column, row], { columns, rows }) => [column - (columns >> 1), row - (rows >> 1)];

export function stripes([across, down], { columns, rows }) {
  return (x, y) => Math.cos(2 * Math.PI * ((across * x) / columns + (down * y) / rows));
}

/** Random signs times term number `term` of a DCT over rows, columns and channels. */
export function cameraMask(term, signs, { columns, rows, channels }) {
  const wave = (order, count) =>
    Array.from({ length: count }, (_, i) => Math.cos((Math.PI * (i + 0.5) * (order % count)) / count));
  const down = wave(Math.floor(term / (columns * channels)), rows);
  const across = wave(Math.floor(term / channels), columns);
  const colour = wave(term, channels);
  return (x, y, channel) => {
    const c = channel % channels;
    return (2 * bitAt(signs, (y * columns + x) * channels + c) - 1) * down[y] * across[x] * colour[c];
  };
}

// Arithmetic, and numbers as text.

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
export const counted = (value) => value.toLocaleString("en").replace("-", "−");

export function extent(values) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) [low, high] = [Math.min(low, value), Math.max(high, value)];
  return [low, high];
}

/** About `count` round values from `low` to `high`. */
export function roundTicks(low, high, count) {
  const rough = Math.max((high - low) / count, 1);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const first = Math.ceil(Math.max(low, 0) / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

/** A relative error as a person would say it. */
export function errorText(error) {
  if (error < 1e-4) return error.toExponential(0);
  if (error >= 1e4) return "over 1,000,000%";
  return `${error >= 0.1 ? counted(Math.round(100 * error)) : Number((100 * error).toPrecision(2))}%`;
}

/** Returns at most `count` of the items, evenly spread, with the first and the last among them. */
export function evenlyChosen(items, count) {
  if (items.length <= count) return items;
  return Array.from({ length: count }, (_, i) => items[Math.round((i * (items.length - 1)) / (count - 1))]);
}

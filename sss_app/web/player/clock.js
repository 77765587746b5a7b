// How fast the iterations go by: slowly through the first, where the quick methods do all their work, then steadily.

import { clamp } from "../shared/numbers.js";

const SHORT_REPLAY_SECONDS = 3;
const [SLOWEST_RATE, GROWTH] = [2, 0.9];

const steadyRate = (length) => Math.max(length / 6, 4);

function slowSeconds(length) {
  const [growsFrom, growsTo] = [SLOWEST_RATE, steadyRate(length)].map((rate) => Math.min(rate / GROWTH, length));
  return (
    (growsFrom - 1) / SLOWEST_RATE + Math.log(growsTo / growsFrom) / GROWTH + (length - growsTo) / steadyRate(length)
  );
}

/** Returns where playback is `seconds` after `position`. A short replay has the same shape, but takes three seconds. */
export function advanced(position, seconds, length, hasShortReplay) {
  let left = seconds * (hasShortReplay ? Math.max(slowSeconds(length) / SHORT_REPLAY_SECONDS, 1) : 1);
  // Advance in small steps, so that dropped frames do not slow the replay.
  for (; left > 0; left -= 0.02)
    position += Math.min(left, 0.02) * clamp(GROWTH * position, SLOWEST_RATE, steadyRate(length));
  return position;
}

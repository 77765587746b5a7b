// Marking what belongs to other values than the controls show.

// A moving thumb is nearly always one value ahead. Dimming a picture that is less out of date than this would flicker.
const GRACE_MS = 150;

const timers = new WeakMap();

/**
 * `since` is when the controls left the values that `node` shows, or undefined while they are on them.
 * `data-stale` says so at once, and `data-behind`, by which the style sheets dim, follows after the grace period.
 */
export function dim(node, since) {
  clearTimeout(timers.get(node));
  const grace = since === undefined ? Infinity : since + GRACE_MS - performance.now();
  const flags = { stale: `${since !== undefined}`, behind: `${grace <= 0}` };
  for (const [name, value] of Object.entries(flags)) if (node.dataset[name] !== value) node.dataset[name] = value;
  if (grace > 0 && grace < Infinity)
    timers.set(
      node,
      setTimeout(() => (node.dataset.behind = true), grace),
    );
}

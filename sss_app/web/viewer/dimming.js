// Dimming what answers an older value.

// A moving thumb is nearly always one value ahead. To dim a picture that is no older than this would be a flicker.
const GRACE_MS = 150;

const timers = new WeakMap();

/** `since` is when the controls left the value that `node` shows, or undefined while they are on it. */
export function dim(node, since) {
  clearTimeout(timers.get(node));
  const grace = since === undefined ? Infinity : since + GRACE_MS - performance.now();
  node.dataset.behind = grace <= 0;
  if (grace > 0 && grace < Infinity)
    timers.set(
      node,
      setTimeout(() => (node.dataset.behind = true), grace),
    );
}

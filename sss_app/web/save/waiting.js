// Waiting in a way that Cancel can end.

export async function pause(milliseconds, signal) {
  await new Promise((resolve) => setTimeout(resolve, milliseconds));
  signal.throwIfAborted();
}

/** Resolves once `isReady()` is true, and calls `onWait` meanwhile. */
export async function until(isReady, signal, onWait) {
  while (!isReady()) {
    onWait();
    await pause(100, signal);
  }
}

// Asks server/previews.py for previews. It keeps one request open at a time, and skips values that pass meanwhile.

const [FIRST_PAUSE_MS, LONGEST_PAUSE_MS] = [150, 1200];

export class Channel {
  /** `onAnswer` gets the answer, and the query that it answers, which may be out of date by then. */
  constructor(appUrl, name, onAnswer) {
    Object.assign(this, { address: `${appUrl}sss-preview/${name}`, onAnswer, pause: FIRST_PAUSE_MS });
  }

  want(query) {
    this.wanted = query;
    if (!this.request) this.ask();
  }

  /** Stops asking, and cancels the open request unless it is for `query`. */
  stop(query) {
    this.wanted = this.answered = undefined;
    if (this.asked !== query) this.request?.abort();
  }

  async ask() {
    while (this.wanted !== undefined && this.wanted !== this.answered) {
      Object.assign(this, { asked: this.wanted, request: new AbortController() });
      const { signal } = this.request;
      // A failed request is treated as declined, since releasing the slider will still bring the answer.
      const answer = await fetch(`${this.address}?${this.asked}`, { signal })
        .then((response) => (response.ok ? response.json() : { declined: "refused" }))
        .catch(() => ({ declined: "lost" }));
      if (signal.aborted) continue;
      if (answer.declined === "busy") {
        await new Promise((resolve) => setTimeout(resolve, this.pause));
        this.pause = Math.min(2 * this.pause, LONGEST_PAUSE_MS);
        continue;
      }
      Object.assign(this, { answered: this.wanted === undefined ? undefined : this.asked, pause: FIRST_PAUSE_MS });
      // Draw this answer only after the next request is sent, so that the server works meanwhile.
      if (!answer.declined) queueMicrotask(this.onAnswer.bind(this, answer, this.asked));
    }
    this.request = undefined;
  }
}

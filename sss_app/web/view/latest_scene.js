// The newest version of each part of a scene. Previews and the page's own answer arrive in any order.

export class LatestScene {
  constructor() {
    // `leftAt` holds the time at which the controls moved on from each query. `parts` holds each panel by its name.
    Object.assign(this, { leftAt: new Map(), parts: new Map() });
  }

  /** The controls now stand at the values in `query`. */
  want(query, now = performance.now()) {
    if (query === this.wanted) return;
    this.leftAt.set(this.wanted, now);
    this.leftAt.delete(query);
    this.wanted = query;
  }

  /** Returns when the controls left `query`, or undefined if they are on it. */
  staleSince(query) {
    return query === this.wanted ? undefined : (this.leftAt.get(query) ?? 0);
  }

  isAsNew(query, held) {
    return !held || (this.staleSince(query) ?? Infinity) >= (this.staleSince(held.query) ?? Infinity);
  }

  /** Takes whatever is at least as new as what is held. The newest scene decides which panels there are. */
  take(scene, query) {
    if (this.isAsNew(query, this.outline)) this.outline = { scene, query };
    for (const panel of [...scene.panels, ...scene.details]) this.takePanel(panel, query);
    this.takeWords(scene, query);
  }

  /** Keeps the panel unless it is still to be computed, is older than the one held, or is a step towards that one. */
  takePanel(panel, query) {
    const held = this.parts.get(panel.name);
    if (held && panel.isPending) return;
    if (held && !held.panel.isPending) {
      const isFinished = held.query === query && !held.panel.isSolving;
      if (isFinished && !panel.isSolving) this.takeNote(panel, query);
      if (isFinished || !this.isAsNew(query, held)) return;
    }
    this.parts.set(panel.name, { panel, query });
  }

  /** A finished picture may be given a note and more numbers later, such as a score that takes a second run. */
  takeNote({ name, note, numbers }, query) {
    const held = this.parts.get(name);
    if (note && held?.query === query && note !== held.panel.note) held.panel = { ...held.panel, note, numbers };
  }

  /** A warning does not wait for the finding, since the picture that it is about may come first. */
  takeWords({ finding, credit, label, warning }, query) {
    if (this.isAsNew(query, this.warning)) this.warning = { text: warning, query };
    if (finding !== null && this.isAsNew(query, this.words)) this.words = { finding, credit, label, query };
  }

  /** Returns the panels of "panels" or "details", each with its `query` and with `staleSince` if it is out of date. */
  row(name) {
    return this.outline.scene[name].map(({ name: panelName, width, phoneWidth }) => {
      const { panel, query } = this.parts.get(panelName);
      Object.assign(panel, { width, phoneWidth });
      return { panel, query, staleSince: panel.isFixed || panel.isPending ? undefined : this.staleSince(query) };
    });
  }

  /** Drops the panels that the scene no longer has, and the times that nothing refers to. */
  prune() {
    const { panels, details } = this.outline.scene;
    const names = new Set([...panels, ...details].map((panel) => panel.name));
    this.parts = new Map([...this.parts].filter(([name]) => names.has(name)));
    const queries = new Set([...this.parts.values(), this.words, this.warning].map((held) => held?.query));
    this.leftAt = new Map([...this.leftAt].filter(([query]) => queries.has(query)));
  }
}

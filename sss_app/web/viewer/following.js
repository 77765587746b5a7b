// How far the sliders and the brush are ahead of the page's answer, and the previews that close the gap.

import { Channel } from "../shared/channel.js";
import { sliderValues, watchSliders } from "../shared/dragging.js";

export class Following {
  constructor(root, onChange, whileShown, signal) {
    // `left` holds when the controls moved on from each query, and `previews` the latest of the data and the simple way.
    Object.assign(this, { root, onChange, left: new Map(), previews: {} });
    const moved = (isHeld) =>
      whileShown(() => {
        Object.assign(this, { isHeld, sliders: sliderValues() });
        this.follow();
        onChange();
      });
    watchSliders(moved(true), moved(false), signal);
    // Before a release is answered, a preset or Back may set the sliders elsewhere.
    const others = new MutationObserver(() => this.sliders && !this.isHeld && moved(false)());
    others.observe(document.body, { subtree: true, attributeFilter: ["aria-valuetext"] });
    signal.addEventListener("abort", () => {
      others.disconnect();
      this.stop();
    });
  }

  /** The page has answered `settings`. `page` names its previews, if it has any. */
  settle(settings, page, paint) {
    if (page !== this.page) {
      this.stop();
      const channel = (name) => new Channel(this.root, name, (answer, query) => this.receive(answer, query));
      Object.assign(this, { page, previews: {}, channels: page ? [channel(page), channel(`${page}-more`)] : [] });
    }
    const query = queryOf(settings);
    if (query !== this.settled?.query && !this.isHeld) this.dropOlder();
    Object.assign(this, { settings, settled: { query }, paint, sliders: this.sliders && sliderValues() });
    this.follow();
  }

  paintWith(paint) {
    this.paint = paint;
    this.follow();
    this.onChange();
  }

  /** When the controls moved on from `query`, or undefined if they are on it. */
  leftAt(query) {
    return query === this.wanted ? undefined : (this.left.get(query) ?? 0);
  }

  /** What should stand in for the page's `panel`, which has this `role`. */
  previewOf(role, panel) {
    const preview = this.previews[role];
    return preview?.query === this.settled.query && panel.solved ? undefined : preview;
  }

  follow() {
    const controls = { ...this.sliders, paint: this.paint };
    const named = Object.entries(this.settings).map(([name, value]) => [name, controls[name] ?? value]);
    const wanted = queryOf(Object.fromEntries(named));
    if (wanted !== this.wanted) this.left.set(this.wanted, performance.now());
    this.wanted = wanted;
    if (wanted !== this.settled.query) return this.channels[0]?.want(wanted);
    this.stop();
    this.left.clear();
    this.dropOlder();
    if (!this.isHeld) this.sliders = undefined;
  }

  receive({ identity, hasMore, ...panels }, query) {
    for (const [role, panel] of Object.entries(panels)) this.previews[role] = { panel, identity, query };
    if (hasMore) this.channels[1].want(query);
    this.onChange();
  }

  dropOlder() {
    for (const [role, { query }] of Object.entries(this.previews))
      if (query !== this.wanted) delete this.previews[role];
  }

  stop() {
    for (const channel of this.channels ?? []) channel.stop();
  }
}

const queryOf = (settings) => new URLSearchParams(settings).toString();

// While a slider is dragged: how each method ends for the value under the thumb.

import { Channel } from "../shared/channel.js";
import { sliderValues, watchSliders } from "../shared/dragging.js";
import { unpackOutcome } from "./run.js";

const CONTROL = "control_";
const methodOf = (lane) => lane.replace("_refit", "");

/** The newest answer in each lane, which need not be for the newest value. */
export class Endings {
  /** It starts from how the `run` on screen ends, which is for the sliders' `query`. */
  constructor(run, query) {
    Object.assign(this, { problem: run, wanted: query, answers: {}, verdicts: new Map([[query, run.verdict]]) });
    this.order = new Map([[query, 0]]);
    this.problemQuery = query;
    for (const [lane, answer] of Object.entries(run.answersAt(run.length)))
      this.answers[lane] = { ...answer, problem: run, query: run.done ? query : undefined };
  }

  want(query) {
    this.wanted = query;
    this.order.set(query, Math.max(...this.order.values()) + 1);
  }

  /** Answers come by several channels, so one may be overtaken. */
  take(outcome, query) {
    const isNewer = (other) => !(this.order.get(other) > this.order.get(query));
    for (const [lane, answer] of Object.entries(outcome.answers))
      if (isNewer(this.answers[lane]?.query)) this.answers[lane] = { ...answer, problem: outcome, query };
    if (isNewer(this.problemQuery)) [this.problem, this.problemQuery] = [outcome, query];
    if (outcome.verdict) this.verdicts.set(query, outcome.verdict);
  }

  /** In the form of a scan's step. */
  get step() {
    const entries = Object.entries(this.answers);
    return {
      problem: this.problem,
      id: [...new Set(entries.map(([, { problem }]) => problem.id))].join("+"),
      answers: Object.fromEntries(
        entries.map(([lane, each]) => [lane, { ...each, isOld: each.query !== this.wanted }]),
      ),
      verdict: this.verdicts.get(this.wanted) ?? "A faint lane is still on an earlier value. Let go to play the run.",
    };
  }
}

export class Dragged {
  constructor(player, root) {
    this.player = player;
    const take = (packed, asked) => {
      this.endings?.take(unpackOutcome(packed), asked.split("&methods=")[0]);
      this.show();
    };
    const takeGlance = (packed, asked) => {
      this.answeredAtAGlance = Object.keys(packed.answers);
      take(packed, asked);
      if (this.isHeld) this.askForTheRest();
    };
    this.channels = {
      glance: new Channel(root, "glance", takeGlance),
      sss: new Channel(root, "ending", take),
      rest: new Channel(root, "ending", take),
    };
    const { signal } = player.listeners;
    window.addEventListener("pointerdown", () => (this.before = this.link && this.query()), { signal, capture: true });
    watchSliders(
      () => this.move(),
      () => this.release(),
      signal,
    );
  }

  /** The server has sent a run. Without its `link`, there are no previews. */
  settle(link) {
    Object.assign(this, { link, isRunAwaited: false });
    if (this.isHeld || !this.endings) return;
    this.endings = undefined;
    this.show();
  }

  query() {
    const values = Object.entries(sliderValues()).map(([key, value]) => [key.replace(CONTROL, ""), value]);
    return `${new URLSearchParams({ ...this.link, ...Object.fromEntries(values) })}`;
  }

  move() {
    if (!this.link || this.player.root.hidden) return;
    this.isHeld = true;
    this.endings ??= new Endings(this.player.run, this.before);
    this.endings.want(this.query());
    this.channels.glance.want(this.endings.wanted);
    this.channels.sss.want(`${this.endings.wanted}&methods=sss`);
    this.show();
  }

  /** The slow methods, and any quick one that a glance did not finish. */
  askForTheRest() {
    const rest = this.player.run.lanes.filter(
      (lane) => methodOf(lane) !== "sss" && !this.answeredAtAGlance.includes(lane),
    );
    if (rest.length) this.channels.rest.want(`${this.endings.wanted}&methods=${rest}`);
  }

  /** What is under way for the last value goes on, since the run will use it. */
  release() {
    if (!this.isHeld) return;
    this.isHeld = false;
    const { wanted } = this.endings;
    for (const channel of Object.values(this.channels))
      channel.stop(channel.asked?.split("&methods=")[0] === wanted && channel.asked);
    // A thumb that is back where it began brings no run.
    this.isRunAwaited ||= wanted !== this.before;
    if (!this.isRunAwaited) this.settle(this.link);
  }

  show() {
    this.player.showDragged(this.endings?.step);
  }
}

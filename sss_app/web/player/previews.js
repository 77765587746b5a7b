// While a slider is dragged: how each method ends for the value under the thumb.

import { Channel } from "../shared/channel.js";
import { sliderValues, watchSliders } from "../shared/dragging.js";
import { watchControls } from "../view/controls.js";
import { dim } from "../view/dimming.js";
import { unpackOutcome } from "./run.js";

const CONTROL = "control_";
const methodOf = (lane) => lane.replace("_refit", "");

/** The newest answer in each lane, which need not be for the newest value. */
export class LatestAnswers {
  /** Starts with the final answers of the `run` on screen. `query` holds the settings of that run. */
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

  /** Keeps each answer unless a newer one is held already. Answers come by several channels, so not in order. */
  take(outcome, query) {
    const isNewer = (other) => !(this.order.get(other) > this.order.get(query));
    for (const [lane, answer] of Object.entries(outcome.answers))
      if (isNewer(this.answers[lane]?.query)) this.answers[lane] = { ...answer, problem: outcome, query };
    if (isNewer(this.problemQuery)) [this.problem, this.problemQuery] = [outcome, query];
    if (outcome.verdict) this.verdicts.set(query, outcome.verdict);
  }

  /** The answers in the form of a sweep's step, which the player knows how to draw. */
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

/** Watches the sliders, asks the server for previews over three channels, and shows the answers in the player. */
export class DragPreviews {
  constructor(player, appUrl) {
    this.player = player;
    const take = (packed, asked) => {
      this.latest?.take(unpackOutcome(packed), asked.split("&methods=")[0]);
      this.show();
    };
    const takeFast = (packed, asked) => {
      this.answeredFast = Object.keys(packed.answers);
      take(packed, asked);
      if (this.isHeld) this.askForTheRest();
    };
    this.channels = {
      fast: new Channel(appUrl, "fast", takeFast),
      sss: new Channel(appUrl, "full", take),
      rest: new Channel(appUrl, "full", take),
    };
    const { signal } = player.listeners;
    window.addEventListener("pointerdown", () => (this.before = this.link && this.query()), { signal, capture: true });
    watchSliders(
      () => this.move(),
      () => this.release(),
      signal,
    );
    watchControls(() => this.markIfStale(), signal);
    // Streamlit marks the player's box as stale from the start of a rerun until the player has its new data.
    this.box = player.root.closest('[data-testid="stElementContainer"]');
    const reruns = new MutationObserver(() => this.markIfStale());
    if (this.box) reruns.observe(this.box, { attributeFilter: ["data-stale"] });
    signal.addEventListener("abort", () => reruns.disconnect());
  }

  /** Sets `data-stale` on the result while any of it belongs to other values than the controls show. */
  markIfStale() {
    const hasMoved = ([key, value]) => value !== (this.sliders?.[key.replace(CONTROL, "")] ?? value);
    const isStale = this.latest
      ? Object.values(this.latest.step.answers).some(({ isOld }) => isOld)
      : this.box?.dataset.stale === "true" || Object.entries(sliderValues()).some(hasMoved);
    this.staleSince = isStale ? (this.staleSince ?? performance.now()) : undefined;
    dim(this.player.result, this.staleSince);
  }

  /** Ends the previews, because the server has sent a run. `link` and `sliders` hold that run's settings. */
  onRun(link, sliders = this.sliders) {
    Object.assign(this, { link, sliders, isRunAwaited: false });
    if (this.isHeld || !this.latest) return this.markIfStale();
    this.latest = undefined;
    this.show();
  }

  query() {
    const values = Object.entries(sliderValues()).map(([key, value]) => [key.replace(CONTROL, ""), value]);
    return `${new URLSearchParams({ ...this.link, ...Object.fromEntries(values) })}`;
  }

  move() {
    if (!this.link || this.player.root.hidden) return;
    this.isHeld = true;
    this.latest ??= new LatestAnswers(this.player.run, this.before);
    this.latest.want(this.query());
    this.channels.fast.want(this.latest.wanted);
    this.channels.sss.want(`${this.latest.wanted}&methods=sss`);
    this.show();
  }

  /** Asks for the slow methods other than SSS, and for any quick one that the fast preview did not finish. */
  askForTheRest() {
    const rest = this.player.run.lanes.filter((lane) => methodOf(lane) !== "sss" && !this.answeredFast.includes(lane));
    if (rest.length) this.channels.rest.want(`${this.latest.wanted}&methods=${rest}`);
  }

  /** Cancels the requests under way, except those for the last value, whose results the run will use. */
  release() {
    if (!this.isHeld) return;
    this.isHeld = false;
    const { wanted } = this.latest;
    for (const channel of Object.values(this.channels))
      channel.stop(channel.asked?.split("&methods=")[0] === wanted && channel.asked);
    // If the thumb is back where it began, Streamlit will not rerun the page, so no run is awaited.
    this.isRunAwaited ||= wanted !== this.before;
    if (!this.isRunAwaited) this.onRun(this.link);
  }

  show() {
    this.player.showPreview(this.latest?.step);
    this.markIfStale();
  }
}

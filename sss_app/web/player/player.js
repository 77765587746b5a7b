// Playback and its controls.

import { element } from "../shared/dom.js";
import { clamp } from "../shared/numbers.js";
import { Charts } from "./charts/charts.js";
import { advanced } from "./clock.js";
import { onKey } from "./keys.js";
import { LaneStack } from "./lanes/stack.js";
import { Run } from "./run.js";
import { SliderSweep, sweepIndex } from "./slider_sweep.js";
import { isWhole, writeFrame, writeRun } from "./words.js";

const LOOP_PAUSE_MS = 5000;

export class Player {
  /** `sendCommand` asks for what the player cannot do, such as another preset. Only a server can open a sweep's run. */
  constructor(root, sendCommand, isServed = false) {
    // `waiting` means that a slide has not been played yet,
    // and `position` may lie ahead of what has been solved.
    Object.assign(this, {
      root,
      sendCommand,
      isServed,
      position: 1,
      playing: false,
      isPausedByVisitor: false,
      waiting: false,
      previewing: false,
      enlarged: "",
    });
    this.listeners = new AbortController();
    const { signal } = this.listeners;
    this.actions = {
      toggle: () => (this.playing ? this.jump(this.iteration) : this.play()),
      restart: () => this.play(1),
      back: (count = 1) => this.jump(this.iteration - count),
      forward: (count = 1) => this.jump(this.iteration + count),
      best: () => this.jump(this.run.marks.best),
      collapse: () => this.jump(this.run.marks.collapse),
      enlarge: (name = this.run.focus || "signal") => {
        this.enlarge(this.enlarged ? "" : name);
        this.figure(name).scrollIntoView({ block: "nearest" });
      },
      open: () => this.openSweepStep(),
    };
    this.charts = new Charts(root);
    this.lanes = new LaneStack(this.figure("signal"), signal);
    this.sweep = new SliderSweep(this.figure("scan"), () => this.preview(), this.actions.open, signal);
    this.moments = root.querySelectorAll(".sss-moment");
    [this.scrub, this.speed, this.result] = ["scrub", "speed", "plots"].map((name) => this.part(name));
    for (const caption of root.querySelectorAll("figcaption")) caption.append(this.enlargeButton(caption));
    root.dataset.served = isServed;
    root.addEventListener("click", ({ target }) => this.actions[target.dataset?.action]?.(target.dataset.name), {
      signal,
    });
    this.scrub.addEventListener("input", () => this.jump(this.scrub.valueAsNumber), { signal });
    document.addEventListener("click", ({ target }) => (this.lastPressed = target.closest?.("button")), {
      signal,
      capture: true,
    });
    document.addEventListener("keydown", (event) => onKey(this, event), { signal });
    this.resizes = new ResizeObserver(() => this.redrawIfLookChanged());
    this.resizes.observe(this.figure("signal"));
    // Poll for a change of theme, which raises no event.
    this.watchdog = setInterval(() => (root.isConnected ? this.redrawIfLookChanged() : this.destroy()), 400);
  }

  part(name) {
    return this.root.querySelector(`.sss-${name}`);
  }

  figure(name) {
    return this.root.querySelector(`[data-plot="${name}"]`);
  }

  get iteration() {
    return Math.floor(Math.min(this.position, this.run.horizon));
  }

  /** Shows a run, or hides the player if there is none. A `slide` has one plot, and `opening` says how it first appears. */
  show({ run, sweep, slide, stage = false, loop = false, hasShortReplay = false, opening = "playing" }) {
    const isNew = run?.id !== this.run?.id || this.root.hidden || slide?.name !== this.slide?.name;
    const [stageChanged, hadSweep] = [stage !== this.stage, Boolean(this.sweep.data)];
    Object.assign(this, { slide, stage, loop, hasShortReplay: hasShortReplay && !slide });
    Object.assign(this.root.dataset, { stage, sweep: Boolean(sweep), onSlide: Boolean(slide) });
    this.root.hidden = !run;
    if (!run) {
      this.waiting = false;
      return this.setPlaying(false);
    }
    if (this.sweep.load(sweep) || isNew) this.previewing = false;
    if (isNew) {
      this.run = new Run(run, slide?.lanes);
      this.root.style.setProperty("--lanes", this.run.lanes.length);
      this.isEndKnown = false;
      writeRun(this);
    }
    const focus = slide?.plot ?? (stage && !sweep && this.run.focus);
    if (focus && (isNew || stageChanged || hadSweep)) this.enlarge(focus, true);
    else if (stageChanged || hadSweep !== Boolean(sweep) || (isNew && this.isEnlargedByPreset)) this.enlarge("");
    if (isNew && slide) this.open(isWhole(slide) ? "ended" : opening);
    else if (isNew && !this.isPausedByVisitor) this.play(1);
    if (isNew || hadSweep || sweep) this.redraw();
    this.extend(run);
    this.queueNextPreset();
  }

  /** Shows a slide's run as "waiting" for a click, "playing" from its start, or "ended". */
  open(state) {
    if (state === "playing") return this.play(1);
    this.setPlaying(false);
    const waiting = state === "waiting";
    Object.assign(this, { isPausedByVisitor: false, waiting, position: waiting ? 1 : Infinity });
    this.render();
  }

  /** Takes a longer version of the run on screen, as more of it is solved. */
  extend(packed) {
    if (this.root.hidden || packed.id !== this.run.id || this.run.done) return;
    const run = new Run(packed, this.slide?.lanes);
    if (run.progress <= this.run.progress) return;
    this.run = run;
    writeRun(this);
    this.redraw();
  }

  extendSweep(packed) {
    if (this.root.hidden || packed.run !== this.run.id || packed.id !== this.sweep.data?.id || !this.sweep.load(packed))
      return;
    this.redraw(["scan"]);
  }

  command(command) {
    if (/^(preset|next)/.test(command)) this.beginPreset();
    this.sendCommand(command);
  }

  /** Starts playing as soon as a preset is asked for, so that the next Space pauses it. */
  beginPreset() {
    Object.assign(this, { hasShortReplay: false, isPausedByVisitor: false });
    if (!this.slide) this.play(1);
  }

  enlargeButton(caption) {
    const button = element("button", "sss-enlarge");
    Object.assign(button.dataset, { action: "enlarge", name: caption.parentElement.dataset.plot });
    return Object.assign(button, { title: "Enlarge or shrink (E)", ariaLabel: "Enlarge", ariaPressed: false });
  }

  enlarge(name, byPreset = false) {
    Object.assign(this, { enlarged: name, isEnlargedByPreset: byPreset });
    this.root.dataset.enlarged = name;
    for (const figure of this.root.querySelectorAll("figure")) {
      figure.querySelector(".sss-enlarge").ariaPressed = figure.classList.toggle(
        "sss-enlarged",
        figure.dataset.plot === name,
      );
    }
    this.redrawIfLookChanged();
  }

  look() {
    const style = getComputedStyle(this.root);
    const { clientWidth, clientHeight } = this.figure("signal");
    return {
      text: style.color,
      background: style.getPropertyValue("--st-background-color").trim(),
      font: style.fontFamily,
      layout: [clientWidth, clientHeight, style.fontSize, this.enlarged],
    };
  }

  redraw(names) {
    this.render();
    if (this.run.methodRuns.sss) this.charts.draw(this.run, { ...this.look(), sweep: this.sweep.data }, names);
  }

  redrawIfLookChanged() {
    const look = JSON.stringify(this.look());
    if (!this.run || !this.root.offsetWidth || look === this.drawnLook) return;
    this.drawnLook = look;
    this.lanes.resize();
    this.redraw();
  }

  /** Draws everything that changes from frame to frame. */
  render() {
    const { run, iteration, sweep } = this;
    const index = this.previewing ? sweep.nearestSolved : undefined;
    const sweptStep = sweep.data?.steps[index];
    const step = this.dragPreview ?? (sweptStep && { ...sweptStep, problem: sweptStep, id: `${sweptStep.id}-scan` });
    const answers = step ? run.inLanes(step.answers) : run.answersAt(this.waiting ? 0 : iteration);
    this.lanes.show(step?.problem ?? run, answers, run.looks);
    // The verdict stays hidden until the end has been shown once. Scrubbing back does not hide it again.
    this.isEndKnown = run.done && !this.waiting && (iteration >= run.length || (this.isEndKnown && !this.playing));
    writeFrame(this, step, answers);
    this.scrub.value = iteration;
    const sweepPlace = sweep.data && (index ?? sweepIndex(sweep.data, sweep.data.current));
    if (sweep.data && !this.previewing) sweep.input.value = Math.round(sweepPlace);
    if (sweep.data) sweep.input.ariaValueText = sweep.chosenValue;
    this.charts.show(iteration < run.length ? iteration : undefined, this.slide && !step ? undefined : sweepPlace);
    const hooks = {
      iteration,
      run: this.dragPreview ? `${step.id}-drag` : (step ?? run).id,
      solved: run.done,
      previewing: Boolean(step),
      hasCurves: Boolean(run.methodRuns.sss) && !this.dragPreview,
      waiting: this.waiting,
      endKnown: this.isEndKnown,
    };
    for (const [name, value] of Object.entries(hooks))
      if (this.root.dataset[name] !== `${value}`) this.root.dataset[name] = value;
  }

  /** Shows a drag's preview in place of the run, and holds the playback. Without a `step`, the run returns. */
  showPreview(step) {
    this.dragPreview = step;
    if (!this.root.hidden) this.render();
  }

  preview() {
    this.setPlaying(false);
    this.previewing = true;
    this.render();
  }

  openSweepStep() {
    if (!this.isServed || this.slide) return;
    this.isPausedByVisitor = false;
    if (this.sweep.chosenValue === this.sweep.data.current) this.play(1);
    else this.sendCommand(`open ${this.sweep.chosenValue}`);
  }

  jump(iteration) {
    this.setPlaying(false);
    // A jump to the end is stored as Infinity, so that the next run also opens at its end, however long it is.
    Object.assign(this, {
      isPausedByVisitor: true,
      waiting: false,
      previewing: false,
      position: iteration >= this.run.length ? Infinity : Math.max(iteration, 1),
    });
    this.render();
  }

  play(from = this.position < this.run.length ? this.position : 1) {
    Object.assign(this, { isPausedByVisitor: false, waiting: false, previewing: false, position: from });
    this.setPlaying(true);
    this.render();
    let before;
    const frame = (now) => {
      const { length, horizon, done } = this.run;
      const seconds = (this.speed.value * Math.min(now - (before ?? now), 300)) / 1000;
      before = now;
      if (!this.dragPreview && !this.isSuperseded?.()) {
        this.position = Math.min(advanced(this.position, seconds, length, this.hasShortReplay), horizon);
        if (done && this.position >= length) this.setPlaying(false);
        this.render();
      }
      if (this.playing) this.request = requestAnimationFrame(frame);
      else this.queueNextPreset();
    };
    this.request = requestAnimationFrame(frame);
  }

  setPlaying(playing) {
    cancelAnimationFrame(this.request);
    clearTimeout(this.nextPreset);
    this.playing = this.root.dataset.playing = playing;
    this.part("play").ariaLabel = playing ? "Pause" : "Play";
  }

  queueNextPreset() {
    clearTimeout(this.nextPreset);
    if (!this.stage || !this.loop || this.playing) return;
    if (this.position < this.run.length) this.play();
    else this.nextPreset = setTimeout(() => this.command("next preset"), LOOP_PAUSE_MS);
  }

  changeSpeed(notches) {
    this.speed.selectedIndex = clamp(this.speed.selectedIndex + notches, 0, this.speed.length - 1);
  }

  destroy() {
    this.setPlaying(false);
    this.listeners.abort();
    this.resizes.disconnect();
    clearInterval(this.watchdog);
    this.charts.destroy();
  }
}

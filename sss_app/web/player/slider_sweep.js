// “Find the breaking point”: each method's error along one slider, and a handle that shows any solved step.

import { clamp } from "../shared/numbers.js";
import { unpackOutcome } from "./run.js";

export class SliderSweep {
  /** `onPreview` is called when the handle is dragged, and `onOpen` after a click. */
  constructor(figure, onPreview, onOpen, signal) {
    this.input = figure.querySelector("input");
    this.input.addEventListener("input", onPreview, { signal });
    const cover = figure.querySelector(".sss-cover");
    const follow = (event) => {
      const { left, width } = cover.getBoundingClientRect();
      this.input.value = Math.floor(((event.clientX - left) / width) * this.data.values.length);
      onPreview();
    };
    cover.addEventListener(
      "pointerdown",
      (event) => {
        cover.setPointerCapture(event.pointerId);
        follow(event);
      },
      { signal },
    );
    cover.addEventListener("pointermove", (event) => cover.hasPointerCapture(event.pointerId) && follow(event), {
      signal,
    });
    let pressedAt;
    for (const part of [cover, this.input]) {
      part.addEventListener("pointerdown", (event) => (pressedAt = event.clientX), { signal });
      part.addEventListener("click", (event) => Math.abs(event.clientX - pressedAt) < 4 && onOpen(), { signal });
    }
  }

  /** Returns whether there is anything new to draw. */
  load(packed) {
    const before = this.data;
    if (!packed) {
      this.data = undefined;
      delete this.input.dataset.testid;
      return Boolean(before);
    }
    const known = before?.id === packed.id ? before.steps : [];
    const steps = packed.steps.map((step, i) => known[i] ?? (step && unpackOutcome(step)));
    this.data = { ...packed, steps, solved: steps.filter(Boolean).length };
    Object.assign(this.input, { max: steps.length - 1, ariaLabel: `Scan along ${packed.title.split(" ").at(-1)}` });
    Object.assign(this.input.dataset, { testid: "sss-scan", ready: this.data.solved === steps.length });
    this.input.style.setProperty("--steps", steps.length);
    return before?.id !== packed.id || before.solved !== this.data.solved;
  }

  get chosenValue() {
    return this.data.values[this.input.valueAsNumber];
  }

  /** The solved step that is nearest to the handle. */
  get nearestSolved() {
    const away = (index) => Math.abs(index - this.input.valueAsNumber);
    return [...this.data.steps.keys()].filter((index) => this.data.steps[index]).sort((a, b) => away(a) - away(b))[0];
  }
}

/** Steps are evenly spaced along the plot, so a value between two of them has a fractional index. */
export function sweepIndex({ values }, value) {
  const next = clamp(values.findLastIndex((step) => step <= value) + 1, 1, values.length - 1);
  return clamp(next - (values[next] - value) / (values[next] - values[next - 1]), -0.5, values.length - 0.5);
}

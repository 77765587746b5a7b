// A run as Python sent it, unpacked. It may still be being solved.

import { counted } from "../shared/numbers.js";

const SOLVING = { x: [], y: [], waiting: ["solving…", ""] };

/** Decodes base64 text that holds every value's first byte, then every second byte, and so on. */
function unpack(text, ArrayType) {
  const raw = atob(text);
  const bytes = new Uint8Array(raw.length);
  const [size, count] = [ArrayType.BYTES_PER_ELEMENT, raw.length / ArrayType.BYTES_PER_ELEMENT];
  for (let i = 0; i < raw.length; i++) bytes[i] = raw.charCodeAt((i % size) * count + Math.floor(i / size));
  return new ArrayType(bytes.buffer);
}

export function unpackEntries({ positions, values, ...rest }) {
  return { ...rest, x: unpack(positions, Uint16Array), y: unpack(values, Float32Array) };
}

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([name, value]) => [name, change(value)]));

/** Unpacks each method's final answer, from a preview or a step of a sweep. */
export const unpackOutcome = (packed) => ({
  ...packed,
  truth: unpackEntries(packed.truth),
  answers: mapValues(packed.answers, unpackEntries),
});

class MethodRun {
  constructor(packed) {
    Object.assign(this, unpackEntries(packed));
    this.curves = mapValues(packed.curves, (text) => unpack(text, Float32Array));
    this.length = this.curves.error.length;
  }

  /** The score at `iteration`, with the last snapshot taken at or before it. */
  at(iteration) {
    const index = Math.min(iteration, this.length) - 1;
    const frame = Math.max(
      this.iterations.findLastIndex((kept) => kept <= iteration),
      0,
    );
    const [from, to] = [this.ends[frame - 1] ?? 0, this.ends[frame]];
    const { error, found, false: wrong } = this.curves;
    return {
      x: this.x.subarray(from, to),
      y: this.y.subarray(from, to),
      snapshot: this.iterations[frame],
      isLagging: this.iterations[frame] <= index,
      error: error[index],
      found: found[index],
      false: wrong[index],
    };
  }

  /** The snapshot of least residual up to `iteration`. */
  bestUpTo(iteration) {
    const residual = (kept) => this.curves.residual[kept - 1];
    return this.at(
      this.iterations.reduce((best, kept) => (kept <= iteration && residual(kept) < residual(best) ? kept : best)),
    );
  }
}

export class Run {
  /** `lanes` are the rows of the main plot to show, one for each method. A slide may leave some out. */
  constructor(packed, lanes = packed.lanes) {
    Object.assign(this, packed, {
      lanes,
      truth: unpackEntries(packed.truth),
      refit: packed.refit && unpackEntries(packed.refit),
    });
    this.methodRuns = mapValues(packed.methodRuns, (methodRun) => new MethodRun(methodRun));
    const methodRuns = Object.values(this.methodRuns);
    this.length = Math.max(
      this.methodRuns.sss?.finished ? 1 : this.scheduled,
      ...methodRuns.map((methodRun) => methodRun.length),
    );
    const unfinished = methodRuns.filter((methodRun) => !methodRun.finished).map((methodRun) => methodRun.length);
    // Playback may not pass `horizon`. Until SSS has begun, that is the end of the quick methods' runs.
    const reach = this.methodRuns.sss ? this.length : Math.max(1, ...methodRuns.map((methodRun) => methodRun.length));
    this.horizon = Math.min(reach, ...unfinished);
    this.progress = this.done ? Infinity : methodRuns.reduce((sum, methodRun) => sum + methodRun.length, 0);
  }

  /** The methods whose curves are drawn. The refit has SSS's. */
  get methods() {
    return Object.keys(this.methodRuns).filter((method) =>
      this.lanes.some((lane) => lane.replace("_refit", "") === method),
    );
  }

  inLanes(answers) {
    return Object.fromEntries(this.lanes.map((method) => [method, answers[method] ?? SOLVING]));
  }

  /** Returns what each lane shows at `iteration`. A lane with no answer yet has `waiting`, the words shown instead. */
  answersAt(iteration) {
    const { sss } = this.methodRuns;
    const answer = (method) => {
      if (!iteration) return { x: [], y: [], waiting: ["ready", ""] };
      if (method !== "sss_refit" || !sss) return this.methodRuns[method]?.at(iteration) ?? SOLVING;
      if (this.refit && iteration >= sss.length) return this.refit;
      const { x, y, snapshot } = sss.bestUpTo(iteration);
      return { x, y, snapshot, waiting: ["waits for SSS", `its best so far: iteration ${counted(snapshot)}`] };
    };
    return Object.fromEntries(this.lanes.map((method) => [method, answer(method)]));
  }
}

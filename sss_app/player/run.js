// A run as Python sent it, unpacked. The player's files are joined in order, so they share one scope.

function unpack(text, ArrayType) {
  const raw = atob(text);
  const bytes = new Uint8Array(raw.length);
  for (let i = 0; i < raw.length; i++) bytes[i] = raw.charCodeAt(i);
  return new ArrayType(bytes.buffer);
}

function unpackSpikes({ positions, values }) {
  return { x: unpack(positions, Uint16Array), y: unpack(values, Float32Array) };
}

const NO_SPIKES = { x: [], y: [] };

class Track {
  constructor(packed) {
    this.curves = Object.fromEntries(
      Object.entries(packed.curves).map(([name, text]) => [name, unpack(text, Float32Array)]),
    );
    this.length = this.curves.residual.length;
    this.iterations = packed.iterations;
    this.ends = packed.ends;
    this.entries = unpackSpikes(packed);
  }

  /** The last snapshot taken at or before `iteration`. */
  frameAt(iteration) {
    const frame = Math.max(this.iterations.findLastIndex((kept) => kept <= iteration), 0);
    const [from, to] = [this.ends[frame - 1] ?? 0, this.ends[frame]];
    return { iteration: this.iterations[frame], x: this.entries.x.subarray(from, to), y: this.entries.y.subarray(from, to) };
  }
}

function unpackRun(packed) {
  const tracks = Object.fromEntries(Object.entries(packed.tracks).map(([name, track]) => [name, new Track(track)]));
  return {
    ...packed,
    tracks,
    truth: unpackSpikes(packed.truth),
    refit: packed.refit && unpackSpikes(packed.refit),
    lost: packed.lost && unpackSpikes(packed.lost),
    length: Math.max(1, ...Object.values(tracks).map((track) => track.length)),
  };
}

/** What the reconstruction shows of each method at `iteration`. The refit is a separate, last step. */
function estimatesAt(run, iteration) {
  // SSS's small dots come last, so that they are drawn on top.
  const estimates = Object.fromEntries(Object.entries(run.tracks).reverse().map(([name, track]) => [name, track.frameAt(iteration)]));
  const atTheEnd = (spikes) => (iteration >= run.tracks.sss.length ? spikes : NO_SPIKES);
  if (run.refit) estimates.sss_refit = atTheEnd(run.refit);
  if (run.lost) estimates.lost = atTheEnd(run.lost);
  return estimates;
}

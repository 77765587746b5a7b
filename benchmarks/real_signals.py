"""The photograph and the ECG in wavelets, with the general solvers; and `fill_in` against interpolation."""

import time
from collections.abc import Iterator

import numpy as np
from scipy.signal import lfilter
from threadpoolctl import threadpool_limits

from sss_core import relative_error, solve
from sss_core.linalg.arrays import Array
from sss_core.signals import fill_in, samples
from sss_core.signals.measuring import measure_signal, psnr
from sss_core.signals.predicting import INTERPOLATIONS, interpolate

from .reporting import finish, table, verdict


def photograph_row() -> list[object]:
    picture = samples.photograph().values
    measured = measure_signal(picture, round(0.3 * picture.size), "db4")
    adaptive, bp = solve(measured.A, measured.b, groups=measured.basis.groups), solve(measured.A, measured.b, "bp")
    cosamps = [solve(measured.A, measured.b, "cosamp", k=k, max_iterations=15) for k in range(1500, 3001, 300)]
    ours, l1, *greedy = (psnr(measured.basis.synthesise(r.x), picture) for r in (adaptive, bp, *cosamps))
    return [
        "photograph, 256 × 256, 30%: PSNR",
        f"{ours:.2f} dB in {adaptive.seconds:.1f} s",
        f"{l1:.2f} dB in {bp.seconds:.0f} s",
        f"{max(greedy):.2f} dB",
        verdict("29.5 dB, and 2 dB above ℓ1", ours >= max(29.5, l1 + 2)),
    ]


def ecg_row() -> list[object]:
    ecg = samples.ecg().values
    measured = measure_signal(ecg, 400, "db4")
    results = [solve(measured.A, measured.b, groups=measured.basis.groups), solve(measured.A, measured.b, "bp")]
    results += [solve(measured.A, measured.b, "cosamp", k=k) for k in range(20, 201, 2)]
    ours, l1, *greedy = (relative_error(measured.basis.synthesise(r.x), ecg) for r in results)
    errors = (f"{error:.2%}" for error in (ours, l1, min(greedy)))
    return ["ECG, 400 of 1,024: error", *errors, verdict("the lowest", ours < min(l1, *greedy))]


def speech_like(rng: np.random.Generator, seconds: int = 3, rate: int = 16_000) -> Array:
    """Pulses at a wandering pitch, with some breath, through three resonances that change with each syllable."""
    t = np.arange(seconds * rate) / rate
    pulses = np.diff(np.floor(np.cumsum(140 + 25 * np.sin(4 * t)) / rate), prepend=0) + 0.01 * rng.normal(size=len(t))
    syllables = []
    for sound in np.split(pulses, 4 * seconds):
        for hertz in rng.uniform((300, 900, 2300), (800, 2200, 3200)):
            sound = lfilter([1], [1, -2 * 0.98 * np.cos(2 * np.pi * hertz / rate), 0.98**2], sound)
        syllables.append(sound / sound.std() * np.hanning(len(sound)))
    return np.concatenate(syllables)


def gappy_signals(rng: np.random.Generator) -> Iterator[tuple[str, Array, Array]]:
    """Yield each case's name, its whole signal, and which samples are missing."""
    t = np.arange(1024)
    half = rng.random(1024) < 0.5

    def tones(slowest: float, fastest: float) -> Array:
        return np.sin(2 * np.pi * (rng.uniform(slowest, fastest, (5, 1)) * t + rng.random((5, 1)))).sum(axis=0)

    yield "five tones", tones(0, 0.5), half
    yield "tones on a trend, with noise", tones(0, 0.5) + 1000 + t / 200 + 0.2 * rng.normal(size=1024), half
    yield "chirp", np.sin(2 * np.pi * (0.02 * t + rng.uniform(1e-4, 2e-4) * t**2)), half
    yield "ECG", samples.ecg().values, half
    yield "steps", samples.blocks().values, half
    yield "white noise", rng.normal(size=1024), half
    yield "random walk", rng.normal(size=1024).cumsum(), half
    yield "speech-like, 3 s at 16 kHz", speech_like(rng), rng.random(48_000) < 0.5
    gap = np.abs(t - rng.integers(200, 800)) < 50
    yield "tones, one gap of 99", tones(0, 0.5), gap
    yield "random walk, one gap of 99", rng.normal(size=1024).cumsum(), gap
    yield "slow tones, every 4th kept", tones(0, 0.12), t % 4 > 0
    yield "fast tones, every 4th kept", tones(0.13, 0.5), t % 4 > 0


def filling_rows(draws: int = 5) -> Iterator[list[object]]:
    """Yield each signal's median errors and time over the draws.

    The baseline is whichever of linear and cubic interpolation is nearer the truth, which `fill_in` cannot see.
    """
    for cases in zip(*(gappy_signals(np.random.default_rng(100 + draw)) for draw in range(draws)), strict=True):
        scores, chosen = [], []
        for _, truth, missing in cases:
            given, started = np.where(missing, np.nan, truth), time.perf_counter()
            result = fill_in(given)
            took = time.perf_counter() - started
            answers = (result.values, *(interpolate(given, kind) for kind in INTERPOLATIONS))
            ours, *plain = (np.sqrt(np.mean((answer - truth)[missing] ** 2)) / truth.std() for answer in answers)
            scores.append((result.errors[result.method], ours, min(plain), took))
            chosen.append(result.method)
        *errors, took = np.median(scores, axis=0)
        usual = max(chosen, key=chosen.count)
        yield [cases[0][0], f"{usual} ({chosen.count(usual)})", *(f"{e:.1%}" for e in errors), f"{took:.1f} s"]


def main() -> None:
    with threadpool_limits(1):
        rows = [photograph_row(), ecg_row()]
    table("Real signals", ["what", "adaptive", "ℓ1", "CoSaMP at its best k", "target"], rows)
    with threadpool_limits(1):
        table("Filling in", ["signal", "chosen (of 5)", "held back", "true", "interpolation", "time"], filling_rows())
    finish()


if __name__ == "__main__":
    main()

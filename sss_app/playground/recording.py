"""What the player shows of a solver: its score at every iteration, and snapshots thinned to be quick to send."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sss_core import Result, Step, Trace
from sss_core.linalg.arrays import Array, energy, indicator

_EVERY_ONE_UNTIL = 40
_FRAMES_IN_A_LONG_RUN = 150
_MOST_ENTRIES = 40_000
# A snapshot is also taken when this share of the spikes is gained or lost, so that a collapse is seen step by step.
_NOTABLE_SHARE = 0.08


class Frame(NamedTuple):
    """A snapshot of one iteration: the entries that the method then holds to be non-zero."""

    positions: Array
    values: Array


def frame_of(x: Array) -> Frame:
    positions = (x != 0).nonzero()[0]
    return Frame(positions.astype(np.uint16), x[positions].clip(-1e38, 1e38).astype(np.float32))


@dataclass(frozen=True)
class Recording:
    curves: dict[str, Array]  # one value an iteration
    frames: dict[int, Frame]  # by iteration, counted from 1
    finished: bool

    @property
    def nbytes(self) -> int:
        entries = sum(len(frame.positions) for frame in self.frames.values())
        return 6 * entries + 300 * len(self.frames) + sum(curve.nbytes for curve in self.curves.values())


class Recorder:
    """Keeps each of the first iterations, then ever fewer, and always the best and the last."""

    def __init__(self, truth: Array, expected_iterations: int) -> None:
        self._truth, self._spikes, self._truth_energy = truth, np.flatnonzero(truth), energy(truth)
        self._widest_gap = max(expected_iterations // _FRAMES_IN_A_LONG_RUN, 1) if expected_iterations else 25
        self._scores: list[tuple[float, int, int]] = []
        self._frames: dict[int, Frame] = {}
        self._next, self._found_when_kept = 1, 0
        self._latest = self._best = np.zeros(0)
        self._best_iteration, self._least_residual = 0, math.inf

    @property
    def count(self) -> int:
        return len(self._scores)

    def add(self, step: Step) -> None:
        probability = step.detail.get("probability")
        found = self._score(step.x, step.x if probability is None else step.x * (probability > 0.5))
        if step.residual < self._least_residual:
            self._best, self._best_iteration, self._least_residual = self._latest, self.count, step.residual
        if self.count >= self._next or abs(found - self._found_when_kept) > _NOTABLE_SHARE * len(self._spikes):
            self._frames[self.count], self._found_when_kept = frame_of(self._latest), found
            self._next = self.count + min(1 + self.count // _EVERY_ONE_UNTIL, self._widest_gap)

    def finish(self, answer: Result) -> Recording:
        """Return the finished recording, whose last iteration is replaced by the method's final answer."""
        del self._scores[-1:]
        self._score(answer.x, answer.x * indicator(answer.support, len(answer.x)))
        return self.so_far(answer.trace, finished=True)

    def so_far(self, trace: Trace, finished: bool = False) -> Recording:
        curves = {name: curve for name, curve in vars(trace).items() if curve is not None and name != "penalty"}
        curves |= dict(zip(("error", "found", "false"), np.array(self._scores).T, strict=True))
        always = {self._best_iteration: frame_of(self._best)} if self._best_iteration else {}
        always[self.count] = frame_of(self._latest)
        kept = list(self._frames)
        while len(kept) > 8 and sum(len(self._frames[i].positions) for i in kept) > _MOST_ENTRIES:
            kept = [*kept[:4], *kept[5::2]]
        # Keep every snapshot just after the best iterate, since that is where SSS collapses.
        kept += [i for i in self._frames if 0 < i - self._best_iteration <= 8]
        return Recording(curves, dict(sorted(({i: self._frames[i] for i in kept} | always).items())), finished)

    def _score(self, x: Array, held: Array) -> int:
        found = int(np.count_nonzero(held[self._spikes]))
        error = math.sqrt(energy(x - self._truth) / self._truth_energy)
        self._scores.append((error, found, int(np.count_nonzero(held != 0)) - found))
        self._latest = held
        return found

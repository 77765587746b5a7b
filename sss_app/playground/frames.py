"""Snapshots of a solver's estimate, thinned to a size that is quick to send."""

from dataclasses import dataclass

import numpy as np

from sss_core.arrays import Array

_EVERY_ONE_UNTIL = 40
_FRAMES_IN_A_LONG_RUN = 150
_MOST_ENTRIES = 36_000


@dataclass(frozen=True)
class Frames:
    """Frame f is iteration `iterations[f]`, with the entries from `ends[f − 1]` up to `ends[f]`."""

    iterations: Array
    ends: Array
    positions: Array
    values: Array

    @property
    def nbytes(self) -> int:
        return sum(array.nbytes for array in vars(self).values())


class FrameRecorder:
    """Keeps each of the first iterations, where most happens, then ever fewer, and always the last."""

    def __init__(self, expected_iterations: int, visible: float = 0.0) -> None:
        """In a dense estimate, entries smaller than `visible` would only blur the axis, and are left out."""
        self._widest_gap = max(expected_iterations // _FRAMES_IN_A_LONG_RUN, 1) if expected_iterations else 25
        self._visible = visible
        self._frames: dict[int, tuple[Array, Array]] = {}
        self._count, self._next, self._latest = 0, 1, np.zeros(0)

    def add(self, x: Array) -> int:
        self._count += 1
        self._latest = x
        if self._count >= self._next:
            self._keep()
            self._next += min(1 + self._count // _EVERY_ONE_UNTIL, self._widest_gap)
        return self._count

    def finish(self) -> Frames:
        self._keep()
        kept = list(self._frames)
        while len(kept) > 8 and sum(len(self._frames[i][0]) for i in kept) > _MOST_ENTRIES:
            kept = [*kept[:4], *kept[5:-1:2], kept[-1]]
        positions, values = zip(*(self._frames[i] for i in kept), strict=True)
        ends = np.cumsum([len(frame) for frame in positions])
        return Frames(np.array(kept), ends, np.concatenate(positions), np.concatenate(values))

    def _keep(self) -> None:
        size = np.abs(self._latest)
        positions = np.flatnonzero(size > (self._visible if size.all() else 0))
        self._frames[self._count] = (positions.astype(np.uint16), self._latest[positions].astype(np.float32))

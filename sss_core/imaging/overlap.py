"""Handle a body that fills the field of view and wraps round, so that a coil sees two parts of it through two maps."""

import numpy as np

from ..linalg.arrays import Array
from ..signals.sensors import Sensor
from .coils import Coils
from .measuring import MeasuredImage
from .solve import Solve

_STEPS, _DAMPING = 12, 0.01


def merge_maps(maps: Array, second: Array, mask: Array, b: Array) -> Array:
    """Merge the two sets of maps into one.

    Both parts are found by least squares. Where they overlap, what the coils see of the two together becomes the map.
    """
    both = MeasuredImage(_TwoSets(Coils(maps, mask), Coils(second, mask)), b.astype(np.complex64), 0.0)
    main, other = Solve(both, steps=_STEPS)(np.zeros(both.shape, dtype=np.complex64), _DAMPING)
    seen = (maps * main + second * other) * np.exp(-1j * np.angle(main))
    return np.where(second.any(axis=0), seen / np.maximum(np.linalg.norm(seen, axis=0), 1e-20), maps)


class _TwoSets(Sensor):
    is_orthonormal, is_complex = False, True

    def __init__(self, first: Coils, second: Coils) -> None:
        self.shape, self._first, self._second = (2, *first.shape), first, second

    def forward(self, picture: Array) -> Array:
        return self._first.forward(picture[0]) + self._second.forward(picture[1])

    def adjoint(self, b: Array) -> Array:
        return np.stack([self._first.adjoint(b), self._second.adjoint(b)])

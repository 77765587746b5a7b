"""What `reconstruct` shows as it runs, and what it returns."""

from collections.abc import Callable
from dataclasses import dataclass

from ..linalg.arrays import Array
from ..printing import Brief


class Doubt(str):
    """A note that says why a picture may be wrong. `reconstruct` also gives it as a `UserWarning`."""


@dataclass(frozen=True)
class ImageStep:
    """One iteration. Its picture is made only when it is asked for."""

    make_image: Callable[[], Array]
    share_done: float | None = None  # of the iterations, up to 1; None if their number is not known in advance

    @property
    def image(self) -> Array:
        return self.make_image()


@dataclass(frozen=True, repr=False)
class Reconstruction(Brief):
    image: Array  # in the picture's own shape and units, and not clipped
    method: str
    iterations: int
    seconds: float
    complex_image: Array | None = None  # from k-space, where `image` is its magnitude
    notes: tuple[str, ...] = ()  # the scan's own notes, and then a warning if the picture does not explain the scan
    wide_image: Array | None = None  # for an object wider than the detector, the grid of which `image` is the middle

    @property
    def solution(self) -> Array:
        """All that was solved for, from which the measurements can be predicted."""
        return next(each for each in (self.complex_image, self.wide_image, self.image) if each is not None)

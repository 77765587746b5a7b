"""What `reconstruct` shows as it runs, and what it returns."""

from collections.abc import Callable
from dataclasses import dataclass

from ..linalg.arrays import Array
from ..printing import Brief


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

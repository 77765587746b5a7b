"""What `reconstruct` shows as it runs, and what it returns."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from ..linalg.arrays import Array
from ..printing import Brief

if TYPE_CHECKING:
    import plotly.graph_objects as go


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

    def plot(self, truth: ArrayLike | None = None) -> "go.Figure":
        """Draw the picture.

        A complex picture is drawn by its magnitudes, and a large one is reduced to 512 pixels a side.

        Parameters
        ----------
        truth : array_like, optional
            The true picture, to draw beside this one and a map of the errors.

        Returns
        -------
        plotly.graph_objects.Figure
            One panel, or three if `truth` is given.

        Raises
        ------
        ValueError
            If `truth` is not numbers of the answer's shape.

        Examples
        --------
        >>> import numpy as np
        >>> from sss_core.imaging import measure_image, reconstruct
        >>> square = np.pad(np.ones((16, 16)), 8)
        >>> result = reconstruct(measure_image(square), "tv")
        >>> len(result.plot(truth=square).data)
        3
        """
        from ..plotting.pictures import picture_figure

        return picture_figure(self.image, self.method, truth)

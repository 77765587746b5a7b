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
    """One iteration, as the `callback` of `reconstruct` receives it.

    Attributes
    ----------
    make_image : callable
        Makes this iteration's picture. Reading `image` calls it, so a step whose picture is not wanted costs little.
    share_done : float or None
        The share of the iterations that is done, up to 1. It is None if their number is not known in advance.

    Examples
    --------
    >>> import numpy as np
    >>> from sss_core.imaging import measure_image, reconstruct
    >>> measured = measure_image(np.pad(np.ones((16, 16)), 8))
    >>> result = reconstruct(measured, "tv", max_iterations=2, callback=lambda s: print(s.share_done, s.image.shape))
    0.5 (32, 32)
    1.0 (32, 32)
    """

    make_image: Callable[[], Array]
    share_done: float | None = None

    @property
    def image(self) -> Array:
        """The picture so far, in the shape and units of `Reconstruction.image`."""
        return self.make_image()


@dataclass(frozen=True, repr=False)
class Reconstruction(Brief):
    """A rebuilt picture, as `reconstruct` returns it.

    Attributes
    ----------
    image : ndarray
        The picture, in its own shape and units, and not clipped.
    method : str
        The method that was used.
    iterations : int
        The number of iterations that it made.
    seconds : float
        The time that they took.
    complex_image : ndarray or None
        For a scan from `from_kspace`, the complex picture, of which `image` is the magnitude.
    notes : tuple of str
        The scan's own notes, followed by a warning if the picture does not explain the scan.
    wide_image : ndarray or None
        For a CT scan of an object wider than the detector, the whole grid, of which `image` is the middle.

    Examples
    --------
    >>> import numpy as np
    >>> from sss_core.imaging import measure_image, reconstruct
    >>> result = reconstruct(measure_image(np.pad(np.ones((16, 16)), 8)), "tv")
    >>> result.image.shape, result.method, result.notes
    ((32, 32), 'tv', ())
    """

    image: Array
    method: str
    iterations: int
    seconds: float
    complex_image: Array | None = None
    notes: tuple[str, ...] = ()
    wide_image: Array | None = None

    @property
    def solution(self) -> Array:
        """All that was solved for: `complex_image` or `wide_image` if there is one, and otherwise `image`."""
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

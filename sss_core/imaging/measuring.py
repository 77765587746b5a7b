"""`measure_image`: check a picture, choose a sensor, and keep only what that records."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import checks
from ..linalg.arrays import Array
from ..linalg.inputs import as_finite_numbers
from ..printing import Brief
from ..signals.sensors import Mixing, Sensor
from .masks import MASKS, mirrored, spokes
from .projector import Projector
from .sensors import Fourier, Pixels

SENSORS = ("mixed", "pixels", *MASKS, "fourier")
_USUAL_SHARE = 0.3


@dataclass(frozen=True, repr=False)
class MeasuredImage(Brief):
    """What a sensor recorded, ready for `reconstruct`. It holds no copy of the picture.

    `measure_image`, `from_kspace`, `from_sinogram` and `from_pixels` make one.

    Attributes
    ----------
    sensor : Sensor
        The linear map from a picture to its measurements, with the methods ``forward`` and ``adjoint``.
    b : ndarray
        The measurements, as one vector.
    sigma : float
        The standard deviation of the noise on each, as given or as estimated from a real scan.
    notes : tuple of str
        Sentences on how real measurements were read, and on anything that looks wrong with them.

    Examples
    --------
    >>> import numpy as np
    >>> from sss_core.imaging import measure_image
    >>> measured = measure_image(np.ones((20, 20)), "pixels", share=0.25)
    >>> measured.shape, measured.b.shape, measured.mask.shape, measured.share
    ((20, 20), (100,), (20, 20), 0.25)
    """

    sensor: Sensor
    b: Array
    sigma: float
    notes: tuple[str, ...] = ()

    @property
    def shape(self) -> tuple[int, ...]:
        """The picture's shape. A CT scan may be solved on a wider grid, which is the sensor's shape."""
        return (self.sensor.picture_side,) * 2 if isinstance(self.sensor, Projector) else self.sensor.shape

    @property
    def mask(self) -> Array | None:
        """Booleans of shape (h, w), True at the pixels or frequencies that were measured. Other sensors have None."""
        return self.sensor.mask

    @property
    def share(self) -> float:
        """The share of `mask` that was measured or, with no mask, the measurements for each value of the picture."""
        if self.mask is not None:
            return float(self.mask.mean())
        return len(self.b) / int(np.prod(self.shape))

    @property
    def axis(self) -> float | None:
        """For a sinogram, the column on which the axis of rotation falls, counted from 0. Otherwise None."""
        return self.sensor.axis if isinstance(self.sensor, Projector) else None

    def zero_filled(self) -> Array:
        """Make the picture with zero for all that was not measured, which is the sensor's adjoint applied to `b`.

        Returns
        -------
        ndarray
            A picture of this `shape`. For simulated sensors and for pixels it is the least-squares picture of least
            energy. For real k-space it is complex, and for a sinogram it is the unfiltered back-projection.

        Examples
        --------
        >>> import numpy as np
        >>> from sss_core.imaging import from_pixels
        >>> from_pixels([[1, np.nan], [3, 4]]).zero_filled().tolist()
        [[1.0, 0.0], [3.0, 4.0]]
        """
        return self.cropped(self.sensor.adjoint(self.b))

    def cropped(self, grid: Array) -> Array:
        """Cut the picture out of the grid that was solved for.

        The two differ only for a CT scan of an object that is wider than the detector.

        Parameters
        ----------
        grid : ndarray
            An array of the sensor's shape, such as `Reconstruction.solution`.

        Returns
        -------
        ndarray
            Its middle, of this `shape`.

        Examples
        --------
        >>> import numpy as np
        >>> from sss_core.imaging import measure_image
        >>> measured = measure_image(np.ones((20, 20)))
        >>> measured.cropped(np.zeros(measured.sensor.shape)).shape
        (20, 20)
        """
        first = (self.sensor.shape[0] - self.shape[0]) // 2
        return grid[first:-first, first:-first] if first else grid

    def of_views(self, chosen: Array) -> "MeasuredImage":
        """Keep only some views of a scan from `from_sinogram`.

        Parameters
        ----------
        chosen : ndarray of int or bool
            The views to keep, as their positions or as a mask over all of them.

        Returns
        -------
        MeasuredImage
            The smaller scan. It keeps the axis and the noise level that were found from all the views.

        Examples
        --------
        >>> import numpy as np
        >>> from sss_core.imaging import from_sinogram
        >>> from sss_core.signals.samples import tooth
        >>> scan = tooth(side=32)
        >>> from_sinogram(scan.sinogram, scan.angles).of_views(np.arange(0, 180, 18)).b.shape
        (320,)
        """
        assert isinstance(self.sensor, Projector)
        sensor = self.sensor.at(chosen)
        return replace(self, sensor=sensor, b=self.sensor.table(self.b)[chosen][sensor.seen])


def measure_image(
    picture: ArrayLike,
    sensor: str = "mixed",
    share: float | None = None,
    seed: int = 0,
    *,
    sigma: float = 0.0,
    lines: int | None = None,
    mask: ArrayLike | None = None,
) -> MeasuredImage:
    """Simulate a sensor that takes only a share of the measurements that would fix a picture.

    Parameters
    ----------
    picture : array_like, shape (h, w) or (h, w, 3)
        Real values, on any scale.
    sensor : str, default "mixed"
        What is measured. All but the first two measure k-space, as MRI with one coil does.

        - "mixed": a single-pixel camera. It applies random signs and a DCT across pixels and channels, and keeps a
          random share of the result.
        - "pixels": random pixels, or those in `mask`.
        - "regular_lines": evenly spaced rows of k-space.
        - "random_lines", "random_points": rows or single samples. 30% of them are from the very centre of k-space, and
          the rest lie ever more thinly around it.
        - "radial_lines": the fewest lines through the centre that cover the share, or `lines` of them.
        - "centre": a central disc.
        - "fourier": the samples in `mask`, which it needs.
    share : float, optional
        The share to measure, above 0 and at most 1. The default is 0.3.
    seed : int, default 0
        Draws the sensor's random choices and the noise.
    sigma : float, default 0
        The standard deviation of the Gaussian noise on each measurement, in the picture's units. `reconstruct` is told
        it.
    lines : int, optional
        For "radial_lines", their number, in place of `share`.
    mask : array_like of bool, shape (h, w), optional
        For "fourier" or "pixels", True at what is measured, in place of `share`. In k-space the zero frequency is at (h
        // 2, w // 2).

    Returns
    -------
    MeasuredImage
        The measurements `b`, with the `mask` and the `share` that were really taken.

    Raises
    ------
    ValueError
        If the picture is complex, not finite or of another shape, an argument is out of its range or does not go with
        the sensor, or more than one of `share`, `lines` and `mask` is given.

    Notes
    -----
    The k-space of a real-valued picture is symmetric. So every mask over k-space is mirrored through the centre, and a
    share counts both halves.

    Examples
    --------
    >>> import numpy as np
    >>> from sss_core.imaging import measure_image
    >>> square = np.pad(np.ones((16, 16)), 8)
    >>> measured = measure_image(square, "regular_lines", share=0.25)
    >>> measured.mask.all(axis=1).nonzero()[0].tolist()
    [0, 4, 8, 12, 16, 20, 24, 28]
    """
    values = checked_picture(picture)
    checks.one_of("sensor", sensor, SENSORS)
    seed, sigma = checks.whole_number("seed", seed, 0), checks.non_negative_number("sigma", sigma)
    if sum(given is not None for given in (share, lines, mask)) > 1:
        raise ValueError("Give only one of share, lines and mask, since each says how much is measured.")
    if lines is not None and sensor != "radial_lines":
        raise ValueError(f"sensor {sensor!r} takes no lines; use 'radial_lines', or give a share.")
    if (mask is None and sensor == "fourier") or (mask is not None and sensor not in ("fourier", "pixels")):
        raise ValueError("A mask goes with sensor 'fourier', which needs one, or with 'pixels'.")
    share = _USUAL_SHARE if share is None else checks.positive_number("share", share)
    if share > 1:
        raise ValueError(f"share must be at most 1, not {share:g}; 30% is 0.3.")

    made = _sensor(sensor, values.shape, share, seed, lines, mask)
    b = made.forward(values)
    return MeasuredImage(made, b + sigma * np.random.default_rng([1, seed]).standard_normal(len(b)), sigma)


def _sensor(name: str, shape: tuple[int, ...], share: float, seed: int, lines: int | None, mask: Any) -> Sensor:
    sides, random = (shape[0], shape[1]), np.random.default_rng(seed)
    if name == "mixed":
        return Mixing(shape, max(round(share * np.prod(shape)), 1), seed)
    if mask is not None:
        taken = checked_mask(mask, sides)
        return Pixels(shape, taken) if name == "pixels" else Fourier(shape, taken | mirrored(taken))
    if name == "pixels":
        count = sides[0] * sides[1]
        return Pixels(shape, random.permutation(count).reshape(sides) < max(round(share * count), 1))
    if lines is not None:
        return Fourier(shape, spokes(sides, min(checks.whole_number("lines", lines, 1), 4 * max(sides))))
    return Fourier(shape, MASKS[name](sides, share, random))


def checked_picture(picture: Any) -> Array:
    values = as_finite_numbers("picture", picture)
    if np.iscomplexobj(values):
        raise ValueError("picture is complex; pass its magnitude, or its real and imaginary parts one at a time.")
    if values.size == 0 or not (values.ndim == 2 or (values.ndim == 3 and values.shape[2] == 3)):
        hint = " Leave out the alpha channel, which is the fourth." if values.shape[2:] == (4,) else ""
        raise ValueError(f"picture has shape {values.shape}; it must be (h, w) or (h, w, 3), and not empty.{hint}")
    return values


def checked_mask(mask: Any, sides: tuple[int, int]) -> Array:
    values = as_finite_numbers("mask", mask)
    if values.shape != sides:
        raise ValueError(f"mask has shape {values.shape} and the picture {sides}; they must match.")
    if not np.isin(values, (0, 1)).all():
        raise ValueError("mask must hold only True and False, or 1 and 0; turn a grey picture into black and white.")
    if not values.any():
        raise ValueError("mask is empty, so nothing would be measured; set at least one entry.")
    return values == 1

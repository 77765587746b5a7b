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
    """What a sensor recorded, with noise of standard deviation `sigma`. It holds no copy of the picture."""

    sensor: Sensor
    b: Array
    sigma: float
    notes: tuple[str, ...] = ()  # Plain sentences on how real measurements were read.

    @property
    def shape(self) -> tuple[int, ...]:
        """The picture's shape. A CT scan may be solved on a wider grid, which is the sensor's shape."""
        return (self.sensor.picture_side,) * 2 if isinstance(self.sensor, Projector) else self.sensor.shape

    @property
    def mask(self) -> Array | None:
        return self.sensor.mask

    @property
    def share(self) -> float:
        if self.mask is not None:
            return float(self.mask.mean())
        return len(self.b) / int(np.prod(self.shape))

    @property
    def axis(self) -> float | None:
        """For a sinogram, the column on which the axis of rotation falls, counted from 0. Otherwise None."""
        return self.sensor.axis if isinstance(self.sensor, Projector) else None

    def zero_filled(self) -> Array:
        """The picture with zero for all that was not measured, which for orthonormal rows is least squares."""
        return self.cropped(self.sensor.adjoint(self.b))

    def cropped(self, grid: Array) -> Array:
        """Return the part of the sensor's grid that is the picture."""
        first = (self.sensor.shape[0] - self.shape[0]) // 2
        return grid[first:-first, first:-first] if first else grid

    def of_views(self, chosen: Array) -> "MeasuredImage":
        """For a sinogram, return the scan with only the chosen views."""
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
    """Take a share of the measurements that would fix a picture.

    Parameters
    ----------
    picture : of shape (h, w) or (h, w, 3), on any scale.
    sensor : "mixed" (a single-pixel camera), "pixels", or a mask over k-space: "regular_lines", "random_lines",
        "random_points", "radial_lines", "centre", or "fourier" with a `mask` of your own.
    share : above 0 and at most 1; by default 0.3.
    sigma : the standard deviation of the noise on each measurement, in the picture's units.
    lines : for "radial_lines", their number, in place of `share`.
    mask : for "fourier" or "pixels", booleans of shape (h, w), in place of `share`. Over k-space its centre is the
        zero frequency, and it is made symmetric.

    Raises
    ------
    ValueError : with a message that names the argument at fault and says how to fix it.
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

"""`held_back_error`: a score that needs no original."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from .. import checks
from ..linalg.arrays import Array, energy
from ..signals.sensors import Sensor
from . import baselines
from .coils import Coils
from .kspace import calibrated, calibration_region
from .measuring import MeasuredImage
from .projector import Projector
from .reconstruction import PICTURE_METHODS, WAVELET_METHODS, rebuild
from .sensors import Pixels, Rows

_HELD_BACK = 0.1
# Each baseline's picture, from which measurements are predicted. It is complex for coils, and the whole grid for views.
_BASELINES: dict[str, Callable[[MeasuredImage], Array]] = {
    "zero_filled": lambda measured: measured.sensor.adjoint(measured.b),
    "sense": baselines.complex_sense,
    "filtered_back_projection": baselines.back_projected_on_grid,
    "interpolated": baselines.interpolated,
}


def held_back_error(measured: MeasuredImage, method: str | None = None, seed: int = 0) -> float:
    """Score a method without a true picture, by how well it predicts measurements that it did not see.

    The picture is rebuilt without a tenth of the measurements. They are whole views of a sinogram, whole pixels, or
    samples of k-space in all of their coils. The centre of real k-space, which gives the coils' maps, is never held
    back.

    Parameters
    ----------
    measured : MeasuredImage
        The measurements, real or simulated.
    method : str, optional
        A method of `reconstruct`, with the same default. Or one of the functions in `sss_core.imaging.baselines`, by
        name: "zero_filled", "sense", "filtered_back_projection" or "interpolated".
    seed : int, default 0
        Picks the measurements to hold back. With one seed, every method has the same ones held back.

    Returns
    -------
    float
        The relative error on the held-back measurements. It includes their noise, so it compares methods, and is not a
        distance from the truth.

    Raises
    ------
    ValueError
        If the method is unknown or does not suit the sensor, or there are too few measurements to hold any back.

    Examples
    --------
    >>> from sss_core.imaging import from_sinogram, held_back_error
    >>> from sss_core.signals.samples import tooth
    >>> scan = tooth(side=64)
    >>> measured = from_sinogram(scan.sinogram[::9], scan.angles[::9])
    >>> held_back_error(measured, "tv") < held_back_error(measured, "filtered_back_projection")
    True
    """
    if not isinstance(measured, MeasuredImage):
        raise ValueError(f"held_back_error takes a MeasuredImage, not {type(measured).__name__}.")
    if method is not None:
        checks.one_of("method", method, (*PICTURE_METHODS, *WAVELET_METHODS, *_BASELINES))
    kept, held = split(measured, seed)
    if method in _BASELINES:
        return error_on(held, _BASELINES[method](kept))
    return error_on(held, rebuild(kept, method).solution)


def error_on(held: MeasuredImage, picture: Array) -> float:
    return (energy(held.sensor.forward(picture) - held.b) / max(energy(held.b), 1e-300)) ** 0.5


def split(measured: MeasuredImage, seed: int = 0) -> tuple[MeasuredImage, MeasuredImage]:
    """Split the measurements into those that a method may see and those that are held back.

    What is held back is whole views, whole pixels, or a sample in all of its coils.
    """
    sensor, random = measured.sensor, np.random.default_rng([2, checks.whole_number("seed", seed, 0)])

    def drawn(candidates: Array) -> Array:
        places, held = np.flatnonzero(candidates), np.zeros(candidates.shape, dtype=bool)
        if len(places) < 2:
            raise ValueError("There are too few measurements to hold any back; measure more.")
        held.flat[random.choice(places, max(round(_HELD_BACK * len(places)), 1), replace=False)] = True
        return held

    def part(part_sensor: Sensor, b: Array) -> MeasuredImage:
        return replace(measured, sensor=part_sensor, b=b.ravel())

    if isinstance(sensor, Coils):
        kspace = np.zeros(sensor.maps.shape, dtype=complex)
        kspace[:, sensor.mask] = measured.b.reshape(len(kspace), -1)
        outer = sensor.mask.copy()
        outer[calibration_region(outer)] = False  # Never hold back the centre, from which the maps are estimated.
        held = drawn(outer)
        kept = calibrated(kspace * ~held)
        assert isinstance(kept.sensor, Coils)
        return kept, part(Coils(kept.sensor.maps, held), kspace[:, held])
    if isinstance(sensor, Projector):
        held = drawn(np.ones(len(sensor.angles)))
        parts = [measured.of_views(at) for at in (~held, held)]
    elif isinstance(sensor, Pixels):
        picture, held = measured.zero_filled(), drawn(sensor.mask)
        parts = [part(Pixels(sensor.shape, at), picture[at]) for at in (sensor.mask & ~held, held)]
    else:
        held = drawn(np.ones(len(measured.b)))
        parts = [part(Rows(sensor, at), measured.b[at]) for at in (~held, held)]
    return parts[0], parts[1]

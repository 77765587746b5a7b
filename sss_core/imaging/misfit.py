"""Whether a picture explains real measurements. If it does not, the scan was probably misread."""

import numpy as np

from ..linalg.arrays import Array, energy
from .coils import Coils
from .measuring import MeasuredImage
from .projector import Projector
from .results import Doubt

LIMIT = 0.03  # The largest share of the measurements that may be unexplained.
# The largest share of the picture's energy in which the coils may see two things at once. Two coils tell things apart
# poorly, and so seem to see two more often.
_MOST_OVERLAP, _MOST_OVERLAP_OF_TWO_COILS = 0.5, 0.7
_CAUSES_FOR_VIEWS = (
    "The likely causes are angles that do not belong to these views or are in another order, swapped rows and columns, "
    "a wrong axis of rotation, readings that are not attenuation, dead readings that are not marked as NaN, a fan "
    "beam, or an object that moved."
)
_CAUSES_FOR_COILS = (
    "The likely causes are slices, echoes or frames that were taken for coils, gaps that hold something other than 0 "
    "or NaN, a scan that is not Cartesian, too small a centre for the coils' maps, or a body that moved."
)


def alarm(measured: MeasuredImage, picture: Array) -> Doubt | None:
    """Return a warning if the picture, on the sensor's whole grid, leaves too much of a real scan unexplained."""
    if not isinstance(measured.sensor, Projector | Coils) or (share := unexplained(measured, picture)) <= LIMIT:
        return None
    causes = _CAUSES_FOR_VIEWS if isinstance(measured.sensor, Projector) else _CAUSES_FOR_COILS
    return Doubt(
        f"The picture does not explain the scan, so do not trust it: beyond the noise, it misses the measurements by "
        f"{share:.0%}. {causes}"
    )


def between_coils(blurred: Array, second: Array) -> tuple[Doubt, ...]:
    """Return a warning if the coils need a `second` set of maps for most of their `blurred` pictures.

    Maps that merge both sets can explain almost any data, so the misfit does not show this.
    """
    share = energy(blurred[:, second.any(axis=0)]) / energy(blurred)
    if share <= (_MOST_OVERLAP if len(blurred) > 2 else _MOST_OVERLAP_OF_TWO_COILS):
        return ()
    doubt = Doubt(
        f"One picture does not explain the scan, so do not trust it: in {share:.0%} of it, the coils see different "
        "things. The likely causes are slices, echoes or frames that were taken for coils, or a body much wider than "
        "the field of view. If the array holds slices, choose one."
    )
    return (doubt,)


def unexplained(measured: MeasuredImage, picture: Array) -> float:
    """Return ‖Ax − b‖ ÷ ‖b‖, without the part that is noise."""
    sensor, peak = measured.sensor, float(np.abs(measured.b).max()) or 1.0
    b = measured.b / peak
    residual = sensor.forward((picture / peak).astype(np.complex64 if sensor.is_complex else np.float32)) - b
    noise = len(b) * (measured.sigma / peak) ** 2
    if isinstance(sensor, Projector):
        # Noise, whatever its level there, cancels in the products of neighbouring columns and of neighbouring views.
        table = sensor.table(residual)
        excess = float(max(np.vdot(table[:, 1:], table[:, :-1]), np.vdot(table[1:], table[:-1]))) - noise
    else:
        excess = energy(residual) - 2 * noise
    return (max(excess, 0) / max(energy(b), 1e-300)) ** 0.5

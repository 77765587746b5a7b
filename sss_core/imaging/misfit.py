"""Whether a picture explains real measurements. If it does not, the scan was probably misread."""

import numpy as np

from ..linalg.arrays import Array, energy
from .coils import Coils
from .measuring import MeasuredImage
from .projector import Projector
from .results import Doubt

# The largest unexplained shares that raise no alarm.
_LIMIT_FOR_VIEWS, _LIMIT_FOR_COILS = 0.03, 0.1
_CAUSES_FOR_VIEWS = (
    "The likely causes are angles that do not belong to these views or are in another order, a wrong axis of rotation, "
    "readings that are not attenuation, dead readings that are not marked as NaN, a fan beam, or an object that moved."
)
_CAUSES_FOR_COILS = (
    "The likely causes are slices, echoes or frames that were taken for coils, gaps that hold something other than 0 "
    "or NaN, a scan that is not Cartesian, too small a centre for the coils' maps, or a body that moved."
)


def alarm(measured: MeasuredImage, picture: Array) -> Doubt | None:
    """Return a warning if the picture, on the sensor's whole grid, leaves too much of a real scan unexplained."""
    if isinstance(measured.sensor, Projector):
        limit, causes = _LIMIT_FOR_VIEWS, _CAUSES_FOR_VIEWS
    elif isinstance(measured.sensor, Coils):
        limit, causes = _LIMIT_FOR_COILS, _CAUSES_FOR_COILS
    else:
        return None
    if (share := unexplained(measured, picture)) <= limit:
        return None
    return Doubt(
        f"The picture does not explain the scan, so do not trust it: beyond the noise, it misses the measurements by "
        f"{share:.0%}. {causes}"
    )


def unexplained(measured: MeasuredImage, picture: Array) -> float:
    """Return ‖Ax − b‖ ÷ ‖b‖, without the part that is noise."""
    sensor, peak = measured.sensor, float(np.abs(measured.b).max()) or 1.0
    b = measured.b / peak
    residual = sensor.forward((picture / peak).astype(np.complex64 if sensor.is_complex else np.float32)) - b
    noise = len(b) * (measured.sigma / peak) ** 2
    if isinstance(sensor, Projector):
        # Noise differs from one column to the next, whatever its level there, so it cancels in these products.
        table = sensor.table(residual)
        excess = float(np.vdot(table[:, 1:], table[:, :-1])) - noise
    else:
        excess = energy(residual) - 2 * noise
    return (max(excess, 0) / max(energy(b), 1e-300)) ** 0.5

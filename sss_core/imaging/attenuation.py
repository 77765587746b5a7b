"""Check that a sinogram holds attenuation. The misfit cannot, since some object explains each of these mistakes."""

import numpy as np

from . import noise
from .measuring import MeasuredImage
from .projector import Projector
from .results import Doubt

_CURE = "Give the attenuation, which is −log((counts − dark) ÷ (white − dark))."
_LEVEL = 0.03  # Air's readings vary by less than this share of all the readings' range.
_NEAR_ZERO = 0.05  # of the deepest shadow


def doubts(measured: MeasuredImage) -> tuple[Doubt, ...]:
    """Return a warning if the readings may not be attenuation. Raise ValueError if they plainly are not."""
    assert isinstance(measured.sensor, Projector)
    views = measured.sensor.views(measured.b)[:, measured.sensor.seen.any(axis=0)]
    edges, (lowest, highest) = np.quantile(views[:, [0, -1]], 0.25), np.quantile(views, [0.02, 0.9])
    profile, outer, spread = np.median(views, axis=0), max(views.shape[1] // 20, 3), 5 * noise.roughness(views)
    level_ends = [
        end.mean() for end in (profile[:outer], profile[-outer:]) if np.ptp(end) < _LEVEL * (highest - lowest)
    ]
    # The beam is strongest at the detector's ends, as a wide pipe's shadow is. But it is level there, in the air.
    if lowest >= 0 and edges - lowest > max(0.75 * (highest - lowest), spread):
        if level_ends:
            raise ValueError(f"views is brightest at its edges, so it looks like the beam that came through. {_CURE}")
        reason = (
            "The readings are highest at the detector's ends, which is right for a wide pipe. If they are instead the "
            "beam that came through, the picture is wrong."
        )
    elif -lowest > spread and highest < -_NEAR_ZERO * lowest + spread / 2 and profile.mean() < 0:
        reason = "The shadows are all negative, so the picture is too. A minus sign may be missing."
    elif len(level_ends) == 2 and all(_NEAR_ZERO * views.max() < end < highest / 2 for end in level_ends):
        reason = (
            f"The detector's ends are level, as in air, but they read {np.mean(level_ends):.3g} and not 0. If that is "
            "air, the white field does not match the scan, and the picture is too bright towards its rim."
        )
    else:
        return ()
    return (Doubt(f"{reason} {_CURE}"),)

"""Settings that each teach one thing. The tests check that each run shows its lesson."""

from typing import NamedTuple

from .settings import Settings


class Preset(NamedTuple):
    title: str
    lesson: str
    plot: str  # The plot that shows the lesson, which is enlarged on stage.
    settings: Settings


PRESETS = (
    Preset(
        "Paper's setting",
        "20 spikes among 1,000 entries, from 600 measurements. SSS is not told how many to look for.",
        "signal",
        Settings(),
    ),
    Preset(
        "Saw-tooth",
        "The cost falls in a saw-tooth, because Select overshoots: its count swings up, then down.",
        "zoom",
        Settings(k=15, m=500),
    ),
    Preset(
        "Noise",
        "With noise, nothing can be exact. SSS stops once its residual has fallen to the noise level.",
        "residual",
        Settings(sigma=1.0),
    ),
    Preset(
        "Wrong k",
        "CoSaMP is told to find 10 of the 20 spikes. The others need no k.",
        "rho",
        Settings(cosamp_k=10),
    ),
    Preset(
        "Too few measurements",
        "50 measurements are too few for any of these methods to place 20 spikes among 1,000 entries.",
        "signal",
        Settings(m=50),
    ),
    Preset(
        "Small spikes",
        "With spikes of all sizes, SSS usually loses the smallest. Our refit's extra Solve adds them.",
        "signal",
        Settings(k=40, amplitudes="gaussian"),
    ),
    Preset(
        "Beyond ℓ1",
        "250 spikes from 500 measurements: past the limit of ℓ1, yet the adaptive solver is exact.",
        "signal",
        Settings(k=250, m=500, amplitudes="gaussian", bp=True),
    ),
    Preset(
        "Aliasing",
        "Regular samples give columns exact twins, so every method fails.",
        "signal",
        Settings(m=300, matrix="regular"),
    ),
)


def position_of(settings: Settings) -> int | None:
    if settings.slide != "off":
        return None
    return next((i for i, preset in enumerate(PRESETS) if preset.settings == settings.without_display_options), None)

"""The lessons whose pictures can be slides, by their `step` in a link."""

from ..ui.stills import LessonStill
from . import equations, photograph, sss_steps, why_random

STILLS: dict[str, LessonStill] = {
    "photograph": photograph.STILL,
    "equations": equations.STILL,
    "random": why_random.STILL,
    "sss": sss_steps.STILL,
}

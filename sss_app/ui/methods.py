"""The app's table of methods, which adds their switches and their pace to the library's names and colours."""

from collections import ChainMap
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from sss_core.plotting import looks

from .wording import ADAPTIVE_CREDIT


@dataclass(frozen=True)
class MethodRow(looks.Look):
    """A method of `solve` in the playground. Its key there names its lane, and its switch in a link."""

    short: str  # Its name within a sentence.
    switch: str = ""  # The label of its switch. A method without one always runs.
    help: str = ""
    is_on: bool = False  # Whether its switch starts on.
    pace: Literal["quick", "usual", "slow"] = "usual"  # Quick ones are solved first, and slow ones cost more.


def _row(name: str, *more: Any, **options: Any) -> MethodRow:
    look = looks.LOOKS[name]
    return MethodRow(look.label, look.colour, look.symbol, *more, **options)


# In the order of their lanes. Saved links depend on the keys and on `is_on`.
METHOD_ROWS = {
    "sss": _row("sss", "SSS"),
    "cosamp": _row("cosamp", "CoSaMP", pace="quick"),
    "adaptive": _row("adaptive", "adaptive", "Adaptive solver", ADAPTIVE_CREDIT, True, "quick"),
    "omp": _row(
        "omp",
        "OMP",
        "Score OMP",
        "Orthogonal matching pursuit, told the true K, in a lane of its own.",
    ),
    "bp": _row(
        "bp",
        "ℓ1",
        "Score ℓ1",
        "Basis pursuit: the smallest ‖x‖₁ that fits b, told σ, in a lane of its own.",
        pace="slow",
    ),
    "fista": _row(
        "fista",
        "FISTA",
        "Score FISTA",
        "ℓ1 by soft thresholding (Beck and Teboulle), told σ, in a lane of its own.",
        pace="slow",
    ),
}

LOOKS: Mapping[str, looks.Look] = ChainMap[str, Any](METHOD_ROWS, looks.LOOKS)

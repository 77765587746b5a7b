"""The playground's settings. One table gives each its name in a link, its default and its range."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, make_dataclass, replace
from functools import partial
from typing import Any

from sss_core.limits import APP_LIMITS
from sss_core.problems import AMPLITUDES, MATRICES
from sss_core.solvers.sss import Schedule

from ..ui.methods import METHOD_ROWS
from ..views.parsing import values_of

LARGEST_N = APP_LIMITS.dense_rows
SLIDE_NAME = re.compile(r"[a-z0-9_-]{1,60}")
_LEAST_SIGMA = 1e-30
_SWITCH_WORDS = {"1": True, "true": True, "on": True, "0": False, "false": False, "off": False}


def _within(default: float, least: float, most: float) -> Any:
    return field(default=default, metadata={"range": (least, most)})


def _among(choices: tuple[str, ...]) -> Any:
    return field(default=choices[0], metadata={"choices": choices})


_MethodSwitches: Any = make_dataclass(
    "_MethodSwitches",
    [(name, bool, row.is_on) for name, row in METHOD_ROWS.items() if row.switch],
    frozen=True,
    kw_only=True,
)


@dataclass(frozen=True)
class Settings(_MethodSwitches):
    """Saved links depend on these names and defaults, so neither may change."""

    n: int = _within(1000, 50, LARGEST_N)
    k: int = _within(20, 1, LARGEST_N)
    m: int = _within(600, 1, LARGEST_N)
    sigma: float = _within(0.0, 0.0, 10.0)
    eta_start: float = _within(1.0, 1e-3, 1e4)
    eta_end: float = _within(3e6, 1.0, 1e9)
    epsilon: float = _within(0.01, 1e-3, 1.0)
    cosamp_k: int = _within(0, 0, LARGEST_N)  # With 0, CoSaMP is told the true K.
    seed: int = _within(0, 0, 2**31 - 1)
    matrix: str = _among(MATRICES)
    amplitudes: str = _among(AMPLITUDES)
    noise_stop: bool = True
    refit: bool = True
    stage: bool = False
    loop: bool = False
    scan: str = _among(("off", "m", "k", "sigma", "cosamp_k"))  # The slider that is swept, if any.
    slide: str = "off"  # Otherwise a slide of the talk, by name or number.
    uniform: bool = False

    @property
    def without_display_options(self) -> "Settings":
        """These settings without the ones that change only how the run is shown."""
        return replace(self, stage=False, loop=False, scan="off", slide="off")

    @property
    def has_sweep(self) -> bool:
        return self.scan != "off"

    @property
    def schedule(self) -> Schedule:
        return Schedule(self.eta_start, self.eta_end, self.epsilon)

    @property
    def k_for_cosamp(self) -> int:
        return min(self.cosamp_k or self.k, self.m)

    @property
    def runnable(self) -> "Settings":
        """These settings, with any value that cannot be run changed to the nearest that can."""
        return self.resolved()[0]

    def resolved(self) -> tuple["Settings", list[str]]:
        """Return settings that can be run, and a sentence for each value that had to be changed."""
        changes: dict[str, Any] = {}
        notices = []
        for name in ("k", "m"):
            if (value := getattr(self, name)) > self.n:
                changes[name] = self.n
                notices.append(f"{name.upper()} = {value} is above N, so {name.upper()} = {self.n} is used.")
        if 0 < self.sigma < _LEAST_SIGMA:
            changes["sigma"] = 0.0
            notices.append(f"σ = {self.sigma:g} is far below rounding error, so σ = 0 is used.")
        if self.eta_end <= self.eta_start:
            changes["eta_end"] = 10 * self.eta_start
            notices.append(f"η must end above its start, so it ends at {changes['eta_end']:g}.")
        usable = replace(self, **changes)
        if (usable.cosamp_k or usable.k) > usable.m:
            notices.append(f"CoSaMP cannot fit more entries than M, so it is told k = {usable.m}.")
        if usable.schedule.iterations > APP_LIMITS.iterations:
            needed = math.expm1(math.log(usable.eta_end / usable.eta_start) / APP_LIMITS.iterations)
            usable = replace(usable, epsilon=math.ceil(needed * 1e5) / 1e5)
            notices.append(f"The limit is {APP_LIMITS.iterations:,} iterations, so ε = {usable.epsilon:g} is used.")
        return usable, notices

    def to_query(self) -> dict[str, str]:
        """Return the link parameters of the settings that differ from their defaults."""
        changed = {f.name: value for f in fields(self) if (value := getattr(self, f.name)) != f.default}
        return {name: _as_text(value) for name, value in changed.items()}

    def to_link(self) -> dict[str, str]:
        """Return `to_query` with the seed added, because an address with no parameters keeps the visitor's settings."""
        return {"seed": str(self.seed)} | self.to_query()


_FIELDS = {f.name: f for f in fields(Settings)}
PARAMETERS = tuple(_FIELDS)


def bounds(name: str) -> tuple[Any, Any]:
    return _FIELDS[name].metadata["range"]


def from_query(query: Mapping[str, str]) -> tuple[Settings, list[str]]:
    """Return the settings in a link, and a sentence for each bad value. The sentences never quote the link."""
    values, notices = {}, []
    for name, spec in _FIELDS.items():
        if name in query:
            try:
                values[name] = _parse(name, query[name])
            except ValueError as error:
                notices.append(f"In this link, `{name}` must be {error}, so {_as_text(spec.default)} is used.")
    return Settings(**values), notices


def parsed(query: Mapping[str, str]) -> Settings:
    """Return the settings in a link. A bad value raises a ValueError, where `from_query` would use the default."""
    return Settings(**values_of({name: (f.default, partial(_parse, name)) for name, f in _FIELDS.items()}, query))


def _parse(name: str, text: str) -> Any:
    spec, text = _FIELDS[name], text.strip().lower()
    if name == "slide":
        if not SLIDE_NAME.fullmatch(text):
            raise ValueError("a slide's name or number")
        return text
    if "range" not in spec.metadata:
        words: dict[str, Any] = {choice: choice for choice in spec.metadata.get("choices", ())} or _SWITCH_WORDS
        if text not in words:
            raise ValueError("0 or 1" if words is _SWITCH_WORDS else "one of " + ", ".join(words))
        return words[text]
    least, most = bounds(name)
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not least <= number <= most or (spec.type is int and number != int(number)):
        kind = "a whole number" if spec.type is int else "a number"
        raise ValueError(f"{kind} from {_as_text(least)} to {_as_text(most)}")
    return int(number) if spec.type is int else number


def _as_text(value: object) -> str:
    return str(int(value)) if isinstance(value, bool) else str(value).removesuffix(".0")

"""Which talk is given: ours, or the speaker's own."""

import os
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from . import script
from .links import RunShown
from .script import Slide

# Only the command line sets it, so no visitor can have a file read.
VARIABLE = "SSS_TALK"


@dataclass(frozen=True)
class Talk:
    slides: list[Slide]
    spares: list[Slide]  # outside the clicker's order, for questions and for saved links
    remarks: list[str]

    def find(self, name: str) -> Slide | None:
        """By its name, or its number."""
        numbered = {str(number): slide for number, slide in enumerate(self.slides, 1)}
        return (numbered | {slide.name: slide for slide in (*self.spares, *self.slides)}).get(name)

    def after(self, slide: Slide) -> Slide | None:
        return next(
            (second for first, second in zip(self.slides, self.slides[1:], strict=False) if first is slide), None
        )

    def outline(self) -> dict[str, Any]:
        """What the clicker and the speaker's window need."""
        return {"slides": list(map(_entry, self.slides)), "spares": list(map(_entry, self.spares))}


def _entry(slide: Slide) -> dict[str, Any]:
    plays = isinstance(slide.shown, RunShown) and slide.shown.plays
    return {"name": slide.name, "headline": slide.headline, "notes": slide.notes, "plays": plays}


@cache
def ours() -> Talk:
    slides, spares = (script.read(Path(__file__).with_name(name), {}).slides for name in ("talk.md", "spares.md"))
    return Talk(slides, spares, [])


def our_pictures() -> dict[str, Slide]:
    """By name. Links to them keep working under any talk."""
    return {slide.name: slide for slide in (*ours().slides, *ours().spares) if slide.shown}


def from_file(file: Path) -> Talk:
    own = script.read(file, our_pictures())
    return Talk(own.slides, [], own.remarks)


def current() -> Talk:
    """The speaker's file is read again whenever it has been saved."""
    if not (name := os.environ.get(VARIABLE)):
        return ours()
    file = Path(name)
    return _as_saved(file, (file.stat().st_mtime_ns, file.stat().st_size) if file.is_file() else None)


@lru_cache(maxsize=1)
def _as_saved(file: Path, _version: object) -> Talk:
    return from_file(file)

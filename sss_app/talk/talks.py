"""Which talk is given: ours, or the speaker's own."""

import os
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from . import script
from .links import RunShown
from .slides import Slide

# This variable names the speaker's file. Only the command line sets it, so no visitor can have a file read.
VARIABLE = "SSS_TALK"
_last_read: dict[str, "Talk"] = {}


@dataclass(frozen=True)
class Talk:
    slides: list[Slide]
    spares: list[Slide]  # The clicker skips these. They are for questions and for saved links.
    remarks: list[str]
    versions: dict[Path, object] = field(default_factory=dict)  # The time and size of each file when it was read.

    def find(self, name: str) -> Slide | None:
        """Return the slide with this name or number."""
        numbered = {str(number): slide for number, slide in enumerate(self.slides, 1)}
        return (numbered | {slide.name: slide for slide in (*self.spares, *self.slides)}).get(name)

    def after(self, slide: Slide) -> Slide | None:
        return next(
            (second for first, second in zip(self.slides, self.slides[1:], strict=False) if first is slide), None
        )

    def outline(self) -> dict[str, Any]:
        """Return what the clicker and the speaker's window need to know of every slide."""
        return {"slides": list(map(_entry, self.slides)), "spares": list(map(_entry, self.spares))}


def _entry(slide: Slide) -> dict[str, Any]:
    plays = isinstance(slide.shown, RunShown) and slide.shown.plays
    return {"name": slide.name, "headline": slide.headline, "notes": slide.notes, "plays": plays}


@cache
def ours() -> Talk:
    main, spares = (script.read(Path(__file__).with_name(name), {}) for name in ("talk.md", "spares.md"))
    return Talk(main.slides, spares.slides, main.remarks + spares.remarks)


def our_pictures() -> dict[str, Slide]:
    """Return our slides that show a view, by name. Links to them keep working under any talk."""
    return {slide.name: slide for slide in (*ours().slides, *ours().spares) if slide.shown}


def from_file(file: Path) -> Talk:
    own = script.read(file, our_pictures())
    return Talk(own.slides, [], own.remarks, {each: _version(each) for each in (file, *own.pictures)})


def current() -> Talk:
    """Return the talk to give. The speaker's own is read again whenever it or one of its pictures has been saved."""
    if not (name := os.environ.get(VARIABLE)):
        return ours()
    talk = _last_read.get(name)
    if talk is None or any(_version(file) != version for file, version in talk.versions.items()):
        talk = _last_read[name] = from_file(Path(name))
    return talk


def _version(file: Path) -> tuple[int, int] | None:
    return (file.stat().st_mtime_ns, file.stat().st_size) if file.is_file() else None

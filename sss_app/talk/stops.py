"""The talk's stops, in order. Each is a setting of the playground's stage."""

import re
from typing import NamedTuple

from ..playground import orders
from ..playground.presets import PRESETS
from ..playground.settings import SLIDE_NAMES, Settings


class Stop(NamedTuple):
    name: str  # in a link to the exported talk
    settings: Settings


STOPS = (
    *(Stop(re.sub(r"\W+", "_", p.title.lower().replace("ℓ", "l").replace("'", "")), p.settings) for p in PRESETS),
    Stop("breaking_point", Settings(scan="m")),
    *(Stop(name, Settings(slide=name)) for name in SLIDE_NAMES),
)


def position_in_talk(settings: Settings) -> int | None:
    """A scan of any run counts as the talk's, so that opening one of its steps does not lose the speaker's place."""
    if settings.slide != "off" or settings.is_scanning:
        name = settings.slide if settings.slide != "off" else "breaking_point"
        return [stop.name for stop in STOPS].index(name)
    return next((i for i, stop in enumerate(STOPS) if stop.settings == settings.solved), None)


def apply(settings: Settings, order: str) -> Settings:
    """The playground's orders, and the clicker's two."""
    if order not in ("next", "previous"):
        return orders.apply(settings, order)
    # An unattended loop keeps to the presets.
    position, count = position_in_talk(settings), len(PRESETS if settings.loop else STOPS)
    position = 0 if position is None else (position + (1 if order == "next" else -1)) % count
    return orders.moved_to(settings, STOPS[position].settings)

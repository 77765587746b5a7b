"""What the buttons and the player's keys ask for."""

from dataclasses import replace

from ..talk.stops import STOPS, position_in_talk
from .presets import PRESETS
from .settings import Settings, from_query


def apply(settings: Settings, command: str) -> Settings:
    """A command that means nothing changes nothing."""
    # An unattended loop keeps to the presets.
    position, count = position_in_talk(settings), len(PRESETS if settings.loop else STOPS)
    match command.split():
        case ["preset", number] if number.isdecimal() and 1 <= int(number) <= len(PRESETS):
            return _at_stop(settings, int(number) - 1)
        case ["next" | "previous" as way]:
            return _at_stop(settings, 0 if position is None else (position + (1 if way == "next" else -1)) % count)
        case ["present"]:
            return replace(settings, stage=True)
        case ["leave"]:
            return replace(settings, stage=False, loop=False, slide="off")
        case ["loop"]:
            return replace(settings, loop=not settings.loop)
        case ["scan", name]:
            return _with_text(replace(settings, slide="off"), "scan", name)
        case ["open", value] if settings.is_scanning:
            return _with_text(settings, settings.scan, value)
    return settings


def _at_stop(settings: Settings, position: int) -> Settings:
    return replace(STOPS[position].settings, stage=settings.stage, loop=settings.loop)


def _with_text(settings: Settings, name: str, text: str) -> Settings:
    changed, faults = from_query(settings.to_query() | {name: text})
    return settings if faults else changed

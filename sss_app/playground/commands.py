"""The commands that the buttons and the player's keys send, such as "preset 3", and how each changes the settings."""

from dataclasses import replace

from .presets import PRESETS, position_of
from .settings import Settings, from_query


def apply(settings: Settings, command: str) -> Settings:
    """Return the settings after this command. An unknown command changes nothing."""
    match command.split():
        case ["preset", number] if number.isdecimal() and 1 <= int(number) <= len(PRESETS):
            return moved_to(settings, PRESETS[int(number) - 1].settings)
        case ["present"]:
            # Start the talk, unless the visitor has changed the settings and so has a run of their own to show.
            return replace(settings, stage=True, slide="1" if settings == Settings() else settings.slide)
        case ["slide", name]:
            return _with_text(settings, "slide", name)
        case ["next", "preset"]:
            position = position_of(settings)
            return moved_to(settings, PRESETS[0 if position is None else (position + 1) % len(PRESETS)].settings)
        case ["leave"]:
            return replace(settings, stage=False, loop=False, slide="off")
        case ["loop"]:
            return replace(settings, loop=not settings.loop, slide="off")
        case ["scan", name]:
            return _with_text(replace(settings, slide="off"), "scan", name)
        case ["open", value] if settings.has_sweep:
            return _with_text(replace(settings, slide="off"), settings.scan, value)
    return settings


def keeps_the_question(command: str) -> bool:
    """Whether a student is still at their exercise after this command. A sweep explores its run, and the rest leave."""
    return command.startswith(("scan ", "open "))


def moved_to(settings: Settings, other: Settings) -> Settings:
    """Return the `other` settings, on or off the stage as `settings` are."""
    return replace(other, stage=settings.stage, loop=settings.loop)


def _with_text(settings: Settings, name: str, text: str) -> Settings:
    changed, faults = from_query(settings.to_query() | {name: text})
    return settings if faults else changed

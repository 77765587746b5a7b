"""The lesson on SSS: which of its views is shown, and its picture for a slide."""

from ..ui.stills import LessonStill
from ..ui.widgets import choice
from ..views.parsing import Controls, among
from .sss_views import collapse, count, derivation, phase_stills, phases, refit, teeth

QUESTION = "Can a solver find the spikes without being told how many there are?"
TABS = {
    "steps": ("The three steps", phases),
    "cost": ("Where they come from", derivation),
    "teeth": ("The saw-tooth", teeth),
    "count": ("Why ρ stays high", count),
    "refit": ("Our refit", refit),
    "collapse": ("Where it fails", collapse),
}
CONTROLS: Controls = {"run": ("steps", among(TABS))} | {
    name: control for _, view in TABS.values() for name, control in view.CONTROLS.items()
}
STILL = LessonStill({"run": ("steps", among(["steps"])), **phases.CONTROLS}, phase_stills.still)


def show() -> None:
    run = choice("View", {name: label for name, (label, _) in TABS.items()}, "run", label_visibility="collapsed")
    TABS[run][1].show()


def views_after(run: str) -> list[tuple[str, dict[str, str]]]:
    """Return the views that follow this one, each as its title and the setting that opens it."""
    return [(TABS[name][0], {"run": name}) for name in list(TABS)[list(TABS).index(run) + 1 :]]

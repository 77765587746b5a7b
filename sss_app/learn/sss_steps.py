"""The lesson on SSS, which has a view in each of its tabs."""

from ..ui.control_widgets import page_control
from ..views import Choice
from .sss_views import collapse, count, derivation, phases, refit, teeth

_MAIN_TABS = {
    "steps": ("The three steps", phases),
    "count": ("Why ρ stays high", count),
    "refit": ("Our refit", refit),
    "collapse": ("Where it fails", collapse),
}
_OPTIONAL_TABS = {
    "cost": ("Optional: the derivation", derivation),
    "teeth": ("Optional: the saw-tooth", teeth),
}
TABS = _MAIN_TABS | _OPTIONAL_TABS
VIEW = phases.VIEW  # The first tab's title and question are the whole lesson's.


def show() -> None:
    tabs = Choice("run", "View", {name: label for name, (label, _) in TABS.items()}, main=True)
    TABS[page_control(tabs, label_visibility="collapsed")][1].show()


def views_after(run: str) -> list[tuple[str, dict[str, str]]]:
    """Return the views that Next leads through, each as its title and the setting that opens it.

    Next never leads to an optional tab. From one, it leads back to the tab that follows the three steps.
    """
    names = list(_MAIN_TABS)
    return [(TABS[name][0], {"run": name}) for name in names[names.index(run) + 1 if run in names else 1 :]]

"""The lesson on SSS, which has a view in each of its tabs."""

from ..ui.control_widgets import page_control
from ..views import Choice
from .sss_views import collapse, count, derivation, phases, refit, teeth

TABS = {
    "steps": ("The three steps", phases),
    "cost": ("Where they come from", derivation),
    "teeth": ("The saw-tooth", teeth),
    "count": ("Why ρ stays high", count),
    "refit": ("Our refit", refit),
    "collapse": ("Where it fails", collapse),
}
VIEW = phases.VIEW  # The first tab's title and question are the whole lesson's.


def show() -> None:
    tabs = Choice("run", "View", {name: label for name, (label, _) in TABS.items()}, main=True)
    TABS[page_control(tabs, label_visibility="collapsed")][1].show()


def views_after(run: str) -> list[tuple[str, dict[str, str]]]:
    """Return the views that follow this one, each as its title and the setting that opens it."""
    return [(TABS[name][0], {"run": name}) for name in list(TABS)[list(TABS).index(run) + 1 :]]

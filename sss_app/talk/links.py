"""What a slide shows, read from a link that was copied from the app."""

import difflib
import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any
from urllib.parse import parse_qsl, urlsplit

from ..playground.runs import lanes_of
from ..playground.settings import PARAMETERS, Settings, parsed
from ..views import View, registry
from ..views.parsing import among, values_of

_PLOTS = ("signal", "residual", "rho", "cost", "zoom", "eta", "scan")
_MOST_STEPS = 12


@dataclass(frozen=True)
class RunShown:
    settings: Settings
    plot: str
    lanes: tuple[str, ...]

    @property
    def plays(self) -> bool:
        return self.plot not in ("zoom", "scan")


@dataclass(frozen=True)
class ViewShown:
    view: View
    steps: list[dict[str, Any]]  # The controls' values at each step of the slide.


Shown = RunShown | ViewShown


def pages() -> list[str]:
    """Return the pages that a slide can show."""
    return list(dict.fromkeys(["playground", *registry.paths()]))


def page_and_query(link: str) -> tuple[str, dict[str, str]]:
    """Return the link's page and parameters.

    The host and any folders before the page are ignored, so a link from any copy of the app will do.
    """
    parts = urlsplit(re.sub(r"^(?=[\w.-]+:\d)", "//", link))
    page = parts.path.rstrip("/").rpartition("/")[2].lower() or "playground"
    if page not in pages() and parts.netloc and parts.hostname != "localhost" and parts.path.endswith("/"):
        page = "playground"  # of an app that is served from a folder
    if page not in pages():
        others = ", ".join(f"/{name}" for name in pages()[1:])
        raise ValueError(f"a slide shows the playground (/) or one of {others}, and not /{page}")
    pairs = [(name, text) for name, text in parse_qsl(parts.query, True) if not name.startswith("embed")]
    names = [name for name, _ in pairs]
    if twice := [name for name in names if names.count(name) > 1]:
        raise ValueError(f"`{twice[0]}` is in this link twice")
    return page, dict(pairs)


def shown_by(page: str, query: Mapping[str, str]) -> Shown:
    if page == "playground":
        return _run(query)
    return _view(registry.view_for(page, query), query)


def _run(query: Mapping[str, str]) -> RunShown:
    _refuse_unknown(query, (*PARAMETERS, "plot", "lanes"))
    if listed := [name for name in PARAMETERS if "," in query.get(name, "")]:
        raise ValueError(f"`{listed[0]}` takes one value, with a point for decimals: a run has no steps")
    settings = replace(parsed(query), stage=False, loop=False)
    plots = _PLOTS if settings.has_sweep else _PLOTS[:-1]
    plot = values_of({"plot": ("scan" if settings.has_sweep else "signal", among(plots))}, query)["plot"]
    offered = lanes_of(settings)
    lanes = tuple(dict.fromkeys(query["lanes"].split(",") if "lanes" in query else offered))
    if not set(lanes) <= set(offered):
        raise ValueError(f"`lanes` must list some of this run's: {','.join(offered)}. Switch another on as in omp=1")
    return RunShown(settings if plot == "scan" else replace(settings, scan="off"), plot, lanes)


def _view(view: View, query: Mapping[str, str]) -> ViewShown:
    """A control that takes one value may list several, which become the slide's steps."""
    _refuse_unknown(query, (*registry.parameters_of(view), *view.selector))
    query = {name: text for name, text in query.items() if name in view.parameters}
    listed = [name for name, text in query.items() if "," in text and not _is_value(view, name, text)]
    if len(listed) > 1:
        raise ValueError(f"`{listed[0]}` and `{listed[1]}` both list steps, and a slide steps through one")
    changes = [{name: text} for name in listed for text in query[name].split(",")] or [{}]
    if len(changes) > _MOST_STEPS:
        raise ValueError(f"`{listed[0]}` lists {len(changes)} steps, and a slide takes at most {_MOST_STEPS}")
    steps = [view.parse({**query, **change}) for change in changes]
    if any(map(view.needs_upload, steps)):
        raise ValueError("a link does not hold your upload, so a slide cannot show it. Choose a built-in example")
    return ViewShown(view, steps)


def _is_value(view: View, name: str, text: str) -> bool:
    with suppress(ValueError):
        view.parameters[name].parse(text)
        return True
    return False


def _refuse_unknown(query: Mapping[str, str], known: Collection[str]) -> None:
    for name in query:
        if name not in known:
            near = difflib.get_close_matches(name.lower(), known, 1)
            advice = f"Did you mean `{near[0]}`?" if near else f"It takes {', '.join(known)}"
            raise ValueError(f"this page has no `{name}`. {advice}")

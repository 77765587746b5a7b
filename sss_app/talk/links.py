"""What a slide shows, read from a link that was copied from the app."""

import difflib
import re
from collections import Counter
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple
from urllib.parse import SplitResult, parse_qsl, urlsplit

from ..playground.runs import lanes_of
from ..playground.settings import PARAMETERS, Settings, parsed
from ..views import View, registry
from ..views.parsing import among, values_of

_PLOTS = ("signal", "residual", "rho", "cost", "zoom", "eta", "scan")
_MOST_STEPS = 12
# These parameters change only the page around a view, and a link copied from the browser may hold them.
_PAGE_ONLY = re.compile(r"embed|question$")


@dataclass(frozen=True)
class RunShown:
    settings: Settings
    plot: str
    lanes: tuple[str, ...]
    opens_at_end: bool = False

    @property
    def plays(self) -> bool:
        """Whether the slide waits for a click and then plays the run. Otherwise it shows the whole run at once."""
        return not self.opens_at_end and self.plot not in ("zoom", "scan")


class Arrow(NamedTuple):
    """An arrow that points at a place in each picture. The place is in per cent from the left and from the top."""

    x: float
    y: float
    label: str


@dataclass(frozen=True)
class ViewShown:
    view: View
    steps: list[dict[str, Any]]  # The controls' values at each step of the slide.
    arrows: tuple[Arrow, ...] = ()


Shown = RunShown | ViewShown


def pages() -> list[str]:
    """Return the pages that a slide can show."""
    return list(dict.fromkeys(["playground", *registry.paths()]))


def bare_link(line: str) -> str:
    """Return the link inside <link>, `link` or [words](link), or else the line itself."""
    if line.startswith("[") and line.endswith(")") and "](" in line:
        link = line[:-1].rpartition("](")[2]
    elif line[:1] + line[-1:] == "``" or (line[:1] + line[-1:] == "<>" and ("?" in line or ":" in line)):
        link = line[1:-1]
    else:
        return line
    return link if re.fullmatch(r"\S+", link) else line


def split(link: str) -> SplitResult:
    """Split the link into its parts. One such as localhost:8501/mri needs no "http://"."""
    return urlsplit(re.sub(r"^(?=[\w.-]+:\d)", "//", link))


def page_of(link: str) -> str:
    parts = split(link)
    page = parts.path.rstrip("/").rpartition("/")[2].lower() or "playground"
    is_app_in_a_folder = parts.netloc and parts.hostname != "localhost" and parts.path.endswith("/")
    return "playground" if page not in pages() and is_app_in_a_folder else page


def page_and_query(link: str) -> tuple[str, dict[str, str]]:
    """Return the link's page and parameters.

    The host and any folders before the page are ignored, so a link from any copy of the app will do.
    """
    parts, page = split(link), page_of(link)
    if page not in pages():
        others = ", ".join(f"/{name}" for name in pages()[1:])
        raise ValueError(f"the page must be the playground (/) or one of {others}, and not /{page}")
    pairs = [(name, text) for name, text in parse_qsl(parts.query, True) if not _PAGE_ONLY.match(name)]
    if twice := [name for name, times in Counter(name for name, _ in pairs).items() if times > 1]:
        raise ValueError(f"`{twice[0]}` is in this link twice")
    return page, dict(pairs)


def shown_by(page: str, query: Mapping[str, str]) -> Shown:
    if page == "playground":
        return _run(query)
    return _view(registry.view_for(page, query), query)


def _run(query: Mapping[str, str]) -> RunShown:
    _refuse_unknown(query, (*PARAMETERS, "plot", "lanes", "start"))
    if listed := [name for name in PARAMETERS if "," in query.get(name, "")]:
        raise ValueError(f"`{listed[0]}` takes one value, with a point for decimals: a run has no steps")
    settings = replace(parsed(query), stage=False, loop=False)
    plots = _PLOTS if settings.has_sweep else _PLOTS[:-1]
    plot = values_of({"plot": ("scan" if settings.has_sweep else "signal", among(plots))}, query)["plot"]
    offered = lanes_of(settings)
    lanes = tuple(dict.fromkeys(query["lanes"].split(",") if "lanes" in query else offered))
    if not set(lanes) <= set(offered):
        raise ValueError(f"`lanes` must list some of this run's: {','.join(offered)}. Switch another on as in omp=1")
    start = values_of({"start": ("beginning", among(("beginning", "end")))}, query)["start"]
    return RunShown(settings if plot == "scan" else replace(settings, scan="off"), plot, lanes, start == "end")


def _view(view: View, query: Mapping[str, str]) -> ViewShown:
    """A control that takes one value may list several, which become the slide's steps."""
    _refuse_unknown(query, (*registry.parameters_of(view), *view.selector, "arrows"))
    arrows = tuple(map(_arrow, query["arrows"].split(";"))) if "arrows" in query else ()
    query = {name: text for name, text in query.items() if name in view.parameters}
    listed = [name for name, text in query.items() if "," in text and not _is_value(view, name, text)]
    if len(listed) > 1:
        raise ValueError(f"`{listed[0]}` and `{listed[1]}` both list steps, and a slide steps through one")
    changes = [{name: text} for name in listed for text in query[name].split(",")] or [{}]
    if len(changes) > _MOST_STEPS:
        raise ValueError(f"`{listed[0]}` lists {len(changes)} steps, and a slide takes at most {_MOST_STEPS}")
    steps = [view.parse({**query, **change}) for change in changes]
    if any(map(view.needs_upload, steps)):
        raise ValueError("a link does not hold your upload, so it cannot be shown. Choose a built-in example")
    return ViewShown(view, steps, arrows)


def _arrow(text: str) -> Arrow:
    match = re.fullmatch(r"(\d{1,3}(?:\.\d+)?),(\d{1,3}(?:\.\d+)?)(?:,(.{0,40}))?", text)
    if not match or max(float(match[1]), float(match[2])) > 100:
        raise ValueError("`arrows` must list places in per cent, each with a short label, as in 70,40,here;20,55,there")
    return Arrow(float(match[1]), float(match[2]), match[3] or "")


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

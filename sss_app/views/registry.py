"""Find every view in the app, so that adding one needs no edit anywhere else."""

import importlib
import pkgutil
from collections.abc import Mapping
from functools import cache

from .view import View

_PACKAGES = ("sss_app.learn", "sss_app.signals", "sss_app.pictures", "sss_app.experiments")


@cache
def all_views() -> dict[str, View]:
    """Return, by name, each `VIEW` and `VIEWS` that a module of these packages defines."""
    views: list[View] = []
    for package in map(importlib.import_module, _PACKAGES):
        for found in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            names = vars(importlib.import_module(found.name))
            views += [names["VIEW"]] if "VIEW" in names else []
            views += names.get("VIEWS", [])
    by_name = {view.name: view for view in views}
    if clash := next((view for view in views if by_name[view.name] is not view), None):
        raise RuntimeError(f"Two views have the path and selector {clash.name!r}.")
    return by_name


def paths() -> list[str]:
    return list(dict.fromkeys(view.path for view in all_views().values()))


def parameters_of(view: View) -> list[str]:
    """Return every parameter of the view's page. A link keeps those of the page's other views, which do no harm."""
    neighbours = (other for other in all_views().values() if other.path == view.path)
    return list(dict.fromkeys(name for other in (view, *neighbours) for name in (*other.parameters, *other.selector)))


def view_for(path: str, query: Mapping[str, str]) -> View:
    """Return the view that a link to this page selects. A ValueError lists the choices if it selects none."""
    views = [view for view in all_views().values() if view.path == path]
    for name in dict.fromkeys(name for view in views for name in view.selector):
        if not (choices := dict.fromkeys(view.selector[name] for view in views if name in view.selector)):
            continue
        views = [v for v in views if (v.selector.get(name) == query[name] if name in query else name in v.implied)]
        if not views:
            raise ValueError(f"`{name}` must be one of {', '.join(choices)}")
    return views[0]

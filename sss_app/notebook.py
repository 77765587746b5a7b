"""Any link of the app as the output of a notebook's cell, which needs no server."""

import html
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import ArrayLike
from threadpoolctl import threadpool_limits

from .playground.own_solver.process import racing
from .server.progress import Progress
from .talk import links, talks
from .talk.contents import run_content, step_of
from .talk.slides import shown_by
from .views import Request
from .web.export import packed_plotly, page_html

# The page inside sets its frame's height where the notebook lets it. Elsewhere it scrolls within these heights.
_RUN_HEIGHT, _VIEW_HEIGHT = 960, 560


class _LinkError(ValueError):
    def _render_traceback_(self) -> list[str]:
        """Have IPython show the message alone, since the mistake is in the call and not in our code."""
        return [f"ValueError: {self}"]


@dataclass(frozen=True)
class Output:
    """A view for a notebook, as `show` returns it.

    A notebook draws it as a frame that holds a whole page, so two outputs never interfere.

    Attributes
    ----------
    link : str
        The link that it shows.
    page : str
        The view as the text of an HTML file, which needs no server and no network.
    height : int
        The frame's height in pixels, where the notebook does not let the page set its own.

    Examples
    --------
    >>> from pathlib import Path
    >>> from sss_app import show
    >>> output = show("/?n=100&k=3&m=50&lanes=cosamp")
    >>> _ = Path("race.html").write_text(output.page, encoding="utf-8")
    """

    link: str
    page: str = field(repr=False)
    height: int = field(repr=False)

    def _repr_html_(self) -> str:
        # An attribute needs only these two escaped, and escaping every "<" would swell the notebook's file.
        page = self.page.replace("&", "&amp;").replace('"', "&quot;")
        style = f"width: 100%; height: {self.height}px; border: 0"
        return f'<iframe title="{html.escape(self.link)}" style="{style}" srcdoc="{page}"></iframe>'


def show(link: str = "/", *, solver: Callable[..., Iterator[ArrayLike]] | None = None) -> Output:
    """Show any view of the app in a notebook, with the player if it has one.

    All is computed now and kept in the output, so it works with no server and no network, also after the notebook
    is saved, reopened or exported to HTML. Each output adds about 2 MB to the notebook's file.

    Parameters
    ----------
    link : str, optional
        A link to the app, such as ``"/ct?views=12"``, with or without its host. The default is the playground. It may
        hold the additions of a slide's link: ``views=8,12,20`` gives a slider over those values, and
        ``lanes=sss,cosamp`` shows only those methods.
    solver : generator function, optional
        Your own method, to race in the playground under its name. It is called as ``solver(A, b)``, and yields
        estimates of x. It is told `k` or `sigma` only if it has a parameter of that name. It runs in a process of its
        own, for at most 8 s and 5,000 estimates. If it fails, its lane gives the cause and the line.

    Returns
    -------
    Output
        What a notebook draws when it is a cell's last value, or is given to ``IPython.display.display``. Its field
        `page` is the same view as the text of an HTML file.

    Raises
    ------
    ValueError
        If the link names no view or holds a bad value, or if `solver` is given with a link to another page.

    References
    ----------
    .. [1] M. Das Gupta, "Solve-Select-Scale: A Three Step Process For Sparse Signal Estimation",
           arXiv:1605.04657, 2016.

    Examples
    --------
    >>> import numpy as np
    >>> from sss_app import show
    >>> def one_look(A, b, k):
    ...     x = A.T @ b / len(b)
    ...     x[np.argsort(np.abs(x))[:-k]] = 0
    ...     yield x
    >>> show("/?n=100&k=3&m=50", solver=one_look)
    Output(link='/?n=100&k=3&m=50')
    """
    if not isinstance(link, str):
        raise _LinkError(f'The link must be text, such as "/ct?views=12", and not {type(link).__name__}.')
    if solver is not None and not callable(solver):
        raise _LinkError("Give the solver itself, as in solver=my_iht, without calling it.")
    with racing(solver), threadpool_limits(1):
        try:
            shown = shown_by(link.strip().partition("#")[0], talks.our_pictures())
        except ValueError as error:
            raise _LinkError(f"In this link, {error}{'' if str(error).endswith('?') else '.'}") from None
        if isinstance(shown, links.RunShown):
            return Output(link, _run_page(shown, solver is not None), _RUN_HEIGHT)
        if solver is not None:
            raise _LinkError('A solver races in the playground, so give a link to that, such as "/?k=12&m=120".')
        return Output(link, _view_page(shown), _VIEW_HEIGHT)


def _run_page(shown: links.RunShown, has_solver: bool) -> str:
    content = run_content(shown.settings)
    content["run"]["lanes"] = list(dict.fromkeys([*shown.lanes, "own"] if has_solver else shown.lanes))
    notice = " ".join(shown.settings.resolved()[1])
    data = content | {"plot": shown.plot, "opensAtEnd": shown.opens_at_end, "notice": notice}
    return page_html(
        content["run"]["setting"], data, "notebook/run.js", "notebook/cell", "save/menu", plotly=packed_plotly()
    )


def _view_page(shown: links.ViewShown) -> str:
    view = shown.view
    steps = [step_of(view, Request(values, Progress())) for values in shown.steps]
    data: dict[str, Any] = {"title": view.title, "steps": steps, "arrows": [each._asdict() for each in shown.arrows]}
    has_charts = any(panel["kind"] == "chart" for step in steps for panel in (*step["panels"], *step["details"]))
    return page_html(
        view.title, data, "notebook/view.js", "notebook/cell", plotly=packed_plotly() if has_charts else ""
    )

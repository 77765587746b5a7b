"""Run the slow parts of a lesson as jobs, and keep their results for every visitor."""

import pickle
from collections.abc import Callable, Hashable
from functools import partial
from typing import Any

from ..server.cache import SharedCache
from ..server.jobs import Cost, Value, without_updates
from ..views import Request

_RESULTS: SharedCache[Any] = SharedCache(16, lambda result: 500 + len(pickle.dumps(result)))


def cached_job(request: Request, function: Callable[..., Value], *arguments: Hashable) -> Value:
    """Return `function(*arguments)`. Unless it is cached, it runs as a job, so that it holds up no quick scene."""
    job = partial(without_updates, partial(function, *arguments))
    result: Value = request.progress.cached(_RESULTS, (function, *arguments), job, Cost.NORMAL)
    return result


def is_cached(function: Callable[..., Any], *arguments: Hashable) -> bool:
    """Whether `cached_job` would answer at once. A lesson then yields no unfinished scene, which spares a request."""
    return _RESULTS.peek((function, *arguments)) is not None

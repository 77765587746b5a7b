"""Answers while a slider is dragged, of which Streamlit itself says nothing until the release.

A preview is asked for with a link's parameters. It keeps nothing of a visitor's, and is declined, not queued.
"""

import asyncio
import threading
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from .parcels import hand_over
from .queues import Queue

# It is given the parameters, and a function to call now and then, which raises once nobody waits for the answer.
Preview = Callable[[Mapping[str, str], Callable[[], None]], dict[str, Any]]

_served: dict[str, Preview] = {}


class Declined(Exception):
    """Its argument tells the browser why: "busy", when it may ask again, or "large"."""


def are_served() -> bool:
    """Not under plain `streamlit run`, which takes no routes."""
    return bool(_served)


@contextmanager
def spare_turn(queue: Queue, is_busy: bool) -> Iterator[None]:
    """A turn, unless the server `is_busy` with what comes first, or others are waiting for one already."""
    if is_busy or queue.is_queued:
        raise Declined("busy")
    with queue.turn(lambda _: _decline()):
        yield


def _decline() -> None:
    raise Declined("busy")


def routes(previews: Mapping[str, Preview]) -> list[Route]:
    _served.update(previews)
    # The second folder is for an app that is served from a folder.
    folders, answers = ("", "/{folder:path}"), {"preview": _answer, "parcel": hand_over}
    return [Route(f"{folder}/sss-{kind}/{{name}}", answer) for folder in folders for kind, answer in answers.items()]


async def _answer(request: Request) -> Response:
    if request.headers.get("sec-fetch-site") in ("cross-site", "same-site"):
        return _json({"error": "Previews are for the app's own pages."}, 403)
    if not (preview := _served.get(request.path_params["name"])):
        return _json({"error": f"There are previews of {', '.join(_served)}."}, 404)
    has_left = threading.Event()

    def check() -> None:
        if has_left.is_set():
            raise Declined("left")

    async def watch() -> None:
        while (await request.receive())["type"] != "http.disconnect":
            pass
        has_left.set()

    watching = asyncio.create_task(watch())
    try:
        return await run_in_threadpool(lambda: _packed(_json(preview(dict(request.query_params), check)), request))
    except Declined as cause:
        return _json({"declined": str(cause)})
    except ValueError as error:
        return _json({"error": f"In this link, {error}."}, 400)
    finally:
        watching.cancel()


def _packed(response: Response, request: Request) -> Response:
    """Streamlit would compress it on the event loop, and search it for repeats, of which it has few."""
    if "gzip" not in request.headers.get("accept-encoding", ""):
        return response
    packer = zlib.compressobj(wbits=zlib.MAX_WBITS + 16, strategy=zlib.Z_HUFFMAN_ONLY)
    headers = {"Cache-Control": "no-store", "Content-Encoding": "gzip"}
    return Response(packer.compress(response.body) + packer.flush(), headers=headers, media_type=response.media_type)


def _json(content: dict[str, Any], status: int = 200) -> Response:
    return JSONResponse(content, status, {"Cache-Control": "no-store"})

"""The HTTP route that answers while a slider is dragged. Streamlit itself hears nothing until the release.

The browser asks with the parameters of a link, so a preview needs no session and never involves an upload.
"""

import asyncio
import threading
import zlib
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from .cached_payloads import serve_payload
from .jobs import Declined, Priority, Update
from .progress import Progress

# A preview takes a link's parameters and returns JSON. It raises a ValueError for a bad parameter.
Preview = Callable[[Mapping[str, str], Progress], dict[str, Any]]


def routes(previews: Mapping[str, Preview]) -> list[Route]:
    """Return the app's own routes, which also answer under `server.baseUrlPath`.

    /sss-preview/NAME is declined when the server is busy. /sss-result/NAME gives the same answer but waits its turn,
    as the frames of a video do. /sss-payload/HASH serves a cached payload.
    """
    endpoints: dict[str, Callable[..., Any]] = {
        "preview": partial(_serve_preview, previews, Priority.PREVIEW),
        "result": partial(_serve_preview, previews, Priority.BACKGROUND),
        "payload": serve_payload,
    }
    return [
        Route(f"{base}/sss-{kind}/{{name}}", endpoint)
        for base in ("", "/{base:path}")
        for kind, endpoint in endpoints.items()
    ]


async def _serve_preview(previews: Mapping[str, Preview], priority: Priority, request: Request) -> Response:
    if request.headers.get("sec-fetch-site") in ("cross-site", "same-site"):
        return _json({"error": "Previews are for the app's own pages."}, 403)
    if not (preview := previews.get(request.path_params["name"])):
        return _json({"error": f"There are previews of {', '.join(previews)}."}, 404)
    has_left = threading.Event()

    def stop_if_browser_left(_: Update) -> None:
        if has_left.is_set():
            raise Declined("left")

    async def watch_connection() -> None:
        while (await request.receive())["type"] != "http.disconnect":
            pass
        has_left.set()

    def respond() -> Response:
        content = preview(dict(request.query_params), Progress(stop_if_browser_left, priority))
        return _compressed(_json(content), request)

    watching = asyncio.create_task(watch_connection())
    try:
        return await run_in_threadpool(respond)
    except Declined as cause:
        return _json({"declined": str(cause)})
    except ChildProcessError:
        return _json({"declined": "failed"})
    except ValueError as error:
        return _json({"error": f"In this link, {error}."}, 400)
    finally:
        watching.cancel()


def _compressed(response: Response, request: Request) -> Response:
    """Compress by Huffman coding alone. The usual search for repeats takes far longer, and base64 data has few."""
    if "gzip" not in request.headers.get("accept-encoding", ""):
        return response
    packer = zlib.compressobj(wbits=zlib.MAX_WBITS + 16, strategy=zlib.Z_HUFFMAN_ONLY)
    headers = {"Cache-Control": "no-store", "Content-Encoding": "gzip"}
    return Response(packer.compress(response.body) + packer.flush(), headers=headers, media_type=response.media_type)


def _json(content: dict[str, Any], status: int = 200) -> Response:
    return JSONResponse(content, status, {"Cache-Control": "no-store"})

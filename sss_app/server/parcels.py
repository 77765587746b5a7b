"""Data that a page fetches by an address made from its content, so that a browser keeps it for the next visit."""

import hashlib
import json
from typing import Any

from starlette.requests import Request
from starlette.responses import Response

from .cache import SharedCache

_WAITING: SharedCache[bytes] = SharedCache(32, len)


def wrapped(content: dict[str, Any]) -> dict[str, str]:
    """What web/shared/parcel.js opens."""
    body = json.dumps(content).encode()
    name = hashlib.sha256(body).hexdigest()[:24]
    _WAITING.get(name, lambda: body)
    return {"parcel": name}


async def hand_over(request: Request) -> Response:
    if (body := _WAITING.peek(request.path_params["name"])) is None:
        return Response("It is no longer kept. Reload the page.", 404)
    return Response(body, headers={"Cache-Control": "max-age=86400, immutable"}, media_type="application/json")

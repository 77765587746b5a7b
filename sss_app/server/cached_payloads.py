"""JSON that a page fetches by its hash, so that the browser can keep it for the next visit."""

import hashlib
import json
from typing import Any

from starlette.requests import Request
from starlette.responses import Response

from .cache import SharedCache

_BODIES: SharedCache[bytes] = SharedCache(16, len)


def cached_payload(content: dict[str, Any]) -> dict[str, str]:
    """Keep `content` on the server, and return the reference with which web/shared/cached_payload.js fetches it."""
    body = json.dumps(content).encode()
    digest = hashlib.sha256(body).hexdigest()[:24]
    _BODIES.setdefault(digest, body)
    return {"payloadHash": digest}


async def serve_payload(request: Request) -> Response:
    if (body := _BODIES.peek(request.path_params["name"])) is None:
        return Response("This data is no longer kept. Reload the page.", 404)
    return Response(body, headers={"Cache-Control": "max-age=86400, immutable"}, media_type="application/json")

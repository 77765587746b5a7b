"""Scripts and styles whose address changes with their content: compressed once, and kept by browsers for good.

Streamlit sends its own uncompressed, and compresses a component's again for each request.
"""

import asyncio
import gzip
import hashlib
import re
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import brotli
from cachetools import LRUCache
from starlette.datastructures import Headers
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

# Streamlit's bundles, and the folders of web/components.py. A base path may come before either.
_LASTING = re.compile(r"/(static/(js|css)|component/[\w.]+_[0-9a-f]{12})/.+\.(js|css)$")
_MOST_BYTES = 16_000_000
# Brotli is preferred, but browsers accept it only from localhost and over HTTPS.
_CODINGS: dict[str, Callable[[bytes], bytes]] = {
    "br": partial(brotli.compress, quality=5),
    "gzip": partial(gzip.compress, compresslevel=6, mtime=0),
}


class _Packed(NamedTuple):
    body: bytes
    content_type: str
    etag: str


class CompressOnce:
    """Middleware that asks the app behind it for each file once, and then serves a compressed copy."""

    def __init__(self, app: ASGIApp, most_bytes: int = _MOST_BYTES) -> None:
        self._app = app
        self._kept: LRUCache[tuple[str, str], _Packed] = LRUCache(most_bytes, lambda file: len(file.body))
        self._under_way: dict[tuple[str, str], asyncio.Task[_Packed | None]] = {}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or not _LASTING.search(scope["path"]):
            return await self._app(scope, receive, send)
        asked = Headers(scope=scope)
        is_plain = scope["method"] == "GET" and "range" not in asked
        coding = next((name for name in _CODINGS if _takes(name, asked.get("accept-encoding", ""))), "")
        if not (is_plain and coding and (file := await self._packed(scope, coding))):
            return await self._app(scope, receive, _varying(send))
        headers = {
            "cache-control": "public, max-age=31536000, immutable",
            "etag": file.etag,
            "vary": "Accept-Encoding",
        }
        if file.etag in asked.get("if-none-match", ""):
            response = Response(status_code=304, headers=headers)
        else:
            response = Response(
                file.body, headers=headers | {"content-type": file.content_type, "content-encoding": coding}
            )
        await response(scope, receive, send)

    async def _packed(self, scope: Scope, coding: str) -> _Packed | None:
        key = scope["path"], coding
        if file := self._kept.get(key):
            return file
        if key not in self._under_way:
            self._under_way[key] = asyncio.create_task(self._pack(scope, coding))
            self._under_way[key].add_done_callback(lambda _: self._under_way.pop(key))
        # Shield the task from this request's cancellation, since other requests may be waiting for it too.
        return await asyncio.shield(self._under_way[key])

    async def _pack(self, scope: Scope, coding: str) -> _Packed | None:
        start, *parts = await _answer(self._app, scope)
        content_type = Headers(raw=start["headers"]).get("content-type", "")
        # For a bundle that it does not have, Streamlit sends its page.
        if start["status"] != 200 or "html" in content_type:
            return None
        body = await asyncio.to_thread(_CODINGS[coding], b"".join(part["body"] for part in parts))
        file = _Packed(body, content_type, f'"{hashlib.sha256(body).hexdigest()[:16]}"')
        if len(body) <= self._kept.maxsize:
            self._kept[scope["path"], coding] = file
        return file


async def _answer(app: ASGIApp, scope: Scope) -> list[Message]:
    """The app's answer to this address, with nothing of the visitor's in the request."""
    messages: list[Message] = []

    async def keep(message: Message) -> None:
        messages.append(message)

    host = [header for header in scope["headers"] if header[0] == b"host"]
    await app({**scope, "headers": host, "extensions": {}}, asyncio.Queue[Message]().get, keep)
    return messages


def _takes(coding: str, accepted: str) -> bool:
    return any(
        re.fullmatch(rf"{coding}(;q=(1|0\.0*[1-9])[.\d]*)?", one)
        for one in accepted.lower().replace(" ", "").split(",")
    )


def _varying(send: Send) -> Send:
    """Tells a proxy that others may get this address compressed."""

    async def send_on(message: Message) -> None:
        if message["type"] == "http.response.start":
            message = {**message, "headers": [*message["headers"], (b"vary", b"Accept-Encoding")]}
        await send(message)

    return send_on

"""A visitor who speaks Streamlit's own protocol, because a class of browsers would use up the machine."""

import asyncio
import time
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager, closing, suppress
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.NumberInput_pb2 import NumberInput
from websockets.asyncio.client import ClientConnection, connect

from .harness import Server


class Visitor:
    def __init__(self, connection: ClientConnection, page: str, query: str) -> None:
        self._connection, self._page, self.query = connection, page, query
        self._widgets: dict[str, Any] = {}

    async def rerun(self, label: str = "", value: float = 0, until: str = "finished") -> dict[str, float]:
        """Use one widget, and wait for the page. Returns the seconds until each kind of element was first shown."""
        request = BackMsg()
        request.rerun_script.query_string, request.rerun_script.page_name = self.query, self._page
        for field in (widget for widget in self._widgets.values() if isinstance(widget, NumberInput)):
            value_now = field.value if field.set_value else field.default
            request.rerun_script.widget_states.widgets.add(id=field.id, double_value=value_now)
        if label:
            widget = self._widgets[label]
            state = request.rerun_script.widget_states.widgets.add(id=widget.id)
            if not hasattr(widget, "options"):
                state.trigger_value = True
            elif widget.options:
                state.string_array_value.data.append(f"{value:g}")
            else:
                state.double_array_value.data.append(value)
        shown: dict[str, float] = {}
        asked = time.monotonic()
        await self._connection.send(request.SerializeToString())
        while await self.receive() != "new_session":
            pass  # What is left of the run before.
        while until not in shown and "finished" not in shown:
            shown.setdefault(await self.receive(), time.monotonic() - asked)
        return shown

    async def receive(self) -> str:
        """The kind of the next message, or of the element in it."""
        message = ForwardMsg.FromString(await self._connection.recv(decode=False))
        kind = message.delta.new_element.WhichOneof("type") or message.WhichOneof("type") or ""
        if kind in ("slider", "button", "number_input"):
            widget = getattr(message.delta.new_element, kind)
            self._widgets[widget.label] = widget
        if kind == "bidi_component" and "shell" in message.delta.new_element.bidi_component.component_name:
            return "shell"  # Every page has this component, and it shows no answer.
        if kind == "page_info_changed":
            self.query = message.page_info_changed.query_string
        is_finished = kind == "script_finished" and message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY
        return "finished" if is_finished else kind


@asynccontextmanager
async def visiting(server: Server, page: str = "", query: str = "") -> AsyncIterator[Visitor]:
    address = server.url.replace("http", "ws") + "/_stcore/stream"
    async with connect(address, subprotocols=["streamlit"], max_size=None, proxy=None) as connection:  # type: ignore[list-item]
        yield Visitor(connection, page, query)


async def drag(
    server: Server, paths: Sequence[str], query: str, name: str, values: Sequence[float], seconds: float
) -> int:
    """Pass through `values`, asking each of `paths` for previews as a page does. Return how many were answered."""
    began, answered = time.monotonic(), 0

    async def channel(path: str) -> None:
        nonlocal answered
        last, pause = None, 0.15
        while (share := (time.monotonic() - began) / seconds) < 1:
            if (value := values[int(share * len(values))]) == last:
                await asyncio.sleep(0.03)
            elif b'"declined":"busy"' in await _get(server, path + urlencode(dict(parse_qsl(query)) | {name: value})):
                await asyncio.sleep(pause)
                pause = min(2 * pause, 1.2)
            else:
                last, pause, answered = value, 0.15, answered + 1

    with suppress(TimeoutError):
        async with asyncio.timeout(seconds):
            await asyncio.gather(*map(channel, paths))
    return answered


async def _get(server: Server, path: str) -> bytes:
    reader, writer = await asyncio.open_connection("localhost", urlsplit(server.url).port)
    with closing(writer):
        writer.write(f"GET {path} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n".encode())
        if not (answer := await reader.read()).startswith(b"HTTP/1.1 200"):
            raise RuntimeError(f"{path}: {answer[:300]!r}")
        return answer

"""A class against the real server on loopback: each visitor moves a slider every 20 seconds.

Visitors speak Streamlit's own protocol, because thirty browsers would use up the machine being measured.
Each has a seed of its own, so that no visitor is served from another's cached run.
"""

import argparse
import asyncio
import random
import time
from typing import Any

import numpy as np
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.NumberInput_pb2 import NumberInput
from websockets.asyncio.client import ClientConnection, connect

from .harness import Server, served
from .reporting import finish, table, verdict

_PERIOD = 20
_MOVES = {
    "Length N": range(700, 1501, 10),
    "Sparsity K": range(5, 40),
    "Measurements M": range(300, 701, 10),
    "Noise σ": (0, 0.01, 0.03, 0.1, 0.3, 1),
    "Growth ε": (0.005, 0.01, 0.02, 0.05),
}


class Visitor:
    def __init__(self, connection: ClientConnection, query: str = "", page: str = "") -> None:
        self._connection, self._query, self._page = connection, query, page
        self._widgets: dict[str, Any] = {}

    async def rerun(self, label: str = "", value: float = 0) -> list[str]:
        """Use one widget, and wait for the page to finish. Returns the kinds of element that it showed."""
        request = BackMsg()
        request.rerun_script.query_string, request.rerun_script.page_name = self._query, self._page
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
        await self._connection.send(request.SerializeToString())
        kinds = []
        while True:
            message = ForwardMsg.FromString(await self._connection.recv(decode=False))
            if kind := message.delta.new_element.WhichOneof("type"):
                kinds.append(kind)
                if kind in ("slider", "button", "number_input"):
                    widget = getattr(message.delta.new_element, kind)
                    self._widgets[widget.label] = widget
            if message.HasField("page_info_changed"):
                self._query = message.page_info_changed.query_string
            if message.HasField("script_finished") and message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY:
                return kinds

    @property
    def query(self) -> str:
        return self._query


def _open(server: Server) -> connect:
    address = server.url.replace("http", "ws") + "/_stcore/stream"
    return connect(address, subprotocols=["streamlit"], max_size=None, proxy=None, compression=None)  # type: ignore[list-item]


async def student(server: Server, seed: int, duration: int) -> list[float]:
    """Seconds for each answer; NaN for one that was wrong or never came."""
    choices = random.Random(seed)
    answers: list[float] = []
    settings = {"Length N": 1000, "Sparsity K": 20, "Measurements M": 600, "Noise σ": 0.0, "Growth ε": 0.01}
    async with _open(server) as connection:
        visitor, began = Visitor(connection, f"seed={seed}"), time.monotonic() + choices.uniform(0, _PERIOD)
        for move in range(1 + duration // _PERIOD):
            await asyncio.sleep(began + move * _PERIOD - time.monotonic())
            label = choices.choice(list(_MOVES))
            value = choices.choice([v for v in _MOVES[label] if v != settings[label]])
            before, asked = visitor.query, time.monotonic()
            try:
                kinds = await asyncio.wait_for(visitor.rerun(label, value) if move else visitor.rerun(), 60)
            except TimeoutError:
                return [*answers, np.nan]
            settings[label] = value if move else settings[label]
            answered = "bidi_component" in kinds and "exception" not in kinds and (not move or visitor.query != before)
            answers.append(time.monotonic() - asked if answered else np.nan)
    return answers


async def sweeper(server: Server) -> None:
    async with _open(server) as connection:
        visitor = Visitor(connection, page="phase")
        await visitor.rerun()
        while "exception" not in await visitor.rerun("Run it yourself"):
            pass
        raise RuntimeError("The sweep's page failed.")


async def lesson(server: Server, visitors: int, duration: int, sweep: bool) -> tuple[np.ndarray, list[int]]:
    async with _open(server) as connection:
        await Visitor(connection).rerun()  # the teacher has opened the app already
    background = asyncio.create_task(sweeper(server)) if sweep else None
    students = asyncio.gather(*(student(server, seed, duration) for seed in range(1, visitors + 1)))
    memory = []
    while not students.done():
        memory.append(server.memory_bytes())
        await asyncio.sleep(0.5)
    if background and not background.cancel():
        background.result()
    return np.concatenate(await students), memory


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--visitors", type=int, default=30, choices=range(1, 61), metavar="1..60")
    parser.add_argument("--seconds", type=int, default=180, choices=range(20, 601), metavar="20..600")
    parser.add_argument("--with-sweep", action="store_true", help="one more visitor runs phase maps throughout")
    options = parser.parse_args()
    with served() as server:
        answers, memory = asyncio.run(lesson(server, options.visitors, options.seconds, options.with_sweep))

    errors, (median, slow) = int(np.isnan(answers).sum()), np.nanpercentile(answers, [50, 95])
    _, middle, last = (np.median(third) / 1e6 for third in np.array_split(memory, 3))
    rows = [
        ["errors", f"{errors} of {len(answers)} answers", verdict("none", not errors)],
        ["time to answer", f"median {median:.2f} s, 95% within {slow:.2f} s", verdict("3 s", slow <= 3)],
        ["peak memory", f"{max(memory) / 1e6:.0f} MB", verdict("1.5 GB", max(memory) < 1.5e9)],
        ["memory, middle third → last", f"{middle:.0f} → {last:.0f} MB", verdict("within 10%", last < 1.1 * middle)],
    ]
    table(f"{options.visitors} visitors{' and a sweep' * options.with_sweep}", ["what", "measured", "target"], rows)
    finish()


if __name__ == "__main__":
    main()

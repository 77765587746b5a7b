"""A class against the real server on loopback: each visitor does something every 20 seconds.

Of every ten, seven move the playground's sliders, one does so with a scan open, one reads lessons and one is on MRI.
Each has a seed of its own, so that no visitor is served from another's cached run. One who drags holds the
slider for two seconds before each move, and asks for previews meanwhile.
"""

import argparse
import asyncio
import os
import random
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from typing import NamedTuple
from urllib.parse import parse_qsl

import numpy as np
import psutil

from sss_app.views import registry

from .harness import Server, served
from .reporting import finish, table, verdict
from .visitor import drag, visiting

_PERIOD, _DRAG_SECONDS = 20, 2.0
_PLAYGROUND_PREVIEWS = ("/sss-preview/fast?", "/sss-preview/full?methods=sss&")
_USUAL_ROLES = (*["sliders"] * 7, "scan", "learn", "mri")
_MOVES = {
    "Length N": range(700, 1501, 10),
    "Sparsity K": range(5, 40),
    "Measurements M": range(300, 701, 10),
    "Noise σ": (0, 0.01, 0.03, 0.1, 0.3, 1),
    "Growth ε": (0.005, 0.01, 0.02, 0.05),
}
_NAMES = dict(zip(_MOVES, ("n", "k", "m", "sigma", "epsilon"), strict=True))
_LESSONS: tuple[str, ...] = ("start", "photograph", "equations", "geometry", "sparsity", "random", "isometry")
_LESSONS += ("fista", "sss", "cosamp", "adaptive")
_PATTERNS = ("regular_lines", "random_lines", "random_points", "radial_lines")


class Answer(NamedTuple):
    role: str
    first: float  # Seconds until the player or viewer had something to show.
    whole: float  # NaN for an answer that was wrong or never came.
    scan_steps: int = 0
    previews: int = 0
    turn: int = 0


def roles_of(visitors: int, in_lessons: int) -> list[str]:
    """Return each visitor's role. To have more of them in lessons, the last who would move sliders go there."""
    roles = [_USUAL_ROLES[i % len(_USUAL_ROLES)] for i in range(visitors)]
    for i in reversed(range(visitors)):
        if roles[i] == "sliders" and roles.count("learn") < in_lessons:
            roles[i] = "learn"
    return roles


async def drag_in_lesson(server: Server, query: str, choices: random.Random) -> tuple[str, int]:
    """Drag the lesson's main slider to a new value. Return the lesson's link there, and the previews shown."""
    view = registry.view_for("learn", dict(parse_qsl(query)))
    if (slider := view.main_slider(values := view.parse({}))) is None:
        return query, 0
    stops = slider.stops(values)
    on_the_way = stops[: choices.randrange(len(stops)) + 1][-20:]
    previews = await drag(server, [f"/sss-preview/first?view={view.name}&"], "", slider.name, on_the_way, _DRAG_SECONDS)
    return f"{query}&{slider.name}={on_the_way[-1]:g}", previews


def slider_moves(choices: random.Random) -> Iterator[tuple[str, float]]:
    settings = {"Length N": 1000, "Sparsity K": 20, "Measurements M": 600, "Noise σ": 0.0, "Growth ε": 0.01}
    yield "", 0
    while True:
        label = choices.choice(list(_MOVES))
        settings[label] = choices.choice([value for value in _MOVES[label] if value != settings[label]])
        yield label, settings[label]


async def student(server: Server, seed: int, role: str, duration: int, drags: bool) -> list[Answer]:
    choices = random.Random(seed)
    answers: list[Answer] = []
    page = role if role in ("learn", "mri") else ""
    # A scan goes on after the run is complete, which the buttons below the player mark.
    end = "download_button" if role == "scan" else "finished"
    async with visiting(server, page, f"seed={seed}&scan=m" if role == "scan" else f"seed={seed}") as visitor:
        began, moves = time.monotonic() + choices.uniform(0, _PERIOD), slider_moves(choices)
        for turn in range(1 + duration // _PERIOD):
            scan_steps = 0
            with suppress(TimeoutError):
                async with asyncio.timeout(began + turn * _PERIOD - time.monotonic()):
                    while (kind := await visitor.receive()) != "exception":
                        scan_steps += kind == "bidi_component"
                    return [*answers, Answer(role, np.nan, np.nan)]
            previews = 0
            if role == "learn" and drags and turn % 2:
                visitor.query, previews = await drag_in_lesson(server, visitor.query, choices)
            elif role == "learn":
                visitor.query = f"step={_LESSONS[(seed + turn) % len(_LESSONS)]}"
            elif role == "mri":
                visitor.query = f"pattern={choices.choice(_PATTERNS)}&faster={choices.randint(2, 12)}&seed={seed // 10}"
            before, move = visitor.query, ("", 0.0) if page else next(moves)
            if drags and move[0]:
                stops = list(_MOVES[move[0]])
                on_the_way = stops[: stops.index(move[1]) + 1][-20:]
                previews = await drag(
                    server, _PLAYGROUND_PREVIEWS, visitor.query, _NAMES[move[0]], on_the_way, _DRAG_SECONDS
                )
            try:
                shown = await asyncio.wait_for(visitor.rerun(*move, until=end), 60)
            except TimeoutError:
                return [*answers, Answer(role, np.nan, np.nan)]
            first = shown.get("bidi_component", shown.get("heading", np.nan) if role == "learn" else np.nan)
            is_right = first > 0 and "exception" not in shown and (not move[0] or visitor.query != before)
            answers.append(
                Answer(role, first, shown.get(end, np.nan) if is_right else np.nan, scan_steps, previews, turn)
            )
    return answers


async def sweeper(server: Server) -> None:
    async with visiting(server, "phase") as visitor:
        await visitor.rerun()
        while "exception" not in await visitor.rerun("Run it yourself"):
            pass
        raise RuntimeError("The sweep's page failed.")


async def lesson(
    server: Server, visitors: int, duration: int, sweep: bool, dragging: int, in_lessons: int
) -> tuple[list[Answer], list[int]]:
    async with visiting(server) as teacher:
        await teacher.rerun()  # the teacher has opened the app already
    background = asyncio.create_task(sweeper(server)) if sweep else None
    roles = dict(enumerate(roles_of(visitors, in_lessons), 1))
    draggers = [seed for seed, role in roles.items() if role == "sliders"][:dragging]
    if in_lessons:
        draggers += [seed for seed, role in roles.items() if role == "learn"]
    students = asyncio.gather(
        *(student(server, seed, role, duration, seed in draggers) for seed, role in roles.items())
    )
    memory = []
    while not students.done():
        memory.append(server.memory_bytes())
        await asyncio.sleep(0.5)
    if background and not background.cancel():
        background.result()
    return [answer for answers in await students for answer in answers], memory


@contextmanager
def other_work() -> Iterator[None]:
    """It takes a whole core: the server, which started before, keeps to the others."""
    server, *_ = psutil.Process().children()
    *ours, taken = server.cpu_affinity()
    for process in (server, *server.children(recursive=True)):
        for thread in process.threads():
            os.sched_setaffinity(thread.id, ours)
    with subprocess.Popen([sys.executable, "-c", "while True: pass"]) as busy:
        os.sched_setaffinity(busy.pid, [taken])
        try:
            yield
        finally:
            busy.kill()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--visitors", type=int, default=60, choices=range(1, 121), metavar="1..120")
    parser.add_argument("--seconds", type=int, default=360, choices=range(20, 1801), metavar="20..1800")
    parser.add_argument("--with-sweep", action="store_true", help="one more visitor runs phase maps throughout")
    parser.add_argument("--dragging", type=int, default=0, metavar="COUNT", help="how many of the visitors drag")
    parser.add_argument("--in-lessons", type=int, default=0, metavar="COUNT", help="how many drag in lessons")
    parser.add_argument("--other-work", action="store_true", help="another program keeps one core busy")
    options = parser.parse_args()
    with served() as server, other_work() if options.other_work else nullcontext():
        began = np.array([server.processor_seconds(), time.monotonic()])
        class_ = lesson(
            server, options.visitors, options.seconds, options.with_sweep, options.dragging, options.in_lessons
        )
        answers, memory = asyncio.run(class_)
        processor, elapsed = np.array([server.processor_seconds(), time.monotonic()]) - began

    def times(name: str, seconds: list[float], target: float = 0) -> list[str]:
        median, slow = np.nanpercentile(seconds, [50, 95]) if seconds else (np.nan, np.nan)
        judged = verdict(f"{target} s", slow <= target) if target else ""
        return [name, f"median {median:.2f} s, 95% within {slow:.2f} s", judged]

    def by_thirds(seconds: list[float]) -> str:
        return ", ".join(f"{np.nanpercentile(third, 95):.2f}" for third in np.array_split(seconds, 3)) + " s"

    in_order = sorted(answers, key=lambda answer: answer.turn)
    playground = [answer for answer in answers if answer.role in ("sliders", "scan")]
    errors = sum(np.isnan(answer.whole) for answer in answers)
    sixths = [np.median(part) / 1e6 for part in np.array_split(memory, 6)]
    middle, last = sixths[3], sixths[5]
    rows = [
        ["errors", f"{errors} of {len(answers)} answers", verdict("none", not errors)],
        times("first answer, on any page", [answer.first for answer in answers], 3 if options.other_work else 1),
        times("playground, whole answer", [answer.whole for answer in playground], 0 if options.other_work else 4),
        times("whole answer, on any page", [answer.whole for answer in answers], 0 if options.other_work else 4),
        ["first answer, 95% by thirds of the time", by_thirds([answer.first for answer in in_order]), ""],
        ["whole answer, the same", by_thirds([answer.whole for answer in in_order]), ""],
        *(times(role, [answer.whole for answer in answers if answer.role == role]) for role in ("learn", "mri")),
        ["scan steps shown", str(sum(answer.scan_steps for answer in answers)), ""],
        ["previews shown", str(sum(answer.previews for answer in answers)), ""],
        ["processor", f"{processor / elapsed:.2f} cores, {processor / len(answers):.2f} s an answer", ""],
        ["peak memory", f"{max(memory) / 1e6:.0f} MB", verdict("1.3 GB", max(memory) < 1.3e9)],
        ["memory, by sixths of the time", ", ".join(f"{size:.0f}" for size in sixths) + " MB", ""],
        ["memory, fourth sixth → last", f"{middle:.0f} → {last:.0f} MB", verdict("within 5%", last < 1.05 * middle)],
    ]
    title = f"{options.visitors} visitors" + (" and a sweep" if options.with_sweep else "")
    table(title, ["what", "measured", "target"], rows)
    finish()


if __name__ == "__main__":
    main()

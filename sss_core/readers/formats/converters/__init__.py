"""Run compiled decoders in child processes, because a damaged file can crash one or make it take all memory."""

import math
import re
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any

import psutil

from ....host.processes import Child, ChildEnded
from ...errors import ReadError
from ...guard import Guard

_MOST_SECONDS = 120
_OUT_OF_MEMORY = re.compile("memory allocation|Cell limit")  # How calamine's Rust code reports it.


def convert(script: str, data: bytes | str, guard: Guard, memory_advice: str, *arguments: Any) -> Any:
    """Run `main(data, *arguments)` of a script in this folder, in a child process, and return its result.

    `data` is the file's bytes or, for a script that can read a part of a file, its path.
    """
    most_memory = max(4 * guard.limits.upload_bytes, 2**28) if guard.limits else psutil.virtual_memory().available
    most_seconds = _MOST_SECONDS if guard.limits else math.inf
    with TemporaryFile() as output, closing(Child(most_memory, most_seconds, output)) as child:
        try:
            return child.run(Path(__file__).with_name(f"{script}.py"), data, *arguments)
        except ChildEnded as ended:
            output.seek(0)
            cause, complaint, details = ended.cause, "it crashed", output.read().decode(errors="replace")
        except Exception as error:
            cause, complaint, details = type(error), str(error), str(error)
    if cause is TimeoutError:
        guard.refuse(f"it takes more than {_MOST_SECONDS} s to open")
    if cause is MemoryError or _OUT_OF_MEMORY.search(details):
        raise ReadError(f"{guard.where} takes more than {most_memory // 2**20:,} MB to open. {memory_advice}")
    raise ValueError(complaint)

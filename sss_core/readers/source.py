"""A file's name and bytes, whether it was uploaded or lies on disk."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from ..limits import Limits
from .errors import ReadError
from .guard import Guard


@dataclass(frozen=True)
class Source:
    name: str
    data: bytes = field(repr=False)

    @classmethod
    def from_path(cls, path: str | os.PathLike[str], limits: Limits | None = None) -> "Source":
        file, name = Path(path), os.fspath(path)
        guard = Guard(name, limits)
        try:
            if file.is_dir():
                raise ReadError(f"{name} is a folder. Name a file inside it.")
            guard.check_bytes(file.stat().st_size)
            with file.open("rb") as stream:
                # Read a pipe only just past the limit, since it has no size to check beforehand.
                data = stream.read(limits.upload_bytes + 1 if limits and not file.is_file() else -1)
        except FileNotFoundError:
            raise ReadError(f"{name} does not exist. Check the name and the folder.") from None
        except PermissionError:
            raise ReadError(
                f"{name} cannot be opened: permission denied. "
                "Check its permissions, and close any program that has it open."
            ) from None
        except OSError as error:
            raise ReadError(f"{name} cannot be opened: {error.strerror or error}.") from None
        guard.check_bytes(len(data))
        return cls(name, data)

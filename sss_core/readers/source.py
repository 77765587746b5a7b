"""A file's name and bytes, whether it was uploaded or lies on disk."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from ..limits import Limits
from .errors import ReadError
from .guard import Guard


@dataclass(frozen=True)
class Source:
    """A file's name and bytes, which is what the readers take.

    Use `from_path` for a file on disk.

    Parameters
    ----------
    name : str
        The name by which messages and notes call the file.
    data : bytes
        The whole content of the file.

    Examples
    --------
    >>> from sss_core.readers import Source, read_array
    >>> read_array(Source("row.csv", b"1,2,3")).tolist()
    [1.0, 2.0, 3.0]
    """

    name: str
    data: bytes = field(repr=False)

    @classmethod
    def from_path(cls, path: str | os.PathLike[str], limits: Limits | None = None) -> "Source":
        """Load a whole file from disk.

        Parameters
        ----------
        path : str or path-like
            The file, which may also be a pipe.
        limits : sss_core.limits.Limits, optional
            Refuse a file that is larger than its `upload_bytes`. By default there is no limit.

        Returns
        -------
        Source
            The file's bytes, with `path` as their name.

        Raises
        ------
        ReadError
            If the file does not exist, is a folder, cannot be opened or is too large.

        Examples
        --------
        >>> import numpy as np
        >>> from sss_core.readers import Source, read_array
        >>> np.save("A.npy", np.eye(3))
        >>> read_array(Source.from_path("A.npy")).shape
        (3, 3)
        """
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

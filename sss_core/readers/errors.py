"""The one exception that the readers raise, and the wording that its messages share."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from .preview import Grid, Preview


class ReadError(ValueError):
    """A file cannot be read. The message names the file, the place in the file, and how to fix the fault.

    It is a kind of `ValueError`. Each parameter is also an attribute, except the message, which ``str(error)`` gives.

    Parameters
    ----------
    message : str
        What is wrong, in words for the user.
    option : str, optional
        The field of `ReadOptions`, or the argument of the reader, that would fix the fault, if there is one.
    file : {"a", "b", "x"}, optional
        The argument of `read_problem` whose options to change.
    value : str, optional
        The setting that `option` needs, if that is known.

    Attributes
    ----------
    previews : tuple of Preview
        From `read_problem`, the first rows of the tables as far as they were read.

    Examples
    --------
    >>> from sss_core.readers import ReadError, Source, read_problem
    >>> table = "height,weight,age" + "\\n1.5,2.5,3.5" * 3
    >>> try:
    ...     read_problem(Source("data.csv", table.encode()))
    ... except ReadError as error:
    ...     print(error.option, error.file)
    b_name a
    """

    def __init__(
        self, message: str, option: str | None = None, file: str | None = None, value: str | None = None
    ) -> None:
        super().__init__(message)
        self.option, self.file, self.value = option, file, value
        self.previews: tuple[Preview, ...] = ()
        self.grid: Grid | None = None


@contextmanager
def decoding(where: str, kind: str, advice: str = "Save it again.") -> Iterator[None]:
    """Turn whatever a third-party decoder raises on a damaged file into a `ReadError`."""
    try:
        yield
    except ReadError:
        raise
    except MemoryError as error:
        raise ReadError(f"{where} does not fit in memory. Use a smaller file.") from error
    except Exception as error:
        detail = shorten(str(error) or type(error).__name__, 120).rstrip(".")
        raise ReadError(f"{where} is damaged or cut short: it cannot be read as {kind} ({detail}). {advice}") from error


@contextmanager
def tagging_errors(file: str) -> Iterator[None]:
    """Record `file` on any `ReadError` raised inside the block that does not yet say which file it is about."""
    try:
        yield
    except ReadError as error:
        error.file = error.file or file
        raise


def shorten(text: str, most: int = 40) -> str:
    printable = "".join(char if char.isprintable() else "?" for char in text[:most])
    return printable + ("…" if len(text) > most else "")


def quote(text: str) -> str:
    return f'"{shorten(text)}"'


def listing(items: Sequence[object], most: int = 8) -> str:
    return ", ".join(map(str, items[:most])) + (f" and {len(items) - most:,} more" if len(items) > most else "")


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def dimensions(shape: Sequence[int]) -> str:
    return " × ".join(f"{side:,}" for side in shape)

"""Find a text file's encoding, and read it line by line."""

import codecs
import io
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from ..errors import ReadError
from ..guard import Guard

# UTF-32 comes first because its little-endian mark begins like UTF-16's.
_BYTE_ORDER_MARKS = {
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
    (codecs.BOM_UTF8,): "utf-8",
}
_CONTROL_CHARACTERS = frozenset(map(chr, [*range(9), *range(14, 26)]))
_CHUNK = 2**20
_LONGEST_LINE = 32_000_000  # Lines are limited in length because parsing copies each several times.


@dataclass(frozen=True)
class Text:
    data: bytes
    encoding: str
    description: str
    guard: Guard

    def blocks(self, size: int = _CHUNK) -> Iterator[tuple[int, str]]:
        """Yield blocks of whole lines, each with the number of its first line.

        Any line ending is accepted, and the whole decoded text is never held in memory.
        """
        stream = io.TextIOWrapper(io.BytesIO(self.data), self.encoding, errors="replace")
        longest, number = _LONGEST_LINE if self.guard.limits else sys.maxsize, 1
        while block := stream.read(size):
            begun = len(block) - block.rfind("\n") - 1
            rest = stream.readline(longest - begun)
            ended = block.count("\n")
            if begun + len(rest) == longest:
                self.guard.refuse(f"line {number + ended} has more than the limit of {longest:,} characters")
            yield number, block + rest
            number += ended + 1

    def lines(self, first: int = 1, last: int = sys.maxsize) -> Iterator[tuple[int, str]]:
        for start, block in self.blocks(_CHUNK // 16):
            if start > last:
                return
            if start + block.count("\n") >= first:
                lines = enumerate(block.removesuffix("\n").split("\n"), start)
                for number, line in islice(lines, max(first - start, 0), last - start + 1):
                    yield number, line.strip("\ufeff\x1a")  # DOS ends a file with Ctrl-Z.

    def whole(self) -> str:
        return self.data.decode(self.encoding, "replace").lstrip("\ufeff")


def decode(data: bytes, encoding: str | None, guard: Guard) -> Text:
    marked = next((name for marks, name in _BYTE_ORDER_MARKS.items() if data.startswith(marks)), None)
    option = "encoding" if encoding else None
    if encoding:
        if not _decodes(data, encoding):
            raise ReadError(f"{guard.where} is not valid {encoding} text. Choose another encoding.", "encoding")
        description = encoding
    elif marked:
        encoding, description = marked, f"{marked.upper()} with a byte-order mark"
    elif wide := _unmarked_utf16(data):
        encoding, description = wide, wide.upper()
    elif _decodes(data, "utf-8"):
        encoding, description = "utf-8", "UTF-8"
    else:
        # Assume Windows-1252. A table has too few letters to tell code pages apart, and digits are the same in all.
        encoding, description = "cp1252", "taken as Windows-1252 (set the encoding if names look wrong)"
    if not _CONTROL_CHARACTERS.isdisjoint(data[:4096].decode(encoding, "replace")):
        raise ReadError(
            f"{guard.where} is neither text nor a known binary format. "
            "Use CSV, TSV or plain text, a workbook, .npy, .npz, .mat or Matrix Market.",
            option,
        )
    return Text(data, encoding, description, guard)


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:4096:2], data[1:4096:2]
    for name, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if high.count(0) > len(high) / 2 and low.count(0) <= len(low) / 10:
            return name
    return None


def _decodes(data: bytes, encoding: str) -> bool:
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for start in range(0, len(data), _CHUNK):
            decoder.decode(data[start : start + _CHUNK])
        decoder.decode(b"", final=True)
    except UnicodeError:
        return False
    return True

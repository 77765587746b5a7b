"""Read a talk's file. Its first line decides whether it is Markdown slides or has the headline form."""

import codecs
import re
from collections.abc import Mapping
from pathlib import Path

from . import headline_form
from .markdown import slide_reader
from .slides import Script, Slide

_MOST_BYTES = 1_000_000


def read(file: Path, borrowed: Mapping[str, Slide]) -> Script:
    if not file.is_file():
        raise ValueError(f"{file}: no such file. docs/teaching.md shows what a talk looks like.")
    if file.stat().st_size > _MOST_BYTES:
        raise ValueError(f"{file.name} is over 1 MB, which is too long for a talk's text.")
    return parse(_decoded(file.read_bytes(), file.name), file.name, borrowed, file.parent)


def parse(text: str, source: str, borrowed: Mapping[str, Slide], folder: Path | None = None) -> Script:
    """Read the text of the file named `source`, whose pictures are in `folder`.

    A mistake raises a ValueError that names its line. A link with `slide=` shows one of the `borrowed` slides.
    """
    script, lines = Script(source, borrowed), re.split(r"\r\n|\r|\n", text)
    if headline_form.is_form_of(lines):
        headline_form.read(lines, script)
    else:
        slide_reader.read(lines, script, folder)
    if not script.slides:
        raise ValueError(f'{source}, line 1: there is no slide. Write some Markdown, with a line "---" between slides.')
    return script


def _decoded(content: bytes, source: str) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    else:
        encodings = ["utf-8-sig"] if content.startswith(codecs.BOM_UTF8) else ["utf-8", "cp1252"]
    for encoding in encodings:
        try:
            return content.decode(encoding)
        except UnicodeDecodeError as error:
            line = content.count(b"\n", 0, error.start) + 1
    raise ValueError(f"{source}, line {line}: this is neither UTF-8 nor Windows-1252 text. Save the file as UTF-8.")

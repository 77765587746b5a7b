"""A talk's text, read into slides: "# a headline", a link if it has a picture, and notes."""

import codecs
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from ..playground.settings import SLIDE_NAME
from . import links

_MOST_BYTES, _MOST_SLIDES, _LONGEST_HEADLINE = 1_000_000, 200, 400
_HEADLINE = re.compile(r" {0,3}#(?:\s+(.*))?")
# Bare, or as an editor dresses it: <link>, `link` or [words](link).
_DRESSED = re.compile(r"<(\S*[?:]\S*)>|`(\S+)`|\[.*\]\((\S+)\)")
# A link to one of the first five pages may leave out its leading slash.
_RELATIVE = r"/($|[?#]|\w+/?($|[?#]))|(?:playground|mri|ct|images|learn)?\?\w+="
_ANY_LINK = re.compile(rf"/\S*$|https?://\S+$|(https?://|[\w.-]+:\d+/)\S*\?\w+=|[\w.-]+:\d+/\S*$|{_RELATIVE}")
# In the notes, a link to elsewhere is a note.
_LINK_TO_THE_APP = re.compile(rf"(?:{_RELATIVE}|(https?://)?(localhost|[\d.]+):\d+/)\S*$")


@dataclass
class Slide:
    name: str  # in a link to it: what follows "#" in its own link, or else its number
    headline: str
    shown: links.Shown | None = None
    notes: str = ""


@dataclass
class Script:
    slides: list[Slide] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)  # on what may not be as the speaker meant


def read(file: Path, borrowed: Mapping[str, Slide]) -> Script:
    if not file.is_file():
        raise ValueError(f"{file}: no such file. docs/teaching.md shows what a talk looks like.")
    if file.stat().st_size > _MOST_BYTES:
        raise ValueError(f"{file.name} is over 1 MB, which is too long for a talk's text.")
    return parse(_decoded(file.read_bytes(), file.name), file.name, borrowed)


def parse(text: str, source: str, borrowed: Mapping[str, Slide]) -> Script:
    """A mistake raises a ValueError that names its line. A link with `slide=` shows one of the `borrowed` slides."""
    script, fence = Script(), 0
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1):
        with _at(place := f"{source}, line {number}"):
            if remark := _take(script, line, borrowed, is_quoted=bool(fence)):
                script.remarks.append(f"{place}: {remark}")
        if line.lstrip().startswith("```") and line.count("```") == 1:
            fence = 0 if fence else number
    if fence:
        raise ValueError(f"{source}, line {fence}: this ``` is not closed, so the rest of the talk would be notes.")
    if not script.slides:
        raise ValueError(f'{source}, line 1: there is no slide. Each starts with a line such as "# My headline".')
    for slide in script.slides:
        slide.notes = slide.notes.strip()
    return script


def _take(script: Script, line: str, borrowed: Mapping[str, Slide], is_quoted: bool) -> str:
    """Add one line to the script. Returns any remark on it."""
    slides, dressed = script.slides, _DRESSED.fullmatch(line.strip())
    bare = dressed[dressed.lastindex or 0] if dressed else line.strip()
    if is_quoted:
        slides[-1].notes += f"{line}\n"
    elif headline := _HEADLINE.fullmatch(line):
        slides.append(_begun(len(slides) + 1, (headline[1] or "").strip()))
    elif re.match(r"#[^\W\d]", line):
        raise ValueError('a headline needs a space after its "#"')
    elif not slides:
        if bare:
            raise ValueError('this comes before the first slide, which starts with a line such as "# My headline"')
    elif not (slides[-1].shown or slides[-1].notes.strip()) and _ANY_LINK.match(bare):
        return _link(slides, bare, borrowed)
    elif _LINK_TO_THE_APP.match(bare):
        raise ValueError('a slide has one link, straight after its headline. Another slide starts with a single "#"')
    else:
        slides[-1].notes += f"{line}\n"
        if re.match(r"##+\s", bare):
            return 'this is read as notes. A slide starts with a single "#".'
    return ""


def _begun(number: int, headline: str) -> Slide:
    if not headline:
        raise ValueError("this headline is empty")
    if len(headline) > _LONGEST_HEADLINE:
        raise ValueError(f"this headline has {len(headline):,} characters, and {_LONGEST_HEADLINE} fill a slide")
    if number > _MOST_SLIDES:
        raise ValueError(f"a talk has at most {_MOST_SLIDES} slides")
    return Slide(str(number), headline)


def _link(slides: list[Slide], link: str, borrowed: Mapping[str, Slide]) -> str:
    if len(link.split()) > 1:
        raise ValueError("a link stands alone on its line, and has no spaces")
    slide, (link, _, name) = slides[-1], link.partition("#")
    if name:
        if not SLIDE_NAME.fullmatch(name) or name.isdecimal() or name == "off":
            raise ValueError('what follows "#" names the slide, in small letters, digits, _ and -, as in #my_slide')
        if any(other.name == name for other in slides):
            raise ValueError(f"another slide is named #{name} already")
        slide.name = name
    page, query = links.page_and_query(link)
    if page == "playground" and query.get("slide", "off") != "off":
        if query["slide"] not in borrowed:
            raise ValueError(f"`slide` must be one of {', '.join(borrowed)}")
        slide.shown = borrowed[query["slide"]].shown
    else:
        slide.shown = links.shown_by(page, query)
    return " ".join(slide.shown.settings.resolved()[1]) if isinstance(slide.shown, links.RunShown) else ""


@contextmanager
def _at(place: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        full_stop = "" if str(error).endswith("?") else "."
        raise ValueError(f"{place}: {error}{full_stop}") from None


def _decoded(content: bytes, source: str) -> str:
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return content.decode("utf-16" if is_wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise ValueError(f"{source}, line {line}: this is not UTF-8 text. Save the file as UTF-8.") from None

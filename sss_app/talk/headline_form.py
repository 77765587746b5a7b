"""The headline form of a talk's file: each slide is "# a headline", perhaps a link, and then private notes."""

import re

from . import links
from .slides import Script

_LONGEST_HEADLINE = 400
_HEADLINE = re.compile(r" {0,3}#(?:\s(.*))?")
_HEADLINE_WITHOUT_SPACE = re.compile(r"#[^\W\d]")
# A link to one of the first five pages may leave out its leading slash.
_RELATIVE = r"/($|[?#]|\w+/?($|[?#]))|(?:playground|mri|ct|images|learn)?\?\w+="
_ANY_LINK = re.compile(rf"/\S*$|https?://\S+$|(https?://|[\w.-]+:\d+/)\S*\?\w+=|[\w.-]+:\d+/\S*$|{_RELATIVE}")
# In the notes, a link to elsewhere is a note.
_LINK_TO_THE_APP = re.compile(rf"(?:{_RELATIVE}|(https?://)?(localhost|[\d.]+):\d+/)\S*$")
# A ruler, a smaller heading, a list, a picture, an equation, a table, code, or what marks notes in Markdown slides.
_SLIDE_MARKDOWN = re.compile(r"(---+|\*\*\*+|___+)$|(##+|[-*+]|1\.)\s|!\[|\$\$|\||```|<!--|Notes?:")
_HOW_TO_SWITCH = (
    'This file starts with "# ", so a slide is a headline, a link and then notes. To show Markdown slides instead, '
    'start the file with the three lines "---", "marp: true" and "---", and put a line "---" between slides'
)


def is_form_of(lines: list[str]) -> bool:
    """Whether the file starts with a headline. One that lacks its space counts, so that its notes are never shown."""
    first = next((line for line in lines if line.strip()), "")
    return bool(_HEADLINE.fullmatch(first) or _HEADLINE_WITHOUT_SPACE.match(first))


def read(lines: list[str], script: Script) -> None:
    notes: list[list[str]] = []  # The lines of each slide's notes.
    fence = 0  # The line on which the open code block began.
    for number, line in enumerate(lines, 1):
        bare = links.bare_link(line.strip())
        with script.at(number):
            if fence:
                notes[-1].append(line)
            elif headline := _HEADLINE.fullmatch(line):
                script.add_slide(_checked((headline[1] or "").strip()))
                notes.append([])
            elif _HEADLINE_WITHOUT_SPACE.match(line):
                raise ValueError('a headline needs a space after its "#"')
            elif not bare and not (notes and notes[-1]):
                continue
            elif not (script.slides[-1].shown or notes[-1]) and _ANY_LINK.match(bare):
                script.show(bare, number)
            elif _LINK_TO_THE_APP.match(bare):
                raise ValueError(f"a slide has one link, straight after its headline. {_HOW_TO_SWITCH}")
            else:
                notes[-1].append(line)
                if _SLIDE_MARKDOWN.match(bare):
                    script.remark(number, f"this is read as notes, which the audience does not see. {_HOW_TO_SWITCH}.")
        if line.lstrip().startswith("```") and line.count("```") == 1:
            fence = 0 if fence else number
    if fence:
        with script.at(fence):
            raise ValueError("this ``` is not closed, so the rest of the talk would be notes")
    for slide, its_notes in zip(script.slides, notes, strict=True):
        slide.notes = "\n".join(its_notes).strip()


def _checked(headline: str) -> str:
    if not headline:
        raise ValueError("this headline is empty")
    if len(headline) > _LONGEST_HEADLINE:
        raise ValueError(f"this headline has {len(headline):,} characters, and {_LONGEST_HEADLINE} fill a slide")
    return headline

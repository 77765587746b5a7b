"""Marp's directives, in front matter and in comments. None changes a slide here, so each is named once."""

import re

from ..slides import Script

_KEY = re.compile(r"([\w-]+):(?:\s|$)")
_MARP_DIRECTIVE = re.compile(
    r"_?(marp|theme|style|headingDivider|lang|size|math|title|author|description|keywords|url|image|transition"
    r"|paginate|header|footer|class|color|background(Color|Image|Position|Repeat|Size))(?=\s*:)|fit$"
)


def remark_ignored(name: str, script: Script, line: int) -> None:
    if name != "marp":  # This one only says that the file is slides.
        script.remark(line, f"the directive `{name.lstrip('_')}` is not supported, and is ignored.")


def without_front_matter(lines: list[str], script: Script) -> list[str]:
    """Return the lines with any front matter blanked, so that each line keeps its number."""
    filled = [number for number, line in enumerate(lines) if line.strip()]
    if len(filled) < 2 or lines[filled[0]].rstrip() != "---":
        return lines
    last = next((number for number in filled[1:] if lines[number].rstrip() in ("---", "...")), None)
    inside = lines[filled[0] + 1 : last]
    # Otherwise the first "---" is a ruler, and what follows it is a slide.
    if not (_KEY.match(lines[filled[1]]) or any(_KEY.match(line) and _MARP_DIRECTIVE.match(line) for line in inside)):
        return lines
    if last is None:
        with script.at(filled[0] + 1):
            raise ValueError('this front matter is not closed by a second line "---"')
    for number, line in enumerate(inside, filled[0] + 2):
        if key := _KEY.match(line):
            remark_ignored(key[1], script, number)
        elif line[:1].strip() not in ("", "#", "-"):
            with script.at(number):
                raise ValueError(
                    'this is inside the front matter, but is no "name: value". Close that with "---" first'
                )
    return [""] * (last + 1) + lines[last + 1 :]


def notes_in(comment: str, script: Script, line: int) -> str:
    """Return what a comment holds besides directives. Only a comment that starts with a directive has any."""
    if not _MARP_DIRECTIVE.match(comment.strip()):
        return comment
    notes = []
    for text in comment.splitlines():
        if directive := _MARP_DIRECTIVE.match(text.strip()):
            remark_ignored(directive[0], script, line)
        else:
            notes.append(text)
    return "\n".join(notes)

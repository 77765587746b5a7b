"""Divide a Markdown file into slides at its rulers, and sort each slide into heading, body, view and notes."""

import re
import textwrap
from collections.abc import Iterator
from pathlib import Path

from markdown_it.token import Token

from ..slides import Script, Words
from . import directives, syntax
from .rendering import Renderer, plain_text

_UNSEEN = ("comment", "note", "style")
_LONGEST_HEADLINE = 200  # In the list of slides and in the speaker's window. The slide itself shows all of it.


def read(lines: list[str], script: Script, folder: Path | None) -> None:
    if binary := [number for number, line in enumerate(lines, 1) if "\0" in line]:
        with script.at(binary[0]):
            raise ValueError("this is not plain text. Save the talk as a UTF-8 text file")
    lines = directives.without_front_matter(lines, script)
    markdown = syntax.parser()
    env: dict[str, object] = {"script": script}
    tokens = markdown.block.parse("\n".join(lines) + "\n", markdown, env, []) or []
    _check_nothing_is_lost(tokens, lines, script)
    renderer = Renderer(markdown, env, script, folder)
    for line, part in _between_rulers(tokens):
        _read_slide(part, line, script, renderer)
    if len(script.slides) == 1 and (headings := [t for t in tokens if (t.type, t.tag) == ("heading_open", "h1")][1:]):
        script.remark(_line_of(headings[0]), 'this heading starts no new slide. Put a line "---" between slides.')
    script.remarks.sort(key=lambda remark: int(remark.removeprefix(f"{script.source}, line ").partition(":")[0]))


def _line_of(token: Token) -> int:
    return token.map[0] + 1 if token.map else 1


def _between_rulers(tokens: list[Token]) -> Iterator[tuple[int, list[Token]]]:
    """Yield each slide's first line and its tokens. A ruler at either end of the file adds no slide."""
    parts: list[tuple[int, list[Token]]] = [(1, [])]
    for token in tokens:
        if token.type == "hr" and token.level == 0:
            parts.append((_line_of(token), []))
        else:
            parts[-1][1].append(token)
    filled = [index for index, (_, part) in enumerate(parts) if part]
    yield from parts[filled[0] : filled[-1] + 1] if filled else ()


def _read_slide(tokens: list[Token], line: int, script: Script, renderer: Renderer) -> None:
    with script.at(line):
        slide = script.add_slide(f"Slide {len(script.slides) + 1}")
    caption, renderer.notes = "", []
    for link in (token for token in tokens if token.type == "app_link"):
        with script.at(_line_of(link)):
            if slide.shown:
                raise ValueError('a slide shows one view of the app. Put a line "---" before this link')
            script.show(link.content, _line_of(link))
        caption = renderer.inline(link.info, _line_of(link))
    tokens = [token for token in tokens if token.type != "app_link"]

    first = next((index for index, token in enumerate(tokens) if token.type not in _UNSEEN), len(tokens))
    renderer.blocks(tokens[:first])
    tokens = tokens[first:]
    # A heading is three tokens: its opening tag, its text and its closing tag.
    heading, body = (tokens[:3], tokens[3:]) if tokens and tokens[0].type == "heading_open" else ([], tokens)
    is_plain = all(token.type.startswith(("heading", "paragraph", "inline", *_UNSEEN)) for token in body)
    is_title = bool(heading) and heading[0].tag == "h1" and is_plain and not slide.shown
    heading_html, body_html = renderer.blocks(heading[1:2]), renderer.blocks(body)
    slide.words = Words(heading_html, body_html.replace("<p></p>", "").strip(), caption, is_title)
    texts = (plain_text(token.children) for token in tokens if token.type == "inline")
    headline = next(filter(None, texts), slide.headline)
    slide.headline = headline if len(headline) <= _LONGEST_HEADLINE else f"{headline[:_LONGEST_HEADLINE]}…"
    slide.notes = "\n\n".join(filter(None, (textwrap.dedent(note).strip() for note in renderer.notes)))


def _check_nothing_is_lost(tokens: list[Token], lines: list[str], script: Script) -> None:
    """Name what Markdown's own rules would drop, or read in a way that surprises."""
    columns = 0
    for token in tokens:
        line = _line_of(token)
        if token.level >= syntax.DEEPEST_NESTING - 2:
            with script.at(line):
                raise ValueError("these lists or quotations are nested too deeply")
        elif token.type == "heading_open" and token.markup == "-" and token.map:
            advice = 'this "---" makes the line above it a heading. Put a blank line before it to start a slide.'
            script.remark(token.map[1], advice)
        elif token.type == "fence" and token.map and token.map[1] - line <= token.content.count("\n"):
            if token.level == 0:
                with script.at(line):
                    raise ValueError(f"this {token.markup} is not closed, so the rest of the talk would be code")
        elif token.type in ("thead_open", "th_open"):
            columns = columns + 1 if token.type == "th_open" else 0
        elif token.type == "tr_open" and 0 < columns < _cells_in(lines[line - 1]):
            with script.at(line):
                raise ValueError('this row has more cells than the table has columns. Write a "|" in a cell as "\\|"')


def _cells_in(row: str) -> int:
    return len(re.split(r"(?<!\\)\|", row.strip(" \t>").removeprefix("|").rstrip("| \t")))

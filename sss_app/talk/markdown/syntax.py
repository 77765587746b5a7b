"""The Markdown parser, with the rules that slides add: comments, `Note:`, equations, and links to the app.

Each rule is given the `Script` in the parser's `env`, so that it can name the line of a mistake.
"""

import re
from collections.abc import Callable
from contextlib import suppress

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.rules_inline import StateInline
from mdit_py_plugins.dollarmath import dollarmath_plugin

from .. import links
from ..slides import Script, shown_by

# Some of the libraries' rules take quadratic time within one block, so a longer block is shown as plain text.
LONGEST_BLOCK = 5000
DEEPEST_NESTING = 40

BlockRule = Callable[[StateBlock, int, int, bool], bool]

_RULER = re.compile(r" {0,3}([-*_])[ \t]*\1[ \t]*\1(?:\1|[ \t])*")
_FENCE = re.compile(r"\s*(`{3,}(?=[^`]*$)|~{3,})")
_NOTE = re.compile(r"Notes?:")
_RELATIVE_LINK = re.compile(r"/(?!/)|(?:playground|mri|ct|images|learn)?\?\w+=")
_ABSOLUTE_LINK = re.compile(r"https?://|[\w.-]+:\d+/")
_LOCAL_HOST = re.compile(r"localhost|[\d.]+|::1")


def parser() -> MarkdownIt:
    options = {"html": False, "breaks": True, "linkify": True, "maxNesting": DEEPEST_NESTING}
    markdown = MarkdownIt("commonmark", options).enable(["table", "strikethrough", "linkify"])
    # Without this, a file name such as solver.py would become a link.
    markdown.linkify.set({"fuzzy_link": False})  # type: ignore[union-attr]
    # Every link is parsed, so that rendering.py can say why one is not followed.
    markdown.validateLink = lambda url: True  # type: ignore[method-assign]
    markdown.use(dollarmath_plugin, allow_space=False, allow_digits=False, double_inline=True).disable("math_block")
    rules = {
        "comment": _between("<!--", "-->", "comment"),
        "style": _between("<style", "</style>", "style"),
        "equation": _between("$$", "$$", "math_block"),
        "note": _note,
        "app_link": _app_link,
    }
    for name, rule in rules.items():
        markdown.block.ruler.before("table", name, rule, {"alt": ["paragraph", "reference", "blockquote", "list"]})
    markdown.inline.ruler.before("autolink", "comment", _inline_comment)
    return markdown


def _line(state: StateBlock, number: int) -> str:
    """Return the line without its indentation, and without the marks of any list or quotation around it."""
    return state.src[state.bMarks[number] + state.tShift[number] : state.eMarks[number]]


def _starts_its_line(state: StateBlock, number: int) -> bool:
    """Whether only spaces come before the line's text, and no mark of a list or a quotation."""
    start = state.bMarks[number] + state.tShift[number]
    return not state.is_code_block(number) and not state.src[state.src.rfind("\n", 0, start) + 1 : start].strip()


def _push(state: StateBlock, kind: str, content: str, first: int, after: int) -> None:
    token = state.push(kind, "", 0)
    token.content, token.map, state.line = content, [first, after], after


def _between(opener: str, closer: str, kind: str) -> BlockRule:
    """Return a rule for a block that starts a line with `opener`, and runs over any lines until `closer`."""

    def rule(state: StateBlock, first: int, end: int, silent: bool) -> bool:
        if state.is_code_block(first) or not _line(state, first).startswith(opener):
            return False
        lines = []
        for number in range(first, end):
            text = _line(state, number)[len(opener) if number == first else 0 :]
            inside, found, rest = text.partition(closer)
            lines.append(inside)
            # A comment may hold anything. The other blocks end within their slide, or are plain text.
            if found or (kind != "comment" and (_RULER.fullmatch(text) or opener in text)):
                break
        if not found and kind == "comment":
            with state.env["script"].at(first + 1):
                raise ValueError("this <!-- is not closed by -->, so the rest of the talk would be notes")
        if found and not silent:
            _push(state, kind, "\n".join(lines).strip(), first, number + 1)
            if rest.strip():
                state.push("paragraph_open", "p", 1).map = [number, number + 1]
                _push(state, "inline", rest.strip(), number, number + 1)
                state.push("paragraph_close", "p", -1)
        return bool(found)

    return rule


def _inline_comment(state: StateInline, silent: bool) -> bool:
    """Read a comment within a line. One that is not closed gets the `info` "open"."""
    if not state.src.startswith("<!--", state.pos):
        return False
    inside, found, _ = state.src[state.pos + len("<!--") : state.posMax].partition("-->")
    if not silent:
        token = state.push("comment", "", 0)
        token.content, token.info = inside, "" if found else "open"
    state.pos += len("<!--") + len(inside) + len(found)
    return True


def _note(state: StateBlock, first: int, end: int, silent: bool) -> bool:
    """Read from `Note:` to the next ruler that is not inside code or a comment."""
    if not (_NOTE.match(_line(state, first)) and _starts_its_line(state, first)):
        return False
    if silent:
        return True
    lines, closer, opened = [], "", first
    for number in range(first, end):
        line = state.src[state.bMarks[number] : state.eMarks[number]]
        if closer:
            closer = "" if closer in line else closer
        elif _RULER.fullmatch(line):
            break
        elif fence := _FENCE.match(line):
            closer, opened = fence[1], number
        elif line.lstrip().startswith("<!--") and "-->" not in line:
            closer, opened = "-->", number
        lines.append(line)
    if closer:
        with state.env["script"].at(opened + 1):
            raise ValueError(f"no {closer} closes this, so the rest of the talk would be notes")
    _push(state, "note", "\n".join(lines).partition(":")[2], first, first + len(lines))
    return True


def _app_link(state: StateBlock, number: int, end: int, silent: bool) -> bool:
    """Read a line that holds nothing but a link to the app. The token's `info` is the link's words, if it has any."""
    line = _line(state, number).strip()
    link = line if line.startswith("`") else links.bare_link(line)
    words = line[1:].rpartition("](")[0] if line.startswith("[") else ""
    if "](" in words or not re.fullmatch(r"\S+", link) or not _starts_its_line(state, number):
        return False
    if not _leads_to_the_app(link, state.env["script"], number + 1):
        return False
    if not silent:
        _push(state, "app_link", link, number, number + 1)
        state.tokens[-1].info = words
    return True


def _leads_to_the_app(link: str, script: Script, line: int) -> bool:
    """A local link does if it names one of the app's pages. A link to another host must also hold valid settings."""
    is_relative = bool(_RELATIVE_LINK.match(link))
    if not (is_relative or _ABSOLUTE_LINK.match(link)):
        return False
    with suppress(ValueError):
        parts, is_our_page = links.split(link), links.page_of(link) in links.pages()
        if is_relative or (_LOCAL_HOST.fullmatch(parts.hostname or "") and parts.port):
            # With settings, a page that does not exist is a mistake, which is named when the link is read.
            if is_our_page or (is_relative and parts.query):
                return True
        elif not (is_our_page and parts.query):
            return False
        else:
            with suppress(ValueError):
                return bool(shown_by(link, script.borrowed))
        script.remark(line, f"{link[:80]} is not a view of the app, so it is shown as it is written.")
    return False

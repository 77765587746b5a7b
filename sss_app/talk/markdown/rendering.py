"""Turn a slide's Markdown tokens into HTML that runs no script and fetches nothing, and gather its notes."""

import html
import re
from collections.abc import Sequence
from pathlib import Path

from markdown_it import MarkdownIt
from markdown_it.token import Token
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import get_lexer_by_name
from pygments.util import ClassNotFound

from ...views.maths import mathml
from ..slides import Script
from . import directives
from .pictures import Pictures
from .syntax import LONGEST_BLOCK

_FOLLOWED_LINK = re.compile(r"(https?|mailto):|[^:]*([/?#]|$)", re.IGNORECASE)
_HTML_TAG = re.compile(r"</?[a-zA-Z][a-zA-Z0-9]*(\s[^<>]*)?/?>")
_TOO_LONG = f"a block of over {LONGEST_BLOCK:,} characters is shown as plain text."


class Renderer:
    """`notes` collects the comments and notes of all that has been rendered since it was last emptied."""

    def __init__(self, markdown: MarkdownIt, env: dict[str, object], script: Script, folder: Path | None) -> None:
        self._markdown, self._env, self._script, self._pictures = markdown, env, script, Pictures(script, folder)
        self.notes: list[str] = []
        self._line = 1

    def blocks(self, tokens: Sequence[Token]) -> str:
        for token in tokens:
            self._line = token.map[0] + 1 if token.map else self._line
            if token.type == "inline":
                token.children = self._parsed(token.content)
                for child in token.children:
                    line_breaks = child.content.count("\n") + child.type.endswith("break")
                    self._finish(child)
                    self._line += line_breaks
            else:
                self._finish(token)
        return str(self._markdown.renderer.render(tokens, self._markdown.options, self._env))

    def inline(self, text: str, line: int) -> str:
        return self.blocks([Token("inline", "", 0, map=[line - 1, line], content=text)])

    def _parsed(self, text: str) -> list[Token]:
        if len(text) <= LONGEST_BLOCK:
            return self._markdown.parseInline(text, self._env)[0].children or []
        self._script.remark(self._line, _TOO_LONG)
        shown, _, comment = text.partition("<!--")
        return [Token("text", "", 0, content=shown), Token("note", "", 0, content=comment)]

    def _finish(self, token: Token) -> None:
        """Replace the token by its HTML, unless the library renders it as a slide needs."""
        with self._script.at(self._line):
            markup = self._markup(token)
        if markup is not None:
            token.meta["text"] = token.content if token.type.startswith("math") else ""
            token.type, token.content = "html_inline", markup

    def _markup(self, token: Token) -> str | None:
        match token.type:
            case "comment" if token.info == "open":
                raise ValueError("this comment does not end within its paragraph. Start it on a line of its own")
            case "comment":
                self.notes.append(directives.notes_in(token.content, self._script, self._line))
            case "note":
                self.notes.append(token.content)
            case "style":
                directives.remark_ignored("style", self._script, self._line)
            case "math_inline" | "math_inline_double" | "math_block":
                return self._equation(token.content, is_block=token.type != "math_inline")
            case "fence":
                return f"<pre><code>{self._highlighted(token.content, token.info)}</code></pre>"
            case "image":
                return self._pictures.as_html(str(token.attrs["src"]), plain_text(token.children), self._line)
            case "link_open":
                return self._link(token)
            case "text" if _HTML_TAG.search(token.content):
                self._script.remark(self._line, "HTML is shown as text.")
                return None
            case _:
                return None
        return ""

    def _equation(self, latex: str, is_block: bool) -> str:
        try:
            if len(latex) > LONGEST_BLOCK:
                raise ValueError(f"it has over {LONGEST_BLOCK:,} characters")
            return mathml(latex, is_block)
        except ValueError as error:
            shortened = " ".join(latex[:30].split())
            self._script.remark(self._line, f'the equation that starts "{shortened}" is shown as text, since {error}.')
            return f"<pre>{html.escape(latex)}</pre>" if is_block else f"<code>{html.escape(latex)}</code>"

    def _highlighted(self, code: str, info: str) -> str:
        if len(code) > LONGEST_BLOCK:
            self._script.remark(self._line, _TOO_LONG)
            return html.escape(code)
        try:
            lexer = get_lexer_by_name(re.split(r"[\s{]", info.strip())[0] or "text", stripnl=False)
        except ClassNotFound:
            return html.escape(code)
        return str(highlight(code, lexer, HtmlFormatter(nowrap=True, classprefix="sss-code-")))

    def _link(self, token: Token) -> str:
        address = str(token.attrs["href"])
        if not _FOLLOWED_LINK.match(address):
            self._script.remark(self._line, f"the link to {address[:40]} is shown as text: it leads to no web page.")
            return "<a>"
        title = f' title="{html.escape(str(token.attrs["title"]))}"' if "title" in token.attrs else ""
        # Another page opens in a new tab, so that the talk keeps its place.
        target = "" if address.startswith("#") else ' target="_blank" rel="noopener noreferrer"'
        return f'<a href="{html.escape(address)}"{title}{target}>'


def plain_text(tokens: Sequence[Token] | None) -> str:
    """Return the words of inline tokens, with any equation as its LaTeX."""
    parts = (" " if token.type.endswith("break") else token.meta.get("text", token.content) for token in tokens or ())
    return " ".join("".join(parts).split())

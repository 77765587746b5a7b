"""Finds the sentences that a user can read and that say "because", "only", "never" or "always"."""

import ast
import html
import re
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).parent.parent
STRONG_WORD = re.compile(r"(?<![\w-])(because|only|never|always)(?![\w-])", re.IGNORECASE)
SOURCES = ["README.md", "app.py", "docs", "pages", "sss_app", "sss_core"]
FOR_DEVELOPERS = {"docs/development.md"}

JS_COMMENT_OR_STRING = re.compile(
    r"""//[^\n]*|/\*.*?\*/|("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*`)""", re.S
)


def python_texts(source: str) -> Iterator[str]:
    """Every string but the docstrings. An f-string's fields become `{}`."""
    stack: list[ast.AST] = [ast.parse(source)]
    while stack:
        node = stack.pop()
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            continue
        if isinstance(node, ast.JoinedStr):
            yield "".join(str(part.value) if isinstance(part, ast.Constant) else "{}" for part in node.values)
            stack.extend(part for part in node.values if not isinstance(part, ast.Constant))
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            yield node.value
        else:
            stack.extend(ast.iter_child_nodes(node))


def javascript_texts(source: str) -> Iterator[str]:
    return (string[1:-1] for string in JS_COMMENT_OR_STRING.findall(source) if string)


def html_texts(source: str) -> Iterator[str]:
    """The lines, with their tags, since a tooltip is an attribute."""
    return iter(html.unescape(re.sub(r"<!--.*?-->", "", source, flags=re.S)).splitlines())


def markdown_texts(source: str) -> Iterator[str]:
    """Paragraphs, items of lists and cells of tables."""
    return iter(re.split(r"\n\s*\n|\n(?=\s*(?:[-*#]|\d+\.) )|(?<!\\)\|", source))


READERS = {".py": python_texts, ".js": javascript_texts, ".html": html_texts, ".md": markdown_texts}


def strong_sentences(source: str, suffix: str) -> list[str]:
    if not STRONG_WORD.search(source):
        return []
    texts = (" ".join(text.split()) for text in READERS[suffix](source))
    sentences = (sentence for text in texts for sentence in re.split(r"(?<=[.?!]) |(?<=[.?!]\*\*) ", text))
    # One word in lower case is an option's value.
    return [sentence for sentence in sentences if STRONG_WORD.search(sentence) and not re.fullmatch("[a-z]+", sentence)]


def all_strong_sentences() -> list[tuple[str, str]]:
    """Each with the name of its file."""
    paths = (path for name in SOURCES for path in [ROOT / name, *sorted((ROOT / name).rglob("*"))])
    names = (path.relative_to(ROOT).as_posix() for path in paths if path.suffix in READERS)
    return [
        (name, sentence)
        for name in names
        if name not in FOR_DEVELOPERS
        for sentence in strong_sentences((ROOT / name).read_text(encoding="utf-8"), Path(name).suffix)
    ]

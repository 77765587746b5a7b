"""The examples in the README and in docs/ run, and their links lead somewhere."""

import re
import shlex
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from markdown_it import MarkdownIt

from sss_app import cli
from sss_app.commands import reproduce, serve

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def tokens_of(page):
    return MarkdownIt().enable("table").parse(page.read_text(encoding="utf-8"))


def code_blocks(page):
    blocks = [token for token in tokens_of(page) if token.type == "fence"]
    # The example of a new view is a module of the app, so tests/browser/test_new_view.py runs it.
    return [block for block in blocks if not (page.name == "development.md" and "VIEW = " in block.content)]


def anchors_of(page):
    """Return the anchors that GitHub gives to the page's headings."""
    tokens = tokens_of(page)
    headings = [tokens[i + 1].content for i, token in enumerate(tokens) if token.type == "heading_open"]
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def broken_links(page):
    inline = [child for token in tokens_of(page) for child in token.children or ()]
    broken = []
    for link in filter(None, (child.attrGet("href") or child.attrGet("src") for child in inline)):
        parts = urlsplit(link)
        target = page.parent / unquote(parts.path) if parts.path else page
        if parts.scheme:
            continue
        if not target.exists() or (parts.fragment and unquote(parts.fragment) not in anchors_of(target)):
            broken.append(link)
    return broken


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file_and_a_heading(page):
    assert broken_links(page) == []


def test_a_broken_link_is_noticed(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("# A + b\n\n[good](#a--b) ![bad](none.png)\n\n| x |\n| --- |\n| [bad](page.md#c) |\n")
    assert broken_links(page) == ["none.png", "page.md#c"]


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if code_blocks(page)], ids=lambda page: page.name)
def test_the_examples_run_from_top_to_bottom(page, tmp_path, monkeypatch):
    """Python blocks and `sss` commands are run. A block marked as in "```markdown mine.md" is saved as that file."""
    monkeypatch.chdir(tmp_path)
    # These two take too long and have tests of their own, so only their flags are checked here.
    for command in (serve, reproduce):
        monkeypatch.setattr(command, "run", lambda options: 0)
    names = {"__name__": "__main__"}
    for block in code_blocks(page):
        language, _, file_name = block.info.partition(" ")
        if file_name:
            Path(file_name).write_text(block.content, encoding="utf-8")
        elif language == "python":
            exec(compile("\n" * (block.map[0] + 1) + block.content, page, "exec"), names)
        elif language == "sh":
            for line in block.content.splitlines():
                if line.startswith("sss "):
                    assert cli.main(shlex.split(line, comments=True)[1:]) == 0, line

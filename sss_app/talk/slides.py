"""A slide, and what the two forms of a talk's file share: the link that makes a slide live, and placing a mistake."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from ..playground.settings import SLIDE_NAME
from . import links

_MOST_SLIDES = 200


@dataclass(frozen=True)
class Words:
    """What a Markdown slide shows beside any view, as HTML in which the speaker's own HTML is text."""

    heading: str
    body: str
    caption: str  # The words of the link to the view.
    is_title: bool  # It has a first-level heading and then only plain lines, and is set large.


@dataclass
class Slide:
    name: str  # In a link to the slide. It is what follows "#" in the slide's own link, or else its number.
    headline: str  # Plain text.
    shown: links.Shown | None = None
    notes: str = ""
    words: Words | None = None  # A slide of the headline form has none, and shows its headline.


@dataclass
class Script:
    """A talk's file as it was read."""

    source: str  # The file's name.
    borrowed: Mapping[str, Slide]  # A link with `slide=` shows what one of these shows.
    slides: list[Slide] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)  # Each names something that may not be as the speaker meant.
    pictures: list[Path] = field(default_factory=list)
    _remarked: set[str] = field(default_factory=set)

    def remark(self, line: int, words: str) -> None:
        """Add a remark, unless the same one was made about an earlier line."""
        if words not in self._remarked:
            self._remarked.add(words)
            self.remarks.append(f"{self.source}, line {line}: {words}")

    @contextmanager
    def at(self, line: int) -> Iterator[None]:
        """Put the file's name and this line in front of the message of any ValueError."""
        try:
            yield
        except ValueError as error:
            full_stop = "" if str(error).endswith("?") else "."
            raise ValueError(f"{self.source}, line {line}: {error}{full_stop}") from None

    def add_slide(self, headline: str) -> Slide:
        if len(self.slides) == _MOST_SLIDES:
            raise ValueError(f"a talk has at most {_MOST_SLIDES} slides")
        self.slides.append(Slide(str(len(self.slides) + 1), headline))
        return self.slides[-1]

    def show(self, link: str, line: int) -> None:
        """Make the last slide show what this link does."""
        if len(link.split()) > 1:
            raise ValueError("a link stands alone on its line, and has no spaces")
        slide, (link, _, name) = self.slides[-1], link.partition("#")
        if name:
            if not SLIDE_NAME.fullmatch(name) or name.isdecimal() or name == "off":
                raise ValueError('what follows "#" names the slide, in small letters, digits, _ and -, as in #my_slide')
            if any(other.name == name for other in self.slides):
                raise ValueError(f"another slide is named #{name} already")
            slide.name = name
        slide.shown = shown_by(link, self.borrowed)
        if isinstance(slide.shown, links.RunShown) and (notices := slide.shown.settings.resolved()[1]):
            self.remark(line, " ".join(notices))


def shown_by(link: str, borrowed: Mapping[str, Slide]) -> links.Shown:
    """Return what a link shows. One with `slide=` shows the same as that one of the `borrowed` slides."""
    page, query = links.page_and_query(link)
    if page != "playground" or query.get("slide", "off") == "off":
        return links.shown_by(page, query)
    if query["slide"] not in borrowed or not (shown := borrowed[query["slide"]].shown):
        raise ValueError(f"`slide` must be one of {', '.join(borrowed)}")
    return shown

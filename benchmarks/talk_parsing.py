"""Check that reading a talk takes time in proportion to its length, whatever the file holds."""

import time
from contextlib import suppress

from sss_app.talk import script

STARTS = {"headline form": "# A\n", "Markdown slides": "## A\n\n"}
# Each is repeated to fill the file. Most are openings that never close, which make a careless parser look far ahead.
FILLINGS = (
    *("Some words.\n", "\n", "a", " ", "<:", "[](", "?a=1&", "- *a* $x$\n", "# h\n$$a\n", "> a\n", "[a]: b\n"),
    *("|a|\n|-|\n", "<style\n#\n", "<!--a-->", "Note: a\n", "```c\n" + "/*" * 2400 + "\n```\n"),
    *(text * (4900 // len(text)) + "\n\n" for text in ("[", "*a ", "http://a", "a@", "$a ", "`a``", "<a ")),
)
LENGTH, MOST_GROWTH = 200_000, 8


def seconds(start: str, filling: str, length: int) -> float:
    text, began = start + filling * (length // len(filling)), time.process_time()
    with suppress(ValueError):
        script.parse(text, "talk.md", {})
    return time.process_time() - began


def main() -> int:
    missed = False
    script.parse("# A\n/ct", "talk.md", {})  # This loads the views, which is not to be timed.
    for form, start in STARTS.items():
        for filling in FILLINGS:
            short, long = (seconds(start, filling, length) for length in (LENGTH // 4, LENGTH))
            growth = long / max(short, 0.02)  # A shorter time is mostly noise.
            missed |= growth > MOST_GROWTH
            print(
                f"{form:16} {filling[:14]!r:22} {long:6.2f} s for {LENGTH // 1000} kB, {growth:4.1f}× the time for a quarter"
            )
    return int(missed)


if __name__ == "__main__":
    raise SystemExit(main())

"""Check that reading a talk takes time in proportion to its length, whatever the file holds."""

import time
from contextlib import suppress

from sss_app.talk import script

from .reporting import finish, table, verdict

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


def main() -> None:
    script.parse("# A\n/ct", "talk.md", {})  # This loads the views, which is not to be timed.
    rows = []
    for form, start in STARTS.items():
        for filling in FILLINGS:
            short, long = (seconds(start, filling, length) for length in (LENGTH // 4, LENGTH))
            growth = long / max(short, 0.05)  # A shorter time is mostly noise.
            target = verdict(f"{MOST_GROWTH}×", growth <= MOST_GROWTH)
            rows.append([form, repr(filling[:14]), f"{long:.2f} s", f"{growth:.1f}×", target])
    table("Reading a talk", ["Form", "Filled with", f"{LENGTH // 1000} kB", "÷ a quarter of that", "Target"], rows)
    finish()


if __name__ == "__main__":
    main()

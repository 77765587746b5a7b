"""Write a whole talk as one HTML file that needs no network and no Python."""

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..talk.talks import Talk


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="such as talk.html")
    # This has no default, which would override the value in `sss --talk mine.md export`.
    parser.add_argument("--talk", type=Path, metavar="TEXT", default=argparse.SUPPRESS, help="your own talk's file")


def run(options: argparse.Namespace) -> None:
    file: Path = options.file
    if file.is_dir() or not file.parent.is_dir():
        raise ValueError(f"cannot write {file}: it must be a file in a folder that exists.")
    if file.suffix.lower() not in (".html", ".htm"):
        raise ValueError(f"cannot write {file}: the talk is a web page, so name it .html.")

    from threadpoolctl import threadpool_limits

    from sss_core.host.files import write_atomically

    from ..talk.export import talk_html

    talk = checked_talk(options.talk)
    with threadpool_limits(1):
        write_atomically(file, talk_html(talk, lambda headline: print(f"Making: {headline}", file=sys.stderr)))
    print(f"Wrote {file} ({file.stat().st_size / 1e6:.0f} MB)", file=sys.stderr)


def checked_talk(file: Path | None) -> "Talk":
    from ..talk import talks

    talk = talks.from_file(file) if file else talks.ours()
    for remark in talk.remarks:
        print(f"sss: {remark}", file=sys.stderr)
    return talk

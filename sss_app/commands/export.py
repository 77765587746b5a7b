"""Write the whole talk as one HTML file that needs no network and no Python."""

import argparse
import sys
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="such as talk.html")


def run(options: argparse.Namespace) -> None:
    file: Path = options.file
    if file.is_dir() or not file.parent.is_dir():
        raise ValueError(f"cannot write {file}: it must be a file in a folder that exists.")
    if file.suffix.lower() not in (".html", ".htm"):
        raise ValueError(f"cannot write {file}: the talk is a web page, so name it .html.")

    from threadpoolctl import threadpool_limits

    from sss_core.host.files import write_whole

    from ..talk.export import talk_html

    with threadpool_limits(1):
        write_whole(file, talk_html(lambda name: print(f"Solving {name}", file=sys.stderr)))
    print(f"Wrote {file} ({file.stat().st_size / 1e6:.0f} MB)", file=sys.stderr)

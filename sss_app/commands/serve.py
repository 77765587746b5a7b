"""Start the app."""

import argparse
import os
import socket
import sys
import webbrowser
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..playground.own_solver import VARIABLE
from ..server import hosting, network
from .export import checked_talk

_USUAL_PORTS = range(8501, 8600)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, help="default: the first free one from 8501")
    parser.add_argument("--host", default="localhost", help="0.0.0.0 lets others on the network in; default: localhost")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument("--solver", type=Path, metavar="FILE", help="race your own Python solver in the playground")
    parser.add_argument(
        "--talk", type=Path, metavar="FILE", help="present your own talk, a text file, in place of ours"
    )


def run(options: argparse.Namespace) -> None:
    if options.solver:
        if not options.solver.is_file():
            raise ValueError(f"--solver {options.solver}: no such file. examples/my_iht.py shows what it should hold.")
        os.environ[VARIABLE] = str(options.solver.resolve())
    if options.talk:
        from ..talk.talks import VARIABLE as TALK_VARIABLE

        checked_talk(options.talk)
        os.environ[TALK_VARIABLE] = str(options.talk.resolve())
    port = _free_port(options.host, options.port)
    shared = options.host in network.EVERY_ADDRESS
    if shared:
        addresses = " or ".join(network.url_of(name, port) for name in network.own_names())
        print(f"Anyone on this network can open the app, at {addresses}", flush=True)
    name = "localhost" if shared else options.host
    url = network.url_of(name, port)
    print(f"The app is at {url} (Ctrl+C stops it)", flush=True)
    if options.talk:
        url += "/?stage=1&slide=1"
        print(f"Your talk is at {url}", flush=True)
    config = {
        "server.address": options.host,
        "server.port": port,
        "server.headless": True,
        "browser.serverAddress": name,
        "logger.hideWelcomeMessage": True,
    }
    # Without a screen, a browser for the terminal would take this one over.
    has_screen = sys.platform != "linux" or bool(os.environ.keys() & {"DISPLAY", "WAYLAND_DISPLAY", "BROWSER"})

    def when_ready() -> None:
        from ..playground.previews import warm_up

        if has_screen and not options.no_browser:
            webbrowser.open(url)
        warm_up()

    with suppress(KeyboardInterrupt):
        hosting.serve(config, when_ready, _routes())


def _routes() -> list[Any]:
    from ..pictures.previews import PREVIEWS as PICTURES
    from ..playground.previews import ending, glance
    from ..server import previews

    return previews.routes({"glance": glance, "ending": ending, **PICTURES})


def _free_port(host: str, wanted: int | None) -> int:
    if wanted is not None and not 0 < wanted < 65536:
        raise ValueError(f"--port must be from 1 to 65535, not {wanted}.")
    for port in [wanted] if wanted else _USUAL_PORTS:
        try:
            socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
            return port
        except OSError as error:
            cause = (error.strerror or str(error)).split(" (while")[0]
    raise ValueError(f"cannot listen on {host} port {port}: {cause}. Choose another --port or --host.")

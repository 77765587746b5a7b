"""Start the app."""

import argparse
import os
import socket
from pathlib import Path

from ..locations import site_folder
from ..playground.own_solver import VARIABLE
from ..server.hosting import forbid_address_look_up

_EVERY_ADDRESS = ("0.0.0.0", "::")
_USUAL_PORTS = range(8501, 8600)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, help="default: the first free one from 8501")
    parser.add_argument("--host", default="localhost", help="0.0.0.0 lets others on the network in; default: localhost")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument("--solver", type=Path, metavar="FILE", help="race your own Python solver in the playground")


def run(options: argparse.Namespace) -> None:
    from streamlit.web.cli import main as streamlit

    if options.solver:
        if not options.solver.is_file():
            raise ValueError(f"--solver {options.solver}: no such file. examples/my_iht.py shows what it should hold.")
        os.environ[VARIABLE] = str(options.solver.resolve())
    forbid_address_look_up()
    port = _free_port(options.host, options.port)
    shared = options.host in _EVERY_ADDRESS
    if shared:
        addresses = " or ".join(f"http://{name}:{port}" for name in _own_names())
        print(f"Anyone on this network can open the app, at {addresses}", flush=True)
    flags = {
        "server.address": options.host,
        "server.port": port,
        "browser.serverAddress": "localhost" if shared else options.host,
        "logger.hideWelcomeMessage": "true",
    }
    if options.no_browser:
        flags["server.headless"] = "true"
    print(f"The app is at http://{flags['browser.serverAddress']}:{port} (Ctrl+C stops it)", flush=True)
    # Streamlit reads a config from the working folder too, and that must not be someone else's.
    os.chdir(site_folder())
    streamlit(["run", "app.py", *(f"--{name}={value}" for name, value in flags.items())])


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


def _own_names() -> list[str]:
    """This machine's addresses, read from its network interfaces without sending anything."""
    import psutil

    found = (entry for entries in psutil.net_if_addrs().values() for entry in entries)
    addresses = [entry.address for entry in found if entry.family == socket.AF_INET]
    return [a for a in addresses if not a.startswith(("127.", "169.254."))] or [socket.gethostname()]

"""Start the app."""

import argparse
import os
import socket
import sys
from contextlib import suppress
from pathlib import Path

from ..locations import site_folder
from ..playground.own_solver import VARIABLE
from .export import checked_talk

_USUAL_PORTS = range(8501, 8600)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, help="default: $STREAMLIT_SERVER_PORT, or the first free one from 8501")
    parser.add_argument(
        "--host", help="0.0.0.0 lets others on the network in; default: $STREAMLIT_SERVER_ADDRESS, or localhost"
    )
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
    host = options.host or os.environ.get("STREAMLIT_SERVER_ADDRESS") or "localhost"
    flags: dict[str, object] = {"server.address": host, "server.port": _free_port(host, _wanted_port(options.port))}
    # This command prints the address and opens the browser itself, so Streamlit's own greetings are switched off.
    flags |= {"logger.hideWelcomeMessage": True, "server.headless": True}
    is_headless = os.environ.get("STREAMLIT_SERVER_HEADLESS", "").lower() in ("1", "true", "t", "yes", "y", "on")
    if "STREAMLIT_BROWSER_SERVER_ADDRESS" not in os.environ and host not in ("0.0.0.0", "::"):
        flags["browser.serverAddress"] = host
    _streamlit_run([f"--{name}={value}" for name, value in flags.items()], not (options.no_browser or is_headless))


def _streamlit_run(flags: list[str], opens_browser: bool) -> None:
    """Do `streamlit run app.py` in this process, and return when the server stops."""
    import click
    from streamlit.web import cli

    from .. import application

    application.ON_START.append(_print_addresses)
    if opens_browser:
        application.ON_START.append(application.open_browser)
    for name in ("STREAMLIT_SERVER_SSL_CERT_FILE", "STREAMLIT_SERVER_SSL_KEY_FILE"):
        if os.environ.get(name):
            os.environ[name] = str(Path(os.environ[name]).resolve())
    # Streamlit reads .streamlit/config.toml in the working folder, and another project's must not apply to this app.
    os.chdir(site_folder())
    sys.argv = ["streamlit", "run", str(site_folder() / "app.py"), *flags]
    try:
        with suppress(KeyboardInterrupt, click.Abort):
            cli.main(sys.argv[1:], prog_name="streamlit", standalone_mode=False)
    except click.ClickException as error:
        raise ValueError(error.format_message()) from None


def _print_addresses() -> None:
    from ..application import first_page
    from ..server import network

    if others := network.urls_on_the_network():
        print(f"Anyone on this network can open the app, at {' or '.join(others)}")
    print(f"The app is at {network.own_url()} (Ctrl+C stops it)", flush=True)
    if first_page() != network.own_url():
        print(f"Your talk is at {first_page()}", flush=True)


def _wanted_port(flag: int | None) -> int | None:
    """Return the port that the flag or else the environment asks for, or None if neither does."""
    source, text = "--port", str(flag)
    if flag is None:
        source = "STREAMLIT_SERVER_PORT"
        if not (text := os.environ.get(source, "").strip()):
            return None
    if not (text.isdecimal() and 0 < int(text) < 65536):
        raise ValueError(f"{source} must be from 1 to 65535, not {text}.")
    return int(text)


def _free_port(host: str, wanted: int | None) -> int:
    for port in [wanted] if wanted else _USUAL_PORTS:
        try:
            socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
            return port
        except OSError as error:
            cause = (error.strerror or str(error)).split(" (while")[0]
    raise ValueError(f"cannot listen on {host} port {port}: {cause}. Choose another --port or --host.")

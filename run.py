#!/usr/bin/env python3
"""Set up and start the app, with nothing but the standard library.

python3 run.py            start the app; also takes --port, --host and --no-browser
python3 run.py test       run the quick tests, or every test with --all; further arguments go to pytest
python3 run.py solve ...  or any other `sss` command
"""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = str(ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
OLDEST_PYTHON = (3, 11)


def succeeds(*command: str, quiet: bool = False) -> bool:
    try:
        return subprocess.run(command, cwd=ROOT, capture_output=quiet).returncode == 0
    except OSError:
        return False


def recent_python() -> str:
    """This interpreter if it is new enough, or else one on the PATH that is."""
    check = f"import sys; sys.exit(sys.version_info < {OLDEST_PYTHON})"
    for name in (sys.executable, *(f"python3.{minor}" for minor in range(OLDEST_PYTHON[1], 20))):
        path = shutil.which(name)
        if path and succeeds(path, "-c", check, quiet=True):
            return path
    sys.exit(f"This needs Python 3.11 or newer, and found only {sys.version.split()[0]}. See python.org/downloads.")


def install(extras: str) -> None:
    """Does nothing once it has succeeded, so that later starts need no network."""
    stamp = ENVIRONMENT / f"installed{extras.strip('[]')}.stamp"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    if Path(PYTHON).exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print("Installing into .venv. This takes a few minutes, and only the first time.", file=sys.stderr, flush=True)
    has_pip = succeeds(PYTHON, "-m", "pip", "--version", quiet=True)
    if not has_pip and not succeeds(recent_python(), "-m", "venv", str(ENVIRONMENT)):
        sys.exit("Could not make a virtual environment. On Debian or Ubuntu, first run: sudo apt install python3-venv")
    if not succeeds(PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-e", f".{extras}"):
        sys.exit("The installation failed; pip's message is above. The first start needs a network.")
    stamp.write_text(wanted)
    (ENVIRONMENT / "installed.stamp").write_text(wanted)


def fetch_browser_if_missing() -> None:
    check = "import sys; from benchmarks.harness import find_chromium; sys.exit(not find_chromium())"
    if not succeeds(PYTHON, "-c", check, quiet=True) and not succeeds(
        PYTHON, "-m", "playwright", "install", "chromium"
    ):
        print("No Chromium could be found or fetched, so the browser tests cannot run.", file=sys.stderr)


def hand_over(*command: str) -> int:
    if os.name != "nt":
        os.execv(PYTHON, [PYTHON, *command])  # so that a signal to this process reaches the app
    return subprocess.call([PYTHON, *command])


def main(arguments: list[str]) -> int:
    if arguments[:1] == ["test"]:
        install("[test]")
        fetch_browser_if_missing()
        os.chdir(ROOT)
        # Let Python keep its bytecode, or every process that the tests start would compile the project again.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        return hand_over("-m", "pytest", "-n", "2", "--dist", "worksteal", *arguments[1:])
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    install("")
    return hand_over("-m", "sss_app", *arguments)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)

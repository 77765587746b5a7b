"""The `sss` command."""

import argparse
import io
import sys
from collections.abc import Sequence

from .commands import serve
from .server.hosting import use_one_thread


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Write UTF-8 to pipes, since Windows defaults to a code page that has no σ. A console keeps its encoding.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    arguments = sys.argv[1:] if arguments is None else arguments
    if "solve" not in arguments[:1]:
        use_one_thread()  # One solve on the command line may have every core.
    from .commands import export, image, reproduce, solve

    parser = argparse.ArgumentParser(
        prog="sss", description="Watch compressed sensing work. With no command, start the app."
    )
    serve.add_arguments(parser)
    parser.set_defaults(run=serve.run)
    commands = parser.add_subparsers(title="commands", metavar="")
    for name, module in (("solve", solve), ("image", image), ("export", export), ("reproduce", reproduce)):
        command = commands.add_parser(name, help=module.__doc__, description=module.__doc__)
        module.add_arguments(command)
        command.set_defaults(run=module.run)

    options = parser.parse_args(arguments)
    try:
        return options.run(options) or 0
    except KeyboardInterrupt:
        print("\nsss: interrupted.", file=sys.stderr)
        return 130
    except BrokenPipeError:
        return 0
    except (ValueError, OSError, MemoryError) as error:
        print(f"sss: {_explained(error)}", file=sys.stderr)
        return 2


def _explained(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "this machine has too little memory for a problem of that size."
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}."
    return str(error)

"""The flags that control how files are read."""

import argparse
from typing import Any

from sss_core.readers import LoadedProblem, ReadError, ReadOptions, Source, read_problem

# The argparse settings for each ReadOptions field. Each flag also comes as --b-… and --truth-…, for those files.
_PER_FILE: dict[str, dict[str, Any]] = {
    "delimiter": {"help": "comma, semicolon, tab, space or a character"},
    "decimal": {"help": "the decimal mark, . or ,"},
    "encoding": {"help": "such as utf-8 or cp1252"},
    "header": {"action": argparse.BooleanOptionalAction, "help": "whether the first row holds names"},
    "index": {"action": argparse.BooleanOptionalAction, "help": "whether the first column numbers the rows"},
    "skip_rows": {"type": int, "metavar": "N", "help": "lines to skip at the top"},
    "lines": {"metavar": "FIRST-LAST", "help": "the lines to read, such as 5-120 or 5-, with the header if any"},
    "leave_out": {
        "action": "extend",
        "type": lambda given: given.split(","),
        "metavar": "COLUMNS",
        "help": "columns to leave out, by heading or by place in the file, such as time,3,7-9",
    },
    "sheet": {"help": "the sheet of a workbook"},
}
_NAMES = ("a_name", "b_name", "x_name")
_PREFIXES = {"a": "", "b": "b_", "x": "truth_"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    reading = parser.add_argument_group(
        "reading",
        "All are detected unless given. To set one for B_FILE or the truth alone, use --b-header, "
        "--truth-decimal and so on.",
    )
    for name, how in _PER_FILE.items():
        unlisted: dict[str, Any] = how | {"help": argparse.SUPPRESS}
        for prefix in _PREFIXES.values():
            reading.add_argument(_flag(prefix + name), **(unlisted if prefix else how))
    for name in _NAMES:
        column = "" if name == "a_name" else ", or the column by its heading or its place in the file"
        reading.add_argument(_flag(name), metavar="NAME", help=f"the variable or sheet that holds {name[0]}{column}")
    reading.add_argument("--transpose", action="store_true", help="A was saved with one column a measurement")


def read(options: argparse.Namespace) -> LoadedProblem:
    def given(prefix: str) -> dict[str, Any]:
        return {name: value for name in _PER_FILE if (value := getattr(options, prefix + name)) is not None}

    names = {name: getattr(options, name) for name in _NAMES}
    try:
        b, x = (Source.from_path(path) if path else None for path in (options.b_file, options.truth))
        b_options, x_options = (ReadOptions(**given(p), **names) if given(p) else None for p in ("b_", "truth_"))
        a_options = ReadOptions(**given(""), **names, transpose=options.transpose)
        return read_problem(Source.from_path(options.a_file), b, x, a_options, b_options=b_options, x_options=x_options)
    except ReadError as error:
        if not error.option:
            raise
        flag = _flag((_PREFIXES[error.file or "a"] if error.option in _PER_FILE else "") + error.option)
        either = f"{flag} or --no-{flag[2:]}" if error.option in ("header", "index") else flag
        raise ValueError(f"{error} (Use {f'{flag} {error.value}' if error.value else either}.)") from None


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")

"""Find a sparse x with Ax ≈ b from files, and say how far to trust it."""

import argparse
import sys
from pathlib import Path
from typing import Any

from sss_core.host.files import write_whole
from sss_core.methods import METHODS
from sss_core.readers import LoadedProblem, ReadError, ReadOptions, Source, read_problem
from sss_core.trust import RECOVERED, solve_and_assess

from ..own_data.summary import entry_lines, facts, headline
from ..ui.tables import trace_csv, values_text

# ReadOptions field → how argparse reads it. Each has a --b- and a --truth- twin for those files.
_PER_FILE: dict[str, dict[str, Any]] = {
    "delimiter": {"help": "comma, semicolon, tab, space or a character"},
    "decimal": {"help": "the decimal mark, . or ,"},
    "encoding": {"help": "such as utf-8 or cp1252"},
    "header": {"action": argparse.BooleanOptionalAction, "help": "whether the first row holds names"},
    "index": {"action": argparse.BooleanOptionalAction, "help": "whether the first column numbers the rows"},
    "skip_rows": {"type": int, "metavar": "N", "help": "lines to skip at the top"},
    "sheet": {"help": "the sheet of a workbook"},
}
_NAMES = ("a_name", "b_name", "x_name")
_PREFIXES = {"a": "", "b": "b_", "x": "truth_"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("a_file", metavar="A_FILE", type=Path, help="the matrix, or one file with both A and b")
    parser.add_argument("b_file", metavar="B_FILE", type=Path, nargs="?", help="the measurements")
    parser.add_argument(
        "--method", choices=METHODS, default="adaptive", help="default: adaptive (EM-VAMP and a search)"
    )
    parser.add_argument("--k", type=int, help=f"the number of non-zeros, for {_takers('k')}")
    parser.add_argument("--sigma", type=float, help=f"the noise level, for {_takers('sigma')}")
    parser.add_argument("--nonnegative", action="store_true", help=f"no entry is below 0; for {_takers('nonnegative')}")
    parser.add_argument("--strict", action="store_true", help="exit with 1 unless the grade is Recovered")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="for x; default: standard output")
    parser.add_argument("--trace", type=Path, metavar="FILE", help="write the trace as CSV")
    parser.add_argument("--error-bars", type=Path, metavar="FILE", help="write one standard error for each entry")
    parser.add_argument("--truth", type=Path, metavar="FILE", help="the true x, used only to score the answer")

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
        reading.add_argument(_flag(name), metavar="NAME", help=f"the variable, sheet or column that holds {name[0]}")
    reading.add_argument("--transpose", action="store_true", help="A was saved with one column a measurement")


def run(options: argparse.Namespace) -> int:
    _check_outputs(options)
    problem = _read(options)
    print(*problem.notes, sep="\n", file=sys.stderr)
    told = {name: value for name in ("k", "sigma", "nonnegative") if (value := getattr(options, name)) is not None}
    assessment = solve_and_assess(problem.A, problem.b, options.method, **told)

    if options.trace:
        write_whole(options.trace, trace_csv({options.method: assessment.result}))
    if options.error_bars and assessment.result.error_bars is not None:
        write_whole(options.error_bars, values_text(assessment.result.error_bars))
    if options.output:
        write_whole(options.output, values_text(assessment.result.x))
    else:
        sys.stdout.write(values_text(assessment.result.x))
    print(f"\n{headline(assessment)}", file=sys.stderr)
    for label, value in facts(assessment, problem.x).items():
        print(f"  {label}: {value}", file=sys.stderr)
    print("", *entry_lines(assessment, problem.column_names), sep="\n  ", file=sys.stderr)
    return int(options.strict and assessment.grade != RECOVERED)


def _takers(option: str) -> str:
    return ", ".join(name for name, method in METHODS.items() if method.takes(option))


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _check_outputs(options: argparse.Namespace) -> None:
    taken = [path.resolve() for path in (options.a_file, options.b_file, options.truth) if path]
    for path in filter(None, (options.output, options.trace, options.error_bars)):
        if path.resolve() in taken:
            raise ValueError(f"{path} is named twice and would be overwritten; choose another output file.")
        if path.is_dir() or not path.parent.is_dir():
            raise ValueError(f"cannot write {path}: it must be a file in a folder that exists.")
        if path.suffix.lower() in (".npy", ".npz", ".mat", ".xlsx", ".xls", ".ods", ".mtx"):
            raise ValueError(f"cannot write {path}: the output is text, so name it .csv or .txt.")
        taken.append(path.resolve())


def _read(options: argparse.Namespace) -> LoadedProblem:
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
        raise ValueError(f"{error} (Use {either}.)") from None

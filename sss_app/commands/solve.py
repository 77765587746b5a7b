"""Find a sparse x with Ax ≈ b from files, and say how far to trust it."""

import argparse
import sys
from pathlib import Path

from sss_core.host.files import write_atomically
from sss_core.methods import METHODS
from sss_core.readers import Source, read_weights
from sss_core.trust import ASSUMPTION, RECOVERED, solve_and_assess

from ..own_data.summary import entry_lines, facts, headline
from ..ui.tables import trace_csv, values_text
from . import reading

_SOLVER_OPTIONS = ("k", "sigma", "nonnegative", "lam", "budget", "offset", "outliers")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("a_file", metavar="A_FILE", type=Path, help="the matrix, or one file with both A and b")
    parser.add_argument("b_file", metavar="B_FILE", type=Path, nargs="?", help="the measurements")
    parser.add_argument(
        "--method", choices=METHODS, default="adaptive", help="default: adaptive (EM-VAMP and a search)"
    )
    parser.add_argument("--k", type=int, help=f"the number of non-zeros, for {_methods_taking('k')}")
    parser.add_argument("--sigma", type=float, help=f"the noise level, for {_methods_taking('sigma')}")
    parser.add_argument(
        "--nonnegative", action="store_true", help=f"no entry is below 0; for {_methods_taking('nonnegative')}"
    )
    parser.add_argument("--lam", type=float, help=f"the λ of ½‖Ax − b‖² + λ‖x‖₁, for {_methods_taking('lam')}")
    parser.add_argument("--budget", type=float, help=f"so many times the usual work, for {_methods_taking('budget')}")
    parser.add_argument("--offset", action="store_true", help="b is Ax plus a constant, which is found too")
    parser.add_argument("--outliers", action="store_true", help="leave out rows that are far off or clipped")
    parser.add_argument("--weights", type=Path, metavar="FILE", help="1/σ² for each row; 0 leaves it out")
    parser.add_argument("--strict", action="store_true", help="exit with 1 unless the grade is Recovered")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="for x; default: standard output")
    parser.add_argument("--trace", type=Path, metavar="FILE", help="write the trace as CSV")
    parser.add_argument("--error-bars", type=Path, metavar="FILE", help="write one standard error for each entry")
    parser.add_argument("--truth", type=Path, metavar="FILE", help="the true x, used only to score the answer")
    reading.add_arguments(parser)


def run(options: argparse.Namespace) -> int:
    _check_outputs(options)
    problem = reading.read(options)
    print(*problem.notes, sep="\n", file=sys.stderr)
    solver_options = {name: value for name in _SOLVER_OPTIONS if (value := getattr(options, name)) is not None}
    solver_options["weights"] = options.weights and read_weights(Source.from_path(options.weights), len(problem.b))
    assessment = solve_and_assess(problem.A, problem.b, options.method, **solver_options)

    if options.trace:
        write_atomically(options.trace, trace_csv({options.method: assessment.result}))
    if options.error_bars and assessment.result.error_bars is not None:
        write_atomically(options.error_bars, values_text(assessment.result.error_bars))
    if options.output:
        write_atomically(options.output, values_text(assessment.result.x))
    else:
        sys.stdout.write(values_text(assessment.result.x))
    print(f"\n{headline(assessment, '--{}')}", file=sys.stderr)
    for label, value in facts(assessment, problem.x).items():
        print(f"  {label}: {value}", file=sys.stderr)
    print("", *entry_lines(assessment, problem.column_names), sep="\n  ", file=sys.stderr)
    print(f"\n{ASSUMPTION}", file=sys.stderr)
    return int(options.strict and assessment.grade != RECOVERED)


def _methods_taking(option: str) -> str:
    return ", ".join(name for name, method in METHODS.items() if method.takes(option))


def _check_outputs(options: argparse.Namespace) -> None:
    taken = [path.resolve() for path in (options.a_file, options.b_file, options.truth, options.weights) if path]
    for path in filter(None, (options.output, options.trace, options.error_bars)):
        if path.resolve() in taken:
            raise ValueError(f"{path} is named twice and would be overwritten; choose another output file.")
        if path.is_dir() or not path.parent.is_dir():
            raise ValueError(f"cannot write {path}: it must be a file in a folder that exists.")
        if path.suffix.lower() in (".npy", ".npz", ".mat", ".xlsx", ".xls", ".ods", ".mtx"):
            raise ValueError(f"cannot write {path}: the output is text, so name it .csv or .txt.")
        taken.append(path.resolve())

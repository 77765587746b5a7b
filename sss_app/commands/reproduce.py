"""Rerun every experiment, and write the CSV files and an offline report."""

import argparse
import sys
from contextlib import ExitStack, closing
from pathlib import Path

REPORT = "report.html"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="give the same one again to resume")
    size = parser.add_mutually_exclusive_group()
    size.add_argument("--quick", action="store_true", help="one or two trials a cell, and coarse phase maps")
    size.add_argument("--update-stored", action="store_true", help="also replace the results that the app shows")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--workers", type=int, help="default: one a core")
    where.add_argument("--scheduler", metavar="ADDRESS", help="run the trials on this Dask scheduler")


def run(options: argparse.Namespace) -> None:
    from tqdm import tqdm

    from sss_core import checks
    from sss_core.experiments import engine, store
    from sss_core.experiments.single_runs import single_run_tables
    from sss_core.experiments.sweeps import all_sweeps
    from sss_core.experiments.variations import variations_table
    from sss_core.host.files import write_atomically
    from sss_core.host.workers import core_count

    from ..experiments.report import report_html

    sweeps = all_sweeps(options.quick)
    workers = core_count() if options.workers is None else checks.whole_number("--workers", options.workers, 1)
    tables = single_run_tables() | {"variations": variations_table(1) if options.quick else variations_table()}
    folder = store.ResultFolder(options.out, sweeps.values(), [REPORT, *(f"{name}.csv" for name in tables)])
    for name, table in tables.items():
        write_atomically(options.out / f"{name}.csv", store.as_csv(table))
    pending = {name: folder.unfinished(sweep) for name, sweep in sweeps.items()}
    total = sum(map(len, sweeps.values()))
    done = total - sum(map(len, pending.values()))
    if done:
        print(f"Resuming: {done:,} of {total:,} trials are done.", file=sys.stderr)
    if folder.was_migrated:
        print(
            "An earlier release began this folder. Its rows are kept as that release's solvers made them; "
            "for today's solvers throughout, use a new folder.",
            file=sys.stderr,
        )

    with ExitStack() as stack:
        if options.scheduler:
            executor, workers = stack.enter_context(engine.dask_pool(options.scheduler))
        else:
            executor = stack.enter_context(engine.process_pool(workers))
        seconds = 0.2 if sys.stderr.isatty() else 10
        bar = stack.enter_context(tqdm(total=total, initial=done, unit="trial", mininterval=seconds, smoothing=0.05))
        for name, sweep in sweeps.items():
            bar.set_description(name, refresh=False)
            try:
                with closing(engine.run_trials(pending[name], executor, 2 * workers)) as results:
                    for rows in results:
                        folder.append(sweep, rows)
                        bar.update()
            except ChildProcessError:
                raise ValueError("a worker process ended. Run the same command again to resume.") from None
            tables[name] = folder.finish(sweep)

    write_atomically(options.out / REPORT, report_html(tables, sweeps))
    if options.update_stored:
        store.replace_stored(tables, sweeps.values())
    print(f"Wrote {options.out / REPORT}", file=sys.stderr)

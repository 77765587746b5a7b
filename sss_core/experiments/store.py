"""Result files: a folder that a sweep appends to and resumes from, and the copy shipped with the app."""

import csv
import gzip
import json
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

from ..files import write_whole
from .sweeps import Sweep
from .trials import COLUMNS, PROBLEM_COLUMNS, Row, Trial

FORMAT_VERSION = 1
STORED = Path(__file__).parent / "stored"
SETTINGS_FILE = "settings.json"


def as_table(rows: Iterable[Row]) -> pd.DataFrame:
    """Sorted, so that the order in which trials finished leaves no mark."""
    table = pd.DataFrame(list(rows), columns=list(COLUMNS))
    return table.sort_values([*PROBLEM_COLUMNS, "method", "told_k"], ignore_index=True)


def as_csv(table: pd.DataFrame, header: bool = True) -> str:
    return table.to_csv(index=False, header=header, float_format="%.6g", lineterminator="\n")


def describe(sweeps: Iterable[Sweep]) -> dict[str, Any]:
    """Everything that decides the results, as it reads back from JSON."""
    described = {"format": FORMAT_VERSION, "sweeps": {sweep.name: asdict(sweep) for sweep in sweeps}}
    return json.loads(json.dumps(described))


@cache
def stored_table(name: str) -> pd.DataFrame:
    """Shared between callers, so not to be changed."""
    return pd.read_csv(STORED / f"{name}.csv.gz")


def stored_tables() -> dict[str, pd.DataFrame]:
    names = (file.name.removesuffix(".csv.gz") for file in STORED.glob("*.csv.gz"))
    return {name: stored_table(name) for name in names}


def replace_stored(tables: dict[str, pd.DataFrame], sweeps: Iterable[Sweep]) -> None:
    for name, table in tables.items():
        (STORED / f"{name}.csv.gz").write_bytes(gzip.compress(as_csv(table).encode(), mtime=0))
    write_whole(STORED / SETTINGS_FILE, json.dumps(describe(sweeps)) + "\n")


class ResultFolder:
    """One CSV a sweep. Rows are appended as trials finish, so an interruption loses only those running."""

    def __init__(self, path: Path, sweeps: Iterable[Sweep], other_files: Iterable[str] = ()) -> None:
        self.path = path
        wanted = describe(sweeps)
        settings = path / SETTINGS_FILE
        path.mkdir(parents=True, exist_ok=True)
        if settings.exists():
            if _read_json(settings) != wanted:
                raise ValueError(f"{path} holds results made with other settings; choose another folder.")
            return
        for name in (*(f"{sweep}.csv" for sweep in wanted["sweeps"]), *other_files):
            if (path / name).exists():
                raise ValueError(f"{path / name} exists and would be overwritten; choose another folder.")
        write_whole(settings, json.dumps(wanted) + "\n")

    def unfinished(self, sweep: Sweep) -> list[Trial]:
        """The trials still to run. Whatever an interruption left half written is cleared away."""
        file = self._file(sweep)
        text = file.read_text(encoding="utf-8", errors="replace") if file.exists() else ""
        found = defaultdict(list)
        for line in text.split("\n")[1:-1]:
            cells = next(csv.reader([line]), [])
            if len(cells) == len(COLUMNS):
                found[tuple(cells[: len(PROBLEM_COLUMNS)])].append(line)
        kept, remaining = [",".join(COLUMNS)], []
        for trial in sweep.trials():
            lines = found[tuple(f"{v:.6g}" if isinstance(v, float) else str(v) for v in trial.key)]
            if len(lines) == len(trial.contenders):
                kept += lines
            else:
                remaining.append(trial)
        write_whole(file, "\n".join(kept) + "\n")
        return remaining

    def append(self, sweep: Sweep, rows: list[Row]) -> None:
        with self._file(sweep).open("a", encoding="utf-8", newline="") as file:
            file.write(as_csv(as_table(rows), header=False))

    def finish(self, sweep: Sweep) -> pd.DataFrame:
        table = as_table(pd.read_csv(self._file(sweep)).to_dict("records"))
        write_whole(self._file(sweep), as_csv(table))
        return table

    def _file(self, sweep: Sweep) -> Path:
        return self.path / f"{sweep.name}.csv"


def _read_json(path: Path) -> Any:
    try:
        return json.loads(path.read_text(encoding="utf-8"))
    except ValueError:
        return None

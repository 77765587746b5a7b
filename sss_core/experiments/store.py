"""Result files: a folder that a sweep appends to and resumes from, and the copy shipped with the app."""

import csv
import gzip
import json
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import asdict, replace
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

from ..host.files import write_atomically
from .sweeps import Sweep
from .trials import COLUMNS, PROBLEM_COLUMNS, Contender, Row, Trial

FORMAT_VERSION = 2  # format 1 lacks the last column, `added`
STORED = Path(__file__).parent / "stored"
SETTINGS_FILE = "settings.json"


def as_table(rows: Iterable[Row]) -> pd.DataFrame:
    """Return the rows as a sorted table, which does not depend on the order in which the trials finished."""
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
    """Read a stored table. It is cached and shared between callers, so do not change it."""
    return pd.read_csv(STORED / f"{name}.csv.gz")


def stored_tables() -> dict[str, pd.DataFrame]:
    names = (file.name.removesuffix(".csv.gz") for file in STORED.glob("*.csv.gz"))
    return {name: stored_table(name) for name in names}


def replace_stored(tables: dict[str, pd.DataFrame], sweeps: Iterable[Sweep]) -> None:
    for name, table in tables.items():
        (STORED / f"{name}.csv.gz").write_bytes(gzip.compress(as_csv(table).encode(), mtime=0))
    write_atomically(STORED / SETTINGS_FILE, json.dumps(describe(sweeps)) + "\n")


class ResultFolder:
    """One CSV a sweep. Rows are appended as trials finish, so an interruption loses only those running."""

    def __init__(self, path: Path, sweeps: Iterable[Sweep], other_files: Iterable[str] = ()) -> None:
        self.path = path
        self._settings = wanted = describe(sweeps)
        self.was_migrated = False
        settings = path / SETTINGS_FILE
        path.mkdir(parents=True, exist_ok=True)
        if settings.exists():
            found = _read_json(settings)
            if not _can_grow_into(found, wanted):
                raise ValueError(f"{path} holds results made with other settings; choose another folder.")
            self._settings, self.was_migrated = found | {"format": FORMAT_VERSION}, found != wanted
        else:
            for name in (*(f"{sweep}.csv" for sweep in wanted["sweeps"]), *other_files):
                if (path / name).exists():
                    raise ValueError(f"{path / name} exists and would be overwritten; choose another folder.")
        self._save_settings()

    def unfinished(self, sweep: Sweep) -> list[Trial]:
        """The trials still to run, each with the contenders that it lacks. What is half written is cleared away."""
        found, kept, remaining = self._lines(sweep), [",".join(COLUMNS)], []
        earlier = [Contender(**contender) for contender in self._settings["sweeps"][sweep.name]["contenders"]]
        for trial in sweep.trials():
            lines = found[tuple(f"{v:.6g}" if isinstance(v, float) else str(v) for v in trial.key)]
            if len(lines) == len(trial.contenders):
                kept += lines
                continue
            # A trial's rows are written together, so those of the earlier contenders come first.
            done = earlier if len(lines) >= len(earlier) else []
            kept += lines[: len(done)]
            remaining.append(replace(trial, contenders=tuple(c for c in trial.contenders if c not in done)))
        write_atomically(self._file(sweep), "\n".join(kept) + "\n")
        return remaining

    def append(self, sweep: Sweep, rows: list[Row]) -> None:
        with self._file(sweep).open("a", encoding="utf-8", newline="") as file:
            file.write(as_csv(as_table(rows), header=False))

    def finish(self, sweep: Sweep) -> pd.DataFrame:
        table = as_table(pd.read_csv(self._file(sweep)).to_dict("records"))
        write_atomically(self._file(sweep), as_csv(table))
        self._settings["sweeps"] |= describe([sweep])["sweeps"]
        self._save_settings()
        return table

    def _lines(self, sweep: Sweep) -> dict[tuple[str, ...], list[str]]:
        """The whole rows of each trial, in today's format."""
        file = self._file(sweep)
        header, *lines = (file.read_text(encoding="utf-8", errors="replace") if file.exists() else "").split("\n")
        # Fill in 0 for the `added` column that format 1 lacks. Its refit never added a spike.
        ending = ",0" if header == ",".join(COLUMNS[:-1]) else ""
        found = defaultdict(list)
        for line in lines[:-1]:
            cells = next(csv.reader([line + ending]), [])
            if len(cells) == len(COLUMNS):
                found[tuple(cells[: len(PROBLEM_COLUMNS)])].append(line + ending)
        return found

    def _save_settings(self) -> None:
        write_atomically(self.path / SETTINGS_FILE, json.dumps(self._settings) + "\n")

    def _file(self, sweep: Sweep) -> Path:
        return self.path / f"{sweep.name}.csv"


def _can_grow_into(found: Any, wanted: dict[str, Any]) -> bool:
    """Whether a folder's settings are the wanted ones, but for an older format or fewer contenders."""
    try:
        return (
            found["format"] in (1, FORMAT_VERSION)
            and found["sweeps"].keys() == wanted["sweeps"].keys()
            and all(
                old | {"contenders": new["contenders"]} == new
                and all(c in new["contenders"] for c in old["contenders"])
                for old, new in ((found["sweeps"][name], sweep) for name, sweep in wanted["sweeps"].items())
            )
        )
    except (TypeError, KeyError, AttributeError):
        return False


def _read_json(path: Path) -> Any:
    try:
        return json.loads(path.read_text(encoding="utf-8"))
    except ValueError:
        return None

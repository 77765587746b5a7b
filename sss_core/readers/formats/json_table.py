"""A signal's table in JSON, which may hold dates and nulls: a list of rows or records, or an object of columns."""

import json
import re
from dataclasses import replace
from typing import Any

from ..errors import ReadError
from ..guard import Guard
from ..options import ReadOptions
from ..parts import Part, Reading
from ..tables.reading import read_rows
from ..tables.rows import Places, Row
from .encoding import Text

_BETWEEN_RECORDS = re.compile(r"\}\s*\n\{")
_RECORD_A_LINE = re.compile(r"\{[^\n]*\}\s*\n\{")
_SPLIT_KEYS = {"columns", "index", "data", "name"}  # What pandas saves with orient="split".


def json_table(text: Text, options: ReadOptions) -> Part | None:
    """Return the table, or None if the text is not JSON that holds one."""
    if not re.match(r"\ufeff?\s*[\[{]", text.data[:800].decode(text.encoding, "replace")):
        return None
    whole = text.whole()
    text.guard.check_sides([whole.count(",") + whole.count("[")])
    try:
        content = json.loads(whole if not _RECORD_A_LINE.match(whole) else f"[{_BETWEEN_RECORDS.sub('},{', whole)}]")
        table = _table(content, text.guard)
    except ReadError:
        raise
    except (ValueError, RecursionError):
        return None
    if table is None:
        return None
    names, body = table

    def read(guard: Guard) -> list[Reading]:
        # Number the rows as the file's entries. The header is no entry, and stands before whichever are chosen.
        first, last = options.line_range
        rows = [Row(first, names)] if names else []
        rows += [Row(at, list(map(_cell, row)), is_quoted=True) for at, row in enumerate(body[first - 1 : last], first)]
        chosen = replace(options, decimal=options.decimal or ".", header=bool(names))
        found = read_rows(lambda: rows, Places(guard.where, in_json=True), chosen, guard)
        return [replace(reading, notes=("JSON.", *reading.notes)) for _, reading in found]

    return Part(None, read, is_text=True)


def _cell(value: Any) -> str:
    return "" if value is None else str(value)


def _table(content: Any, guard: Guard) -> tuple[list[str], list[Any]] | None:
    """Return the names of the columns, if they have any, and the rows."""
    if isinstance(content, list):
        if content and all(isinstance(row, dict) for row in content):
            names = list(dict.fromkeys(name for row in content for name in row))
            guard.check_sides([len(names) * len(content)])
            return names, [[row.get(name) for name in names] for row in content]
        return [], [row if isinstance(row, list) else [row] for row in content]
    members: dict[str, Any] = {
        name: value for name, value in content.items() if value and isinstance(value, list | dict)
    }
    if not members:  # pandas saves a Series as an object of its index and values.
        return (["", "value"], list(content.items())) if content else None
    if all(isinstance(column, dict) for column in members.values()):
        if any(isinstance(cell, list | dict) for column in members.values() for cell in column.values()):
            return _table(next(iter(members.values())), guard) if len(members) == 1 else None
        index = list(dict.fromkeys(key for column in members.values() for key in column))
        guard.check_sides([len(index) * len(members)])
        return ["", *members], [[key, *(column.get(key) for column in members.values())] for key in index]
    lists = {name: value for name, value in members.items() if isinstance(value, list)}
    if "data" in lists and len(lists) > 1 and content.keys() <= _SPLIT_KEYS:
        rows = [row if isinstance(row, list) else [row] for row in lists["data"]]
        index = lists.get("index", list(range(len(rows))))
        names = ["", *map(str, lists.get("columns", ["value"]))]
        return (names, [[key, *row] for key, row in zip(index, rows, strict=True)]) if len(index) == len(rows) else None
    if len(lists) == 1 and isinstance((only := next(iter(lists.values())))[0], list | dict):
        return _table(only, guard)
    if len(set(map(len, lists.values()))) > 1 or any(isinstance(column[0], list | dict) for column in lists.values()):
        return None
    return list(lists), list(zip(*lists.values(), strict=True))

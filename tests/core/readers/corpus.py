"""Seeded files of many kinds, each with the A and b that its author meant.

To record what a release makes of them, unpack it with `git archive` and run, from the project's root,

    PYTHONPATH=RELEASE_FOLDER python -P tests/core/readers/corpus.py > tests/core/readers/releases/COMMIT.txt

Any change to what a seed gives needs every release recorded again.
"""

import io
import json
import sys
import zlib
from random import Random
from typing import NamedTuple

import numpy as np
import scipy.io

from sss_core.readers import ReadError, ReadOptions, Source, read_problem

SEEDS = 800
REFUSED = "-"
DIALECTS = [(",", "."), (",", "."), (", ", "."), (";", "."), (";", ","), ("\t", "."), ("\t", ","), (" ", ".")]
TITLES = ["Results", "Run 3, March", "# made by hand", "# Measurements of sensors", "% my data", "Sensing matrix", ""]


class Case(NamedTuple):
    kind: str
    files: list
    options: dict
    a: list
    b: list


def column(random, rows, kind=None):
    """Values that run in one of the ways that have been taken for an index."""
    kind = kind or random.choice(["real", "real", "sorted", "even", "sine", "whole", "binary", "rising"])
    step, real = random.choice([0.1, 0.25, 2.5]), [round(random.uniform(-9, 9), 2) for _ in range(rows)]
    return {
        "real": real,
        "sorted": sorted(round(abs(value) * 3 + 1, 2) for value in real),
        "even": [round(step * (at + 1), 2) for at in range(rows)],
        "sine": [round(float(np.sin(0.1 * (at + 1))), 4) for at in range(rows)],
        "whole": random.sample(range(2, 500), rows),
        "binary": [random.randrange(2) for _ in range(rows)],
        "rising": sorted(random.sample(range(2, 500), rows)),
    }[kind]


def written(random, rows, names=None, dialect=None):
    mark, decimal = dialect or random.choice(DIALECTS)
    lines = [mark.join(v if isinstance(v, str) else str(v).replace(".", decimal) for v in row) for row in rows]
    if names:
        spaced = mark == " "
        lines.insert(0, mark.join(f'"{name}"' if spaced and (" " in name or not name) else name for name in names))
    if random.random() < 0.3:
        title = random.choice(TITLES)
        lines.insert(0, title + mark.strip(" ") * (len(rows[0]) - 1) * (random.random() < 0.3))
    end = random.choice(["\n", "\n", "\r\n"])
    return (end.join(lines) + end * random.randrange(3)).encode(random.choice(["utf-8"] * 4 + ["utf-8-sig", "utf-16"]))


def beside(*columns):
    return [list(row) for row in zip(*columns, strict=True)]


def octave(variables):
    def block(name, value):
        if isinstance(value, dict):
            fields = "".join(block(*field) for field in value.items())
            return f"# name: {name}\n# type: scalar struct\n# ndims: 2\n 1 1\n# length: {len(value)}\n{fields}\n\n"
        rows = np.reshape(value, (len(value), -1)).tolist()
        lines = "".join(" " + " ".join(map(str, row)) + "\n" for row in rows)
        return f"# name: {name}\n# type: matrix\n# rows: {len(rows)}\n# columns: {len(rows[0])}\n{lines}\n\n"

    return ("# Created by Octave 8.4.0\n" + "".join(block(*variable) for variable in variables.items())).encode()


def saved(save, *arguments, **named):
    save(stream := io.BytesIO(), *arguments, **named)
    return stream.getvalue()


def make_case(seed):
    random = Random(seed)
    m, n = random.choice([3, 4, 6, 9, 14, 60]), random.choice([2, 3, 5, 8])
    columns, b = [column(random, m) for _ in range(n)], column(random, m)
    a, names, options = beside(*columns), [f"g{at}" for at in range(n)], {}
    a_file, b_file = saved(np.save, a), saved(np.save, b)
    x_file = [saved(np.save, np.ones(n))] * (random.random() < 0.3)
    count = list(range(start := random.randrange(2), start + m))

    def table(columns, names=None):
        """A's columns, with b beside them or in a file of its own."""
        if random.random() < 0.5:
            return [written(random, beside(*columns, b), names and [*names, random.choice(["b", "y", "target"])])]
        return [written(random, beside(*columns), names), b_file, *x_file]

    match kind := random.choice(KINDS):
        case "plain":
            files = table(columns)
        case "headed":
            files = table(columns, random.choice([names, [f"V{at + 1}" for at in range(n)]]))
        case "a quantity headed like labels":
            at = random.randrange(n)
            names[at] = random.choice(["time", "t", "step", "sample", "Time (s)", *["s2_id", "no"] * (at > 0)])
            files = table(columns, names)
        case "index":
            corner = random.choice(["", "", "index", "id", "Unnamed: 0", "sample_id", "PatientID"])
            labels = random.choice([count, count, column(random, m, "whole"), [f"r{at}" for at in count]])
            files = table([labels, *columns], [corner, *random.choice([names, list(map(str, range(n)))])])
        case "two indexes":
            second = random.choice(["index", "Unnamed: 0", "sample_id"])
            files = table([count, count, *columns], ["", second, *random.choice([names, list(map(str, range(n)))])])
        case "index, then a quantity headed like labels":
            names[0] = random.choice(["time", "step", "trial"])
            files = table([count, *columns], ["", *names])
        case "unheaded index":
            files = table([random.choice([count, column(random, m, "rising")]), *columns])
            options = random.choice([{}, {"index": True}])
        case "names in a comment":
            mark, first = random.choice(" ,"), random.random() < 0.5
            heading = ["y", *names] if first else [*names, random.choice(["b", "out", "response"])]
            rows = beside(b, *columns) if first else beside(*columns, b)
            files = ["\n".join(["# " + mark.join(heading), *(mark.join(map(str, row)) for row in rows)]).encode()]
        case "b by name or number":
            at, is_headed = random.randrange(n + 1), random.random() < 0.7
            names[random.randrange(1, n)] = random.choice(["time", "q", "s_id"])
            columns.insert(at, b)
            names.insert(at, "out")
            files = [written(random, beside(*columns), names if is_headed else None)]
            options = {"b_name": random.choice([str(at + 1), *["out"] * is_headed])}
        case "b alone":
            rows = random.choice([beside(b), beside(b), [b]])
            heading = random.choice([None, None, ["b"], ["Volts"]]) if len(rows) > 1 else None
            files = [a_file, written(random, rows, heading)]
        case "b with decimal commas":
            b = column(random, m, random.choice(["sorted", "real", "even"]))
            files = [a_file, written(random, beside(b), random.choice([None, ["b"]]), (";", ","))]
        case "b beside times":
            times = random.choice([count, column(random, m, random.choice(["even", "rising", "sorted"]))])
            headings = [None, None, ["t", "value"], ["Time (ms)", "U"], ["λ [nm]", "I"], ["x", "y"], ["", "0"]]
            files = [a_file, written(random, beside(times, b), random.choice([*headings, ["frequency", "gain"]]))]
        case "b beside its errors":
            heading = random.choice([["absorbance", "std"], ["b", "sigma"], ["energy", "error"], ["mean", "sd"]])
            files = [a_file, written(random, beside(b, column(random, m, "real")), heading)]
        case "transposed":
            files, options = [written(random, columns), b_file], {"transpose": True}
        case "workspace":
            variables = {random.choice(["A", "Phi", "design"]): a, random.choice(["b", "y", "meas"]): beside(b)}
            other = random.choice([{}, {"fit": {"y": beside(column(random, m))}}, {"t": beside(range(m + 20))}])
            variables = random.choice([variables | other, {"Problem": variables} | other])
            files = [random.choice([octave(variables), saved(scipy.io.savemat, variables)])]
        case "one array":
            both = beside(*columns, b)
            files = [random.choice([octave({"data": both}), saved(np.save, both), json.dumps(both).encode()])]
        case "json":
            split = {"columns": [*names, "b"], "index": count, "data": beside(*columns, b)}
            alone = {"columns": names, "index": count, "data": a}
            content = random.choice([{"A": a, "b": b, "note": 'a "b": [1]'}, {"M": a, "v": b, "k": 2}, split, alone])
            files = [json.dumps(content, indent=random.choice([None, 1])).encode(), *[b_file] * (content is alone)]
        case "printed":
            literal = "A = [" + random.choice(["; ", "\n", ";\n"]).join(" ".join(map(str, row)) for row in a) + "];"
            files = [random.choice([str(a), repr(np.array(a)), literal]).encode(), str(b).encode()]
    return Case(kind, files, options, a, b)


KINDS = [
    *("plain", "headed", "a quantity headed like labels", "index", "two indexes", "unheaded index"),
    *("index, then a quantity headed like labels", "names in a comment", "b by name or number", "transposed"),
    *("b alone", "b with decimal commas", "b beside times", "b beside its errors"),
    *("workspace", "one array", "json", "printed"),
]


def digest(a, b):
    a, b = np.asarray(a, float) + 0.0, np.asarray(b, float) + 0.0
    return f"{zlib.crc32(repr(a.shape).encode() + a.astype('<f8').tobytes() + b.astype('<f8').tobytes()):08x}"


def result(case):
    sources = [Source(f"file{at}", data) for at, data in enumerate(case.files)]
    try:
        problem = read_problem(*sources, options=ReadOptions(**case.options))
    except ReadError:
        return REFUSED
    return digest(problem.A, problem.b)


if __name__ == "__main__":
    results = [result(make_case(seed)) for seed in range(int(sys.argv[1]) if sys.argv[1:] else SEEDS)]
    for start in range(0, len(results), 10):
        print(*results[start : start + 10])

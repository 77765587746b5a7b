from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from sss_core.limits import APP_LIMITS
from sss_core.readers import ReadError
from tests.core.readers.samples import assert_problem, npy, read, refusal, text

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=120)

numbers = st.floats(allow_nan=False, allow_infinity=False) | st.integers(-999, 999).map(lambda n: n / 100)
matrices = arrays(float, st.tuples(st.integers(2, 6), st.integers(2, 6)), elements=numbers)
dialects = st.sampled_from([(",", "."), (";", "."), (";", ","), ("\t", "."), ("\t", ","), (" ", "."), (" ", ",")])
encodings = st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
titles = st.sampled_from([[], ["Messung"], ["# 1, 2; 3"], ["Messung", "", "% größer"]])


@pytest.mark.slow
@seeded
@given(matrices, dialects, encodings, titles, st.sampled_from(["\n", "\r\n", "\r"]), st.data())
def test_every_way_of_saving_gives_the_same_numbers(a, dialect, encoding, title, line_end, data):
    header, index, trailing, gaps, minus = (data.draw(st.booleans()) for _ in range(5))
    delimiter, decimal = dialect
    lines = text(a, delimiter, decimal).replace("-", "−" if minus else "-").splitlines()
    if index:
        lines = [f"r{number}{delimiter}{line}" for number, line in enumerate(lines)]
    names = [f"c{number}" for number in range(a.shape[1])]
    if header:
        lines.insert(0, delimiter.join([""] * index + names))
    ending = delimiter * trailing + line_end * (1 + gaps)
    content = "".join(line + ending for line in title + lines).encode(encoding)
    b = np.ones(len(a))
    try:
        problem = read(content, npy(b), limits=APP_LIMITS)
    except ReadError as error:
        assert "two ways" in str(error)
        problem = read(content, npy(b), decimal=decimal)
    assert_problem(problem, a, b)
    if header:
        assert problem.column_names == names


@seeded
@given(st.lists(numbers, min_size=2, max_size=8), dialects, st.booleans())
def test_b_reads_as_a_row_or_a_column(b, dialect, as_row):
    a, content = np.ones((len(b), 9)), text([b] if as_row else b, *dialect)
    try:
        problem = read(npy(a), content)
    except ReadError as error:
        assert "two ways" in str(error)
        problem = read(npy(a), content, decimal=dialect[1])
    assert_problem(problem, a, b)


@pytest.mark.slow
@seeded
@given(matrices, dialects, st.sampled_from(["nan", "-inf", "NA", "#N/A", "1.2.3x", "oops", "1e"]), st.data())
def test_one_bad_cell_is_always_found_and_placed(a, dialect, bad, data):
    a = np.tile(a, (2, 2))
    row, column = (data.draw(st.integers(0, side - 1)) for side in a.shape)
    cells = [line.split(dialect[0]) for line in text(a, *dialect).splitlines()]
    cells[row][column] = bad
    error = refusal("\n".join(map(dialect[0].join, cells)), npy(np.ones(len(a) - 1)))
    assert f"line {row + 1}, column {column + 1}" in str(error)


@pytest.mark.slow
@settings(seeded, max_examples=300)
@given(st.text('0112,,;;\t \n\n".-#ebj', max_size=30) | st.binary(max_size=30), st.data())
def test_anything_is_read_or_refused_with_a_read_error(content, data):
    maybe = st.sampled_from([None, None, True, False])
    options = {"header": data.draw(maybe), "index": data.draw(maybe), "transpose": data.draw(st.booleans())}
    for files in ([content], [content, "1\n2\n"], ["5,6\n7,8\n", content]):
        with suppress(ReadError):
            problem = read(*files, **options)
            assert problem.A.shape[0] == len(problem.b) > 0
            assert problem.A.size and np.isfinite(problem.A).all()

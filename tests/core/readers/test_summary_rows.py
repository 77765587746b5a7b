"""A row such as "Total" at the foot of a table is not a measurement."""

import io

import numpy as np
import pandas as pd
import pytest

from sss_core.readers import Source, read_problem

VALUES = np.random.default_rng(0).normal(size=(6, 4))


def frame(index=tuple("PQRSTU"), **summaries):
    table = pd.DataFrame(VALUES, index=list(index), columns=["g1", "g2", "g3", "b"])
    return pd.concat([table, pd.DataFrame({label: table.agg(how) for label, how in summaries.items()}).T])


def source(table, **how):
    return Source("table", table.to_csv(**how).encode())


@pytest.mark.parametrize("index", ["PQRSTU", range(6)])
@pytest.mark.parametrize("summaries", [{"Total": "sum"}, {"Summe:": "sum"}, {"Mean": "mean", "SD": "std"}])
@pytest.mark.parametrize("how", [{}, {"float_format": "%.2f"}, {"sep": ";", "decimal": ","}])
def test_summaries_are_left_out_with_a_note(index, summaries, how):
    problem = read_problem(source(frame(index, **summaries), **how))
    assert np.allclose(np.c_[problem.A, problem.b], VALUES, atol=0.005)
    assert f'summary of the lines above: line 8 ("{next(iter(summaries))}")' in problem.notes[0]


def test_a_total_under_one_column_of_a_sheet():
    table = frame(Total="sum")
    table.iloc[-1, :3] = np.nan
    table.to_excel(file := io.BytesIO(), engine="openpyxl")
    assert np.allclose(read_problem(Source("book", file.getvalue())).b, VALUES[:, 3])


def test_a_measurement_that_is_only_named_total_is_kept():
    problem = read_problem(source(frame([*"PQRST", "Total"])))
    assert np.allclose(problem.b, VALUES[:, 3]) and "summary" not in problem.notes[0]


@pytest.mark.parametrize(("b_rows", "has_labels", "kept"), [(7, True, 6), (6, False, 6), (7, False, 7)])
def test_the_length_of_b_decides_between_two_files(b_rows, has_labels, kept):
    table = frame(Total="sum")
    problem = read_problem(source(table.iloc[:, :3]), source(table["b"][:b_rows], index=has_labels))
    assert np.allclose(np.c_[problem.A, problem.b], table[:kept])

import csv
import io
import json

import numpy as np
import pandas as pd
import pytest

from sss_app.playground.downloads import python_snippet
from sss_app.playground.player_data import payload
from sss_app.playground.runs import compute_run
from sss_app.playground.scoreboard import scores
from sss_app.playground.settings import Settings
from sss_app.ui.tables import csv_text, named_values_csv, trace_csv, values_text
from sss_app.web.export import standalone_html

SETTINGS = Settings(n=200, k=6, m=100, sigma=0.1, cosamp_k=9, epsilon=0.02, seed=3, omp=True, bp=True)


def test_the_snippet_reproduces_the_scoreboard(capsys):
    run = compute_run(SETTINGS)
    exec(python_snippet(run), {})
    printed = {name: float(error) for name, error, _ in map(str.split, capsys.readouterr().out.splitlines())}
    assert printed == pytest.approx({name: score.error for name, score in scores(run).items()}, rel=1e-9)


def test_the_trace_file_has_every_iteration():
    results = {method: track.result for method, track in compute_run(SETTINGS).method_runs.items()}
    table = pd.read_csv(io.StringIO(trace_csv(results)))
    for method, result in results.items():
        np.testing.assert_allclose(table[table.method == method].residual, result.trace.residual)


@pytest.mark.slow
def test_a_long_run_is_sent_with_whole_curves_and_its_first_and_last_frames():
    sent = payload(compute_run(Settings(n=300, k=8, m=150, epsilon=0.001)))
    frames = sent["methodRuns"]["sss"]["iterations"]
    assert frames[:40] == list(range(1, 41))
    assert frames[-1] == 14922 == len(sent["methodRuns"]["sss"]["curves"]["cost"]) * 3 // 16
    assert len(json.dumps(sent)) < 1e6


def test_text_in_a_run_cannot_break_out_of_the_exported_file():
    text = "</script><b>x"
    assert text not in standalone_html(payload(compute_run(SETTINGS)) | {"lesson": text, "setting": text})


def test_column_names_stay_text_in_a_spreadsheet():
    text = named_values_csv(np.array([-1.5, 0, 2, 3]), ["=1+1", 'a,"b"', " @SUM(A1)", "größe"])
    rows = list(csv.reader(io.StringIO(text)))[1:]
    assert rows == [["'=1+1", "-1.5"], ['a,"b"', "0.0"], ["' @SUM(A1)", "2.0"], ["größe", "3.0"]]


@pytest.mark.parametrize("name", ["a;=3+3", "a\t@b", 'a;"=1"', "a; +1", "a\n=1", "\n=1"])
@pytest.mark.parametrize("separator", ",;\t")
def test_no_separator_uncovers_a_formula(name, separator):
    text = csv_text([(name, name, 1.5)]).removeprefix("\ufeff")
    cells = [cell for row in csv.reader(io.StringIO(text), delimiter=separator) for cell in row]
    assert not any(cell.lstrip().startswith(tuple("=+-@")) for cell in cells)
    assert text.startswith('"') and next(csv.reader(io.StringIO(text)))[1].replace("'", "") == name


def test_values_keep_every_digit():
    x = np.array([1 / 3 - 1e-20j, 2j / 7])
    assert [complex(line) for line in values_text(x).split()] == x.tolist()

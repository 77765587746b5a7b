import socket
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest

from sss_app.cli import main
from sss_app.own_data.uploads import example_csv
from sss_core import make_problem
from sss_core.experiments import engine, single_runs, sweeps, variations

P = make_problem(60, 3, 40, seed=1)


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.savetxt("A.csv", P.A, delimiter=",")
    np.savetxt("b.csv", P.b)


@pytest.mark.parametrize("method", ["adaptive", "sss", "bp", "cosamp --k 3", "omp --k 3"])
def test_x_goes_to_standard_output_and_the_summary_to_standard_error(method, capsys):
    assert main(f"solve A.csv b.csv --method {method}".split()) == 0
    out, summary = capsys.readouterr()
    np.testing.assert_allclose(list(map(float, out.splitlines())), P.x, atol=1e-9)
    assert "Recovered a sparse x" in summary
    assert "Estimated K: 3 of 60" in summary


def test_one_file_with_a_truth_an_output_and_a_trace(capsys):
    np.savez("all.npz", A=P.A, b=P.b, x=P.x)
    assert main(["solve", "all.npz", "-o", "x.csv", "--trace", "trace.csv"]) == 0
    np.testing.assert_allclose(np.loadtxt("x.csv"), P.x, atol=1e-9)
    assert pd.read_csv("trace.csv").rho.iloc[-1] == 3
    out, summary = capsys.readouterr()
    assert not out
    assert "Error against the true x" in summary


def test_a_wrong_truth_changes_the_score_and_not_the_answer(capsys):
    printed = []
    for truth in (P.x, np.roll(P.x, 1)):
        np.savetxt("truth.csv", truth)
        assert main(["solve", "A.csv", "b.csv", "--truth", "truth.csv"]) == 0
        printed.append(capsys.readouterr())
    assert printed[0].out == printed[1].out
    assert ["true x: 1.4 (" in summary for _, summary in printed] == [False, True]


@pytest.mark.slow
def test_an_offset_is_named_with_its_flag_and_the_flags_report_what_they_did(capsys):
    np.savetxt("b.csv", P.b + 7)
    assert main(["solve", "A.csv", "b.csv"]) == 0
    assert "Solve again with --offset" in capsys.readouterr().err
    np.savetxt("b.csv", P.b + 7 + 50 * np.isin(np.arange(40), [2, 9]))
    np.savetxt("w.csv", np.arange(40) != 9, header="weight", comments="")
    command = "solve A.csv b.csv --offset --outliers --weights w.csv --method fista --lam 1e-3"
    assert main(command.split()) == 0
    out, summary = capsys.readouterr()
    np.testing.assert_allclose(list(map(float, out.split())), P.x, atol=1e-3)
    assert "Rows left out, from 0: 2\n" in summary
    assert float(summary.split("Offset: ")[1].split()[0]) == pytest.approx(7, abs=1e-3)
    assert summary.count("The grade supposes") == 1
    np.savetxt("w.csv", np.ones(5))
    assert main(["solve", "A.csv", "b.csv", "--weights", "w.csv"]) == 2
    assert "one weight for each of the 40 measurements" in capsys.readouterr().err


def test_the_example_is_recovered(tmp_path, capsys):
    (tmp_path / "example.csv").write_bytes(example_csv())
    assert main(["solve", "example.csv"]) == 0
    assert "Recovered a sparse x. 8 of 200" in capsys.readouterr().err


def test_a_dense_signal_is_not_reported_as_recovered(capsys):
    np.savetxt("b.csv", P.A @ np.random.default_rng(0).standard_normal(60))
    main(["solve", "A.csv", "b.csv"])
    assert "Do not trust" in capsys.readouterr().err


@pytest.mark.slow
def test_strict_exits_with_1_unless_recovered_and_still_writes_x(capsys):
    assert main(["solve", "A.csv", "b.csv", "--strict"]) == 0
    np.savetxt("b.csv", P.A @ np.random.default_rng(0).standard_normal(60))
    assert main(["solve", "A.csv", "b.csv"]) == 0
    assert main(["solve", "A.csv", "b.csv", "--strict", "-o", "x.csv"]) == 1
    assert len(np.loadtxt("x.csv")) == 60


def test_nonnegative_error_bars_and_rivals_by_name(capsys):
    table = pd.DataFrame(P.A[:, :8], columns=list("cdefghij")).assign(twin=2 * P.A[:, 1])
    table.assign(b=table.d + 3 * table.g + 0.01 * P.A[:, 9]).to_csv("all.csv", index=False)
    assert main(["solve", "all.csv", "--nonnegative", "--error-bars", "bars.txt"]) == 0
    out, summary = capsys.readouterr()
    assert min(map(float, out.split())) == 0
    assert np.loadtxt("bars.txt")[4] == pytest.approx(0.01 / np.sqrt(40), rel=0.4)
    assert all(words in summary for words in ("not unique", "x[4] (g) = ", "x[8] (twin)", "x[1] (d)", "Found by"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("missing.csv b.csv", "missing.csv"),
        ("At.csv b.csv", "--transpose"),
        ("A.csv b.csv --method cosamp", "needs k"),
        ("A.csv b.csv --k 3", "takes no k"),
        ("A.csv b.csv --trace nowhere/t.csv", "folder that exists"),
        ("A.csv b.csv --trace b.csv", "would be overwritten"),
    ],
)
def test_a_failed_run_names_the_cause_and_leaves_the_output_alone(arguments, message, tmp_path, capsys):
    np.savetxt("At.csv", P.A.T)
    (tmp_path / "x.csv").write_text("earlier")
    assert main(f"solve {arguments} -o x.csv".split()) == 2
    assert message in capsys.readouterr().err
    assert (tmp_path / "x.csv").read_text() == "earlier"


def test_the_lines_and_columns_that_a_message_names_settle_it(tmp_path, capsys):
    (tmp_path / "A.csv").write_text("p,note,q\n1.5,ok,0\n0,ok,2.5\n1,ok,1\n")
    (tmp_path / "b.csv").write_text("Gain;20\n[Data]\n1.5\n2.5\n2\n[End]\n")
    command = ["solve", "A.csv", "b.csv"]
    for advice in ("--leave-out 2", "--b-lines 2-5"):
        assert main(command) == 2
        assert f"(Use {advice}.)" in capsys.readouterr().err
        command += advice.split()
    assert main(command) == 0
    assert list(map(float, capsys.readouterr().out.split())) == pytest.approx([1, 1])


def test_the_flag_that_a_message_names_settles_it(tmp_path, capsys):
    np.savetxt("A.csv", [[1.5, 0], [0, 2.5], [1, 1]], delimiter=",")
    (tmp_path / "b.csv").write_text('"1,500"\n"2,500"\n"2,000"\n')
    assert main(["solve", "A.csv", "b.csv"]) == 2
    assert "--b-decimal" in capsys.readouterr().err
    assert main(["solve", "A.csv", "b.csv", "--b-decimal", ","]) == 0
    assert list(map(float, capsys.readouterr().out.split())) == pytest.approx([1, 1])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [("export talk.pdf", "name it .html"), ("export no/talk.html", "folder"), ("--solver no.py", "no such file")],
)
def test_bad_files_for_the_talk_and_the_solver_are_named(arguments, message, capsys):
    assert main(arguments.split()) == 2
    assert message in capsys.readouterr().err


def test_a_port_in_use_is_named(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["--host", "127.0.0.1", "--port", str(taken.getsockname()[1])]) == 2
    assert "Choose another --port" in capsys.readouterr().err


@pytest.mark.slow
def test_reproduce_resumes_after_an_interruption_and_writes_an_offline_report(tmp_path, monkeypatch, capsys):
    small = {name: replace(s, repeats=1, cells=s.cells[:3]) for name, s in sweeps.all_sweeps(quick=True).items()}
    monkeypatch.setattr(sweeps, "all_sweeps", lambda quick: small)
    # Both commands below make these tables, and once is enough.
    monkeypatch.setattr(single_runs, "single_run_tables", cache(single_runs.single_run_tables))
    monkeypatch.setattr(variations, "variations_table", cache(variations.variations_table))
    run_trials = engine.run_trials

    def interrupted(*arguments):
        yield next(run_trials(*arguments))
        raise KeyboardInterrupt

    monkeypatch.setattr(engine, "run_trials", interrupted)
    assert main(["reproduce", "--out", "out", "--quick"]) == 130
    first_rows = (tmp_path / "out/grid.csv").read_text().splitlines()
    monkeypatch.setattr(engine, "run_trials", run_trials)
    assert main(["reproduce", "--out", "out", "--quick"]) == 0

    assert "Resuming: 1 of 19" in capsys.readouterr().err
    assert set(first_rows) < set((tmp_path / "out/grid.csv").read_text().splitlines())
    for name, sweep in small.items():
        assert len(pd.read_csv(f"out/{name}.csv")) == len(sweep) * len(sweep.contenders)
    report = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert report.count('class="plotly-graph-div"') == 23
    assert "<script src" not in report

import json
import shutil
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.stats import binomtest

from sss_core.experiments import claims, store
from sss_core.experiments.engine import dask_pool, process_pool, run_trials
from sss_core.experiments.phase import contour, donoho_tanner, wilson_interval
from sss_core.experiments.single_runs import single_run_tables
from sss_core.experiments.sweeps import Cell, Sweep, all_sweeps
from sss_core.experiments.trials import Contender, run_trial
from sss_core.experiments.variations import UNIFORM, variations_table

SMALL = Sweep("small", (Cell(60, 3, 30), Cell(60, 6, 30, 0.1)), (Contender("cosamp"), Contender("adaptive")), 3)
STALE = "The stored results are stale. Run: sss reproduce --out DIR --update-stored"


def results(executor, trials):
    return store.as_table(row for rows in run_trials(trials, executor) for row in rows).drop(columns="seconds")


@pytest.fixture(scope="module")
def one_by_one():
    with ThreadPoolExecutor(1) as executor:
        return results(executor, SMALL.trials())


def test_results_do_not_depend_on_the_workers_or_the_order(one_by_one):
    assert one_by_one.seed.nunique() == 6
    with process_pool(2) as executor:
        pd.testing.assert_frame_equal(results(executor, SMALL.trials()[::-1]), one_by_one)


@pytest.mark.slow
def test_a_real_dask_cluster_gives_the_same_results(one_by_one):
    from distributed import LocalCluster

    cluster = LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
    with cluster, dask_pool(cluster.scheduler_address) as (executor, workers):
        assert workers == 2
        pd.testing.assert_frame_equal(results(executor, SMALL.trials()), one_by_one)


def test_a_sweep_that_is_no_longer_read_submits_nothing_more():
    trials = iter(replace(SMALL, repeats=50).trials())
    with ThreadPoolExecutor(1) as executor:
        next(run_trials(trials, executor, in_flight=2))
    assert len(list(trials)) == 98


def test_a_folder_resumes_after_a_torn_write(tmp_path):
    folder = store.ResultFolder(tmp_path, [SMALL])
    first, second, *rest = folder.unfinished(SMALL)
    for trial in (first, second):
        folder.append(SMALL, run_trial(trial))
    file = tmp_path / "small.csv"
    file.write_text(file.read_text()[:-3])
    assert store.ResultFolder(tmp_path, [SMALL]).unfinished(SMALL) == [second, *rest]
    assert len(folder.finish(SMALL)) == 2


def test_a_folder_of_format_2_resumes_with_its_rows_as_they_are(tmp_path):
    shutil.copytree(Path(__file__).parent / "format_2", tmp_path, dirs_exist_ok=True)
    sweeps, released = all_sweeps(quick=True), (tmp_path / "noisy.csv").read_text()
    folder = store.ResultFolder(tmp_path, sweeps.values())
    assert not folder.was_migrated
    assert folder.unfinished(sweeps["noisy"]) == sweeps["noisy"].trials()[3:]
    assert (tmp_path / "noisy.csv").read_text() == released


def test_a_folder_of_format_1_keeps_its_rows_and_runs_only_the_contenders_that_it_lacks(tmp_path):
    shutil.copytree(Path(__file__).parent / "format_1", tmp_path, dirs_exist_ok=True)
    sweep = all_sweeps(quick=True)["unknown_k"]
    released = pd.read_csv(tmp_path / "unknown_k.csv")
    for torn in (True, False):
        folder = store.ResultFolder(tmp_path, all_sweeps(quick=True).values())
        assert folder.was_migrated
        assert folder.unfinished(all_sweeps(quick=True)["noisy"]) == []
        trials = folder.unfinished(sweep)
        assert [{c.method for c in trial.contenders} for trial in trials] == [{"cosamp_published"}] * 2
        for trial in trials:
            rows = [
                released.iloc[0].to_dict() | vars(c) | {"seed": trial.seed, "trial": trial.trial}
                for c in trial.contenders
            ]
            folder.append(sweep, [row | {"added": 0} for row in rows[: 3 if torn else None]])
    table = folder.finish(sweep)
    assert len(table) == len(sweep) * len(sweep.contenders)
    kept = table[table.method != "cosamp_published"].reset_index(drop=True)
    pd.testing.assert_frame_equal(kept, released.assign(added=0))
    assert not store.ResultFolder(tmp_path, all_sweeps(quick=True).values()).was_migrated


def test_a_folder_with_other_contents_is_left_alone(tmp_path):
    (tmp_path / "small.csv").write_text("mine")
    with pytest.raises(ValueError, match="would be overwritten"):
        store.ResultFolder(tmp_path, [SMALL])
    store.ResultFolder(tmp_path / "new", [SMALL])
    with pytest.raises(ValueError, match="other settings"):
        store.ResultFolder(tmp_path / "new", [replace(SMALL, repeats=4)])
    assert (tmp_path / "small.csv").read_text() == "mine"


def test_the_stored_settings_are_todays():
    assert json.loads((store.STORED / store.SETTINGS_FILE).read_text()) == store.describe(all_sweeps().values()), STALE


@pytest.mark.slow
@pytest.mark.parametrize("name", all_sweeps())
def test_a_sample_of_the_stored_results_recomputes(name):
    sweep, stored = all_sweeps()[name], store.stored_table(name)
    assert len(stored) == len(sweep) * len(sweep.contenders)
    trials = sweep.trials()
    for trial in trials[:: len(trials) // (7 if name.startswith("phase") else 2) + 1]:
        fresh = store.as_table(run_trial(trial))
        kept = stored[(stored.seed == trial.seed) & (stored.matrix == trial.matrix)].reset_index(drop=True)
        assert fresh.success.tolist() == kept.success.tolist(), STALE
        # A search that fails wanders, and rounding on another machine sends it elsewhere.
        steady = kept.success | (kept.method.isin(["sss", "cosamp"]) & (trial.n == 1000) & (trial.k <= 25))
        for column in ("error", "s_ratio"):
            np.testing.assert_allclose(fresh[column][steady], kept[column][steady], rtol=1e-3, atol=1e-6, err_msg=STALE)


def test_the_stored_single_runs_recompute():
    for name, table in single_run_tables().items():
        np.testing.assert_allclose(table, store.stored_table(name), rtol=1e-4, atol=1e-9, err_msg=STALE)


@pytest.mark.slow
def test_the_stored_variations_recompute():
    fresh, stored = variations_table(1), store.stored_table("variations")
    steady = (fresh.k == 20) & (fresh.variation != UNIFORM)  # The others fail, and wander with the rounding.
    np.testing.assert_allclose(fresh[steady], stored[: len(fresh)][steady], rtol=1e-3, err_msg=STALE)


def test_the_stored_grid_meets_the_papers_claim():
    grid = store.stored_table("grid")
    selected = grid[grid.method == "sss"].missed.to_numpy() == 0
    assert selected.mean() >= 0.97
    assert grid[grid.method == "sss_refit"].error[selected].max() < 1e-9


def test_the_l1_contour_follows_theory_and_the_adaptive_one_lies_above():
    table = store.stored_table("phase_gaussian")
    l1, adaptive = (contour(table, method).query("0.19 < m_over_n < 0.81") for method in ("bp", "adaptive"))
    theory = donoho_tanner(np.arange(2, 9) / 10)
    np.testing.assert_allclose(l1.k_over_m, theory, atol=0.05)
    assert (adaptive.k_over_m.to_numpy() > np.maximum(theory, l1.k_over_m.to_numpy())).all()


def test_donoho_tanner_gives_the_known_limits():
    assert np.round(donoho_tanner([0.5, 0.25]) * [500, 250]).tolist() == [193, 67]


@pytest.mark.parametrize(("successes", "trials"), [(0, 20), (7, 20), (50, 50)])
def test_wilson_intervals(successes, trials):
    expected = binomtest(successes, trials).proportion_ci(method="wilson")
    assert wilson_interval(successes, trials) == pytest.approx(tuple(expected), abs=1e-6)


def test_verdicts_follow_the_data():
    tables = store.stored_tables()
    before = claims.check_claims(tables)
    grid = tables["grid"]
    after = claims.check_claims(tables | {"grid": grid.assign(missed=grid.trial % 4 == 0, cost_rises=0.0)})
    assert (before[0].verdict, after[0].verdict) == (claims.HOLDS, claims.IN_PART)
    assert (before[4].verdict, after[4].verdict) == (claims.FAILS, claims.HOLDS)

"""What the pages and docs say of a method, each beside a control that changes one thing."""

import math
from unittest.mock import Mock

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.ndimage import gaussian_filter1d

from sss_core import make_problem, relative_error, soft_sparsity, solve, spike_counts
from sss_core.experiments import claims, phase
from sss_core.imaging import measure_image, psnr, reconstruct
from sss_core.linalg import systems
from sss_core.linalg.inputs import as_sensing
from sss_core.linalg.sensing import DenseSensing
from sss_core.metrics import is_success
from sss_core.problems import make_signal
from sss_core.signals import samples
from sss_core.signals.bases import make_basis
from sss_core.signals.measuring import in_basis, measure_signal
from sss_core.signals.sparsity import noisy_example
from sss_core.solvers import sss
from sss_core.solvers.adaptive import lasso_cv
from sss_core.solvers.adaptive.choice import Rating
from sss_core.solvers.stepping import Stepper
from sss_core.trust import RECOVERED, solve_and_assess

SELECT = sss.select


def published(A, b, **options):
    """The spikes are settled long before the schedule's usual end."""
    return solve(A, b, "sss", **{"refit": False, "eta_end": 300} | options)


def missed(A, x, **options):
    return spike_counts(published(A, A @ x, **options).x, x).missed


@pytest.mark.parametrize(("seed", "amplitudes"), [(0, "sign"), (1, "gaussian")])
def test_the_teeth_go_when_the_swings_of_rho_are_smoothed_away(seed, amplitudes, monkeypatch):
    def teeth(trace):
        return np.sum(np.diff(trace.cost) > 0.01 * np.abs(trace.cost[:-1]))

    p = make_problem(300, 8, 180, seed=seed, amplitudes=amplitudes)
    trace = published(p.A, p.b).trace
    moves = np.diff(trace.rho)[np.diff(trace.rho) != 0]
    assert np.mean(moves[1:] * moves[:-1] < 0) > 0.8
    smooth = dict(zip(trace.eta, np.rint(gaussian_filter1d(1.0 * trace.rho, 30)), strict=True))
    monkeypatch.setattr(sss, "select", lambda c, x, eta, n: int(smooth[eta]))
    assert 5 * teeth(published(p.A, p.b).trace) < teeth(trace)


@pytest.mark.parametrize(("k", "m", "helps"), [(100, 600, True), (20, 150, False)])
def test_keeping_rho_above_k_stops_the_collapse_unless_measurements_are_few(k, m, helps, monkeypatch):
    p = make_problem(1000, k, m)
    result = published(p.A, p.b)
    assert spike_counts(result.x, p.x).missed > k / 2
    assert (spike_counts(result.x_best, p.x).missed == 0) == helps
    monkeypatch.setattr(sss, "select", lambda *given: max(SELECT(*given), int(1.2 * k)))
    assert (missed(p.A, p.x) == 0) == helps


def test_rounding_down_loses_spikes_on_a_small_problem_and_not_on_the_papers(monkeypatch):
    small, papers = [make_problem(200, 10, 120, seed=seed) for seed in range(5)], make_problem()
    rounded_up = sum(missed(p.A, p.x) > 0 for p in small)
    monkeypatch.setattr(sss, "select", lambda c, x, eta, n: math.floor(np.clip(1 + eta * c @ (c - x), 1, n)))
    assert rounded_up <= 1 < 3 <= sum(missed(p.A, p.x) > 0 for p in small)
    assert missed(papers.A, papers.x) == 0


def test_sss_is_sensitive_to_the_scale_of_a_the_heights_and_the_schedule():
    p = make_problem(300, 8, 180)
    assert missed(p.A, p.x) == 0
    assert min(missed(p.A / np.sqrt(180), p.x), missed(p.A, p.x / 100), missed(p.A, p.x, epsilon=0.3)) > 0


def test_small_spikes_are_lost_and_the_same_spikes_at_full_height_are_not():
    p = make_problem(300, 8, 180)
    faint, x = np.flatnonzero(p.x)[:2], p.x.copy()
    x[faint] /= 100
    assert (missed(p.A, p.x), missed(p.A, x)) == (0, 2)


def test_the_constant_row_cures_a_dct_that_cannot_see_the_start():
    problems = (make_problem(256, 5, 128, seed=seed, matrix="dct") for seed in range(14))
    blind = [p for p in problems if abs(p.A.sum()) < 1]
    assert sum(missed(p.A, p.x) > 0 for p in blind) > len(blind) / 2
    assert not any(missed(np.vstack([np.ones(256), p.A[1:]]), p.x) for p in blind)


def test_the_false_entries_are_what_inflates_the_sparsity_ratio():
    p = make_problem(300, 8, 180)
    c = solve(p.A, p.b, "sss", refit=False).x
    assert soft_sparsity(c) > 1.5 * 8
    assert soft_sparsity(c[p.x != 0]) == pytest.approx(8, rel=0.05)


def test_sss_cannot_be_told_k():
    p = make_problem(300, 8, 180)
    assert missed(p.A, p.x) == 0
    with pytest.raises(ValueError, match="takes no k"):
        published(p.A, p.b, k=8)


def test_data_is_normalised_only_with_the_refit_and_off_the_papers_scale():
    p = make_problem(60, 3, 40)
    cases = [(1e-3, True), (1e-3, False), (1, True)]
    reasons = [published(p.A, height * p.b, refit=refit, eta_end=2).stop_reason for height, refit in cases]
    assert ["normalised" in reason for reason in reasons] == [True, False, False]


@pytest.mark.parametrize(("method", "told"), [("sss", {"normalize": False}), ("cosamp", {"k": 5}), ("adaptive", {})])
def test_regular_samples_fail_by_their_twins_and_the_same_samples_jittered_do_not(method, told):
    p = make_problem(200, 5, 60, matrix="regular")
    times = (np.arange(60) + np.random.default_rng(0).random(60)) / 60
    jittered = np.sqrt(2) * np.cos(np.pi * np.outer(times, np.arange(200)))
    np.testing.assert_allclose(p.A[:, 1:60], -p.A[:, 119:60:-1], atol=1e-9)
    regular, irregular = (relative_error(solve(A, A @ p.x, method, **told).x, p.x) for A in (p.A, jittered))
    assert irregular < 1e-9 < 0.5 < regular


def test_cosamp_told_too_many_fits_the_noise_and_without_noise_is_exact():
    noisy, clean = (make_problem(300, 6, 150, sigma) for sigma in (0.1, 0))
    right, large = (solve(noisy.A, noisy.b, "cosamp", k=k).x for k in (6, 30))
    assert relative_error(noisy.A @ large, noisy.b) < 0.8 * relative_error(noisy.A @ right, noisy.b)
    assert relative_error(large, noisy.x) > 3 * relative_error(right, noisy.x)
    assert relative_error(solve(clean.A, clean.b, "cosamp", k=30).x, clean.x) < 1e-9


@pytest.mark.parametrize(
    ("n", "k", "m", "factorised"),
    [(600, 5, 300, False), (600, 150, 300, True), (600, 5, 290, True), (400, 5, 300, True)],
)
def test_a_large_wide_matrix_is_factorised_only_by_a_long_run(n, k, m, factorised, monkeypatch):
    monkeypatch.setattr(systems.FactoredSystem, "__init__", Mock(side_effect=InterruptedError))
    p = make_problem(n, k, m, amplitudes="gaussian")
    if factorised:
        with pytest.raises(InterruptedError):
            solve(p.A, p.b)
    else:
        assert relative_error(solve(p.A, p.b).x, p.x) < 1e-9


@pytest.mark.parametrize(("n", "stored"), [(1024, True), (1025, False)])
def test_a_sparse_matrix_is_stored_only_while_it_is_small(n, stored):
    assert isinstance(as_sensing(sparse.diags_array(np.arange(1.0, n + 1))), DenseSensing) == stored


@pytest.mark.parametrize(
    ("rating", "lead", "winner"),
    [(Rating.CREDIBLE, 0.9, "VAMP"), (Rating.CREDIBLE, 1.1, "ℓ1"), (Rating.UNCERTAIN, 0.9, "ℓ1")],
)
def test_a_credible_candidate_loses_only_to_a_clearly_better_one(rating, lead, winner, monkeypatch):
    def giving(value):
        yield from ()
        return value

    plain_errors = np.full(100, 5.0)
    candidates_errors = plain_errors + np.resize([-1, 1], 100) + lead / 10  # one standard error is 0.1
    monkeypatch.setattr(lasso_cv, "_lasso_cv", lambda *_: giving((None, plain_errors)))
    monkeypatch.setattr(lasso_cv, "_held_back_errors", lambda *_: giving(candidates_errors))
    monkeypatch.setattr(lasso_cv, "_best_of_each_kind", lambda _: [Mock(found_by="VAMP")])
    monkeypatch.setattr(lasso_cv, "of_fit", lambda *_, refit: Mock(found_by="ℓ1"))
    candidates = Mock(problem=Mock(m=100), rating=lambda _: rating)
    assert Stepper(lasso_cv.best_by_cross_validation(candidates)).finish().found_by == winner


@pytest.mark.parametrize(("k", "spared"), [(25, True), (26, False)])
def test_rows_that_alone_fix_an_entry_are_not_held_back_while_they_are_few(k, spared):
    assert (solve_and_assess(np.eye(100), make_signal(100, k, 0), "omp", k=k).held_back_error < 1e-9) == spared


def test_much_noise_does_not_make_a_poor_answer_a_success():
    x = np.ones(100)
    assert [is_success(error, x, sigma) for error, sigma in ((0.29, 0.1), (0.29, 9), (0.31, 9))] == [False, True, False]


def test_an_error_in_a_passes_for_noise_and_a_wrong_gain_goes_unseen():
    p = make_problem(100, 4, 60)
    error = 0.01 * make_problem(100, 4, 60, seed=1).A
    rough, doubled = solve_and_assess(p.A + error, p.b), solve_and_assess(2 * p.A, p.b)
    assert rough.sigma_estimate == pytest.approx(np.std(error @ p.x), rel=0.2)
    assert (doubled.grade, doubled.sigma_estimate) == (RECOVERED, 0)
    assert relative_error(doubled.result.x, p.x) == pytest.approx(0.5)


@pytest.mark.parametrize(("sigma", "verdict"), [(0.07, claims.HOLDS), (0.5, claims.FAILS)])
def test_a_little_noise_moves_soft_sparsity_a_little_and_more_noise_moves_it_more(sigma, verdict, monkeypatch):
    monkeypatch.setattr(claims, "noisy_example", lambda _, seed: noisy_example(sigma, seed))
    assert claims._sparsity_is_robust({}).verdict == verdict


def test_a_contour_has_a_point_only_where_success_crosses_a_half():
    columns = {10: [False, False], 20: [True, False], 30: [True, True]}
    rows = [("bp", 100, m, k + 1, success) for m, column in columns.items() for k, success in enumerate(column)]
    table = pd.DataFrame(rows, columns=["method", "n", "m", "k", "success"])
    assert phase.contour(table, "bp").m_over_n.tolist() == [0.2]


def test_a_pixel_sees_few_wavelets_and_l1_does_better_with_sensors_that_see_many():
    picture, seen, quality = samples.photograph(64).values, {}, {}
    for sensor in ("pixels", "mixed", "random_points"):
        measured = measure_image(picture, sensor)
        problem = in_basis(measured.sensor, measured.b, "db4")
        seen[sensor] = soft_sparsity(problem.A.rmatvec(np.eye(1, len(measured.b), 600)[0])) / picture.size
        quality[sensor] = psnr(
            problem.basis.synthesise(solve(problem.A, problem.b, "bp", max_iterations=100).x), picture
        )
    assert seen.pop("pixels") < 0.02 < 0.1 < min(seen.values())
    assert quality.pop("pixels") + 2 < min(quality.values())


@pytest.mark.slow
@pytest.mark.parametrize("of_like_height", [False, True])
def test_sss_fails_on_a_picture_by_the_number_of_its_coefficients_whatever_their_heights(of_like_height):
    basis = make_basis("db4", (32, 32))
    coefficients, found = basis.analyse(samples.photograph(32).values), {}
    for k in (10, 150):
        x = np.where(np.abs(coefficients) >= np.sort(np.abs(coefficients))[-k], coefficients, 0)
        measured = measure_signal(basis.synthesise(np.sign(x) if of_like_height else x), 400, "db4")
        found[k] = spike_counts(published(measured.A, measured.b, normalize=True).x, x).found / k
    assert found[150] < 0.1 < 0.9 <= found[10]


@pytest.mark.parametrize("sensor", ["regular_lines", "random_lines", "radial_lines", "centre"])
def test_a_black_surround_flatters_the_brains_scores(sensor):
    cropped = samples.brain().values
    scores = [
        psnr(reconstruct(measure_image(brain, sensor, 0.25), "tv", max_iterations=20).image, brain)
        for brain in (cropped, np.pad(cropped, 48))
    ]
    assert scores[0] + 1.5 < scores[1]


def test_radial_lines_fix_the_phantom_and_not_the_same_phantom_shaded():
    flat = samples.phantom(64).values
    shaded = flat * (0.75 + 0.25 * np.cos(np.arange(64) / 2))
    exact, rough = (
        psnr(reconstruct(measure_image(picture, "radial_lines", lines=22), "tv", max_iterations=1200).image, picture)
        for picture in (flat, shaded)
    )
    assert exact > max(60, rough + 15)

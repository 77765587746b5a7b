"""The opening and lessons 1 to 5: each claim at every position of its controls, and their links."""

from itertools import pairwise

import numpy as np
import pytest
from scipy.optimize import linprog

from sss_app.learn import equations, geometry, isometry, opening, photograph, sparsity, spikes, tones, why_random
from sss_core import relative_error, soft_sparsity, solve
from sss_core.imaging.baselines import lowest_dct_terms
from sss_core.linalg.isometry import likeness, stretches
from sss_core.problems import make_matrix, make_signal
from sss_core.signals import samples
from sss_core.signals.sparsity import lopes_estimate, noisy_example, sketch
from tests.app.lesson_scenes import lesson_scene
from tests.app.visiting import opened

SLOPES = [tenths / 10 for tenths in range(-20, 21)]
SIZES = [twentieths / 20 for twentieths in range(2, 27)]


@pytest.mark.parametrize("share", [opening.SHARES[0], 20, opening.SHARES[-1]])
def test_the_simplest_picture_beats_least_squares_on_the_same_numbers(share):
    plain, simplest = (picture.numbers["error"] for picture in lesson_scene(share=share).panels[2:])
    assert simplest < plain / 3


def test_sparsity_belongs_to_the_basis_and_a_guess_in_advance_does_worse():
    truth = samples.photograph().values
    for kept in photograph.SHARES:
        pixels, dct, wavelets = (
            relative_error(photograph.from_largest(basis, kept), truth) for basis in ("identity", "dct", "db4")
        )
        if kept < 100:
            assert max(dct, wavelets) < min(pixels / 5, relative_error(lowest_dct_terms(truth, kept / 100), truth))
        else:
            assert max(pixels, dct, wavelets) < 1e-9


def test_only_one_x_fits_just_where_there_are_as_many_equations_as_unknowns():
    x = make_signal(30, 3, 0)
    for m in range(4, 31):
        problem = equations.problem_for(m, x)
        assert ("only one" in equations.finding_text(problem, x, x)) == (np.linalg.matrix_rank(problem.A) == 30)


def test_l1_misses_just_where_a_wrong_x_fits_with_a_smaller_sum():
    outcomes = set()
    for m in (4, 9, 14, 22, 29):
        for k in (1, 3, 8, 30):
            problem = equations.problem_for(m, make_signal(30, k, m))
            found = equations.answers(problem)
            np.testing.assert_allclose(problem.A @ found["bp"], problem.b, atol=1e-7)
            outcomes.add(is_blamed := "because a wrong" in equations.finding_text(problem, **found))
            assert is_blamed == (np.abs(found["bp"]).sum() < k - 1e-7)
    assert outcomes == {False, True}


def test_a_corner_touches_first_unless_the_line_is_parallel_to_an_edge():
    for slope in SLOPES:
        ball = geometry.diamond(slope)
        assert ball.touch_size == pytest.approx(linprog([1] * 4, A_eq=[[slope, 1, -slope, -1]], b_eq=[1]).fun)
        words = geometry.progress(ball, ball.touch_size)
        assert ("whole edge" if abs(slope) == 1 else "which is sparse") in words


def test_the_circle_touches_on_an_axis_only_at_a_slope_of_zero():
    for slope in SLOPES:
        ball = geometry.circle(slope)
        np.testing.assert_allclose(ball.touch_points[0], np.linalg.pinv([[slope, 1]])[:, 0], atol=1e-12)
        assert ("not sparse" in geometry.progress(ball, ball.touch_size)) == (slope != 0)


@pytest.mark.parametrize("shape", [geometry.circle, geometry.diamond])
def test_a_growing_shape_is_too_small_then_touches_once_then_is_past_it(shape):
    for slope in SLOPES:
        ball = shape(slope)
        said = [geometry.progress(ball, size).split("**")[1] for size in SIZES]
        assert (said[0], said.count("It touches"), said[-1]) == ("Too small.", 1, "Past it.")
        for size, words in zip(SIZES, said, strict=True):
            reaches = (size * (slope * ball.outline.real + ball.outline.imag)).max() > 1
            assert words in ("It touches", "Past it." if reaches else "Too small.")


def test_s_depends_only_on_direction_and_counts_spikes_of_one_size():
    for scale in (1e-3, 1, -50):
        measured = [soft_sparsity(scale * np.array(x)) for x in ([0, 1], [1, -1], [1, 0, -1, 1], [2, 0, -1, 1])]
        assert measured == pytest.approx([1, 2, 3, 16 / 6])


@pytest.mark.parametrize("k", [20, 300])
def test_the_count_jumps_at_the_faintest_noise_and_s_rises_by_degrees(k):
    pairs = [noisy_example(thousandths / 1000, k=k) for thousandths in range(101)]
    assert [np.count_nonzero(noisy) for _, noisy in pairs] == [k] + [500] * 100
    assert ["Without noise" in sparsity.finding(*pair) for pair in pairs] == [True] + [False] * 100
    assert all(0 < after - before < 3 for before, after in pairwise(soft_sparsity(noisy) for _, noisy in pairs))


def test_lopess_estimate_needs_its_cauchy_weights():
    x = noisy_example(0.002, k=20)[1]
    cauchy, gaussian = sketch(x, 2000)
    assert lopes_estimate(cauchy, gaussian) == pytest.approx(soft_sparsity(x), rel=0.25)
    assert lopes_estimate(gaussian, gaussian) < 1


def test_the_kept_sketches_give_what_measuring_the_noisy_signal_gives():
    noisy = noisy_example(0.03, k=300)[1]
    direct = [lopes_estimate(*sketch(noisy, 40, seed)) for seed in range(21)]
    assert sparsity.lopes_estimates(sparsity.sketches(300), 0.03, 40) == pytest.approx(direct)


@pytest.mark.parametrize("m", why_random.COUNTS)
def test_an_alias_passes_through_every_regular_sample_and_misses_random_ones(m):
    regular, random = tones.sampled(m, False), tones.sampled(m, True)
    assert tones.slowest_aliases(m).max() < tones.TONES.max()
    assert "every one" in why_random.alias_sentence(regular)
    assert "misses" in why_random.alias_sentence(random)
    np.testing.assert_allclose(np.abs(regular.spectrum[np.abs(regular.spectrum) > 1e-6]), 1)
    assert regular.ties > 3
    assert all(len(tones.waveform_figure(seen).data[-1].x) >= 5 for seen in (regular, random))


@pytest.mark.parametrize("m", why_random.COUNTS)
def test_randomness_spreads_the_aliasing_and_does_not_remove_it(m):
    regular, random = (np.abs(np.delete(tones.sampled(m, each).spectrum, tones.TONES)) for each in (False, True))
    assert np.sum(random**2) == pytest.approx(np.sum(regular**2), rel=0.5)
    assert np.mean(regular > 1e-6) < 0.25 < 0.99 < np.mean(random > 1e-6)
    assert (random.max() < 0.9) == (m >= 100)


@pytest.mark.parametrize("matrix", ["gaussian", "dct", "regular", "blur"])
def test_the_true_delta_is_at_least_the_sampled_one(matrix):
    A = make_matrix(200, 100, 0, matrix)
    # For two spikes, the worst of all supports is the most alike pair of columns.
    assert np.abs(stretches(A, 2, 500) - 1).max() <= likeness(A).max() + 1e-9


def test_regular_samples_fail_because_of_their_twins():
    A = make_matrix(200, 100, 0, "regular")
    twins = likeness(A) > 1 - 1e-9
    assert twins.any(axis=1).sum() == 198
    for seed in range(5):
        x = make_signal(200, 20, seed)
        x[np.triu(twins)[x != 0].any(axis=0)] = 0  # of two spikes on twins, one stays
        x[np.linalg.norm(A, axis=0) < 1e-9] = 0  # one wave is zero at every sample: another fault
        assert relative_error(solve(A, A @ x, "bp").x, x) > 0.1
        others = ~twins[x != 0].any(axis=0)
        assert relative_error(solve(A[:, others], A @ x, "bp").x, x[others]) < 1e-6


def test_l1_gets_its_exact_solver_even_under_a_blur():
    assert isometry.recovered("blur", 100, 4) == 5


def test_spikes_survive_their_text():
    x = np.resize([-1.0, 0, 1], 30)
    for signal in (x, 0 * x):
        np.testing.assert_array_equal(spikes.as_signal(spikes.as_text(signal)), signal)


@pytest.mark.parametrize(
    ("step", "name", "text"),
    [
        *(("equations", "spikes", text) for text in ("", "30", "3,-3", "3,,4", "²", "**x**")),
        *(("geometry", "a", text) for text in ("nan", "0.55", "3", "")),
        ("photograph", "kept", "7"),
        ("random", "samples", "300"),
    ],
)
def test_a_bad_value_is_refused_by_name(step, name, text):
    with pytest.raises(ValueError, match=f"`{name}` must be"):
        lesson_scene(step=step, **{name: text})


@pytest.mark.parametrize(
    ("step", "query", "count", "words"),
    [
        ("photograph", {"kept": "100"}, 4, "exactly"),
        ("equations", {}, 1, "finds the true x"),
        ("equations", {"m": "4", "spikes": "1,-2,3,4"}, 1, "misses the true x"),
        ("geometry", {"a": "-2"}, 2, "at (−0.5, 0), which is sparse"),
        ("random", {}, 2, "all are true tones"),
        ("random", {"times": "regular", "samples": "800"}, 1, "30 frequencies"),
    ],
)
def test_a_lessons_link_makes_its_slide(step, query, count, words):
    scene = lesson_scene(on_slide=True, step=step, **query)
    assert len(scene.panels) == count
    assert words in scene.finding


def test_the_finding_says_how_far_each_shape_has_grown():
    finding = lesson_scene(step="geometry", diamond=1.05, circle=0.4).finding
    assert "Diamond: **Past it.**" in finding
    assert "Circle: **Too small.**" in finding


def test_a_lessons_settings_stay_in_its_own_address():
    app = opened("learn", step="equations", m="9", spikes="99")
    assert app.slider(key="m").value == 9
    assert "`spikes` must be" in app.warning[0].value
    app.button_group(key="step").set_value("isometry").run()
    assert (app.slider(key="m").value, list(app.query_params)) == (100, ["step"])


def test_another_spelling_of_a_value_adds_no_step_to_the_history():
    app = opened("learn", step="geometry", diamond="1.00")
    assert (app.slider(key="diamond").value, app.query_params["diamond"]) in ((1, "1.00"), (1, ["1.00"]))

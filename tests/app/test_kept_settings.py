"""A control goes into the address, and that address opens the page as it was."""

import pytest

from tests.app.visiting import opened, words_of_view


def address_of(app):
    return {name: value[0] if isinstance(value, list) else value for name, value in app.query_params.items()}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("page", "start", "moves"),
    [
        ("learn", {"step": "fista"}, {"lam": 0.3, "fista_iteration": 7, "fista_phase": "momentum"}),
        ("learn", {"step": "sss"}, {"iteration": 234, "phase": "scale"}),
        ("learn", {"step": "sss", "run": "cost"}, {"entry": 1.5}),
        ("learn", {"step": "sss", "run": "teeth"}, {"iteration": 1}),
        ("learn", {"step": "sss", "run": "count"}, {"push": "none"}),
        ("learn", {"step": "sss", "run": "refit"}, {"answer": "sss_refit"}),
        ("learn", {"step": "sss", "run": "collapse"}, {"moment": 30}),
        ("learn", {"step": "cosamp"}, {"cosamp_k": 8, "cosamp_iteration": 30, "cosamp_phase": "prune"}),
        ("learn", {"step": "adaptive"}, {"adaptive_iteration": 5, "adaptive_phase": "select"}),
        ("learn", {"step": "exercises"}, {"exercise": 8}),
        ("signals", {"signal": "blocks"}, {"m_blocks": 500}),
        ("phase", {}, {"amplitudes": "sign", "matrix": "dct", "sigma": 0.1, "n": 300, "trials": 5, "m": 40}),
    ],
    ids=lambda value: "-".join(value) if isinstance(value, dict) else value,
)
def test_a_reload_keeps_the_controls(page, start, moves):
    app = opened(page, **start)
    for key, value in moves.items():
        next(each for each in (*app.main, *app.sidebar) if getattr(each, "key", None) == key).set_value(value).run()
    assert address_of(app) == start | {key: str(value) for key, value in moves.items()}
    again = opened(page, **address_of(app))
    assert {key: again.session_state[key] for key in moves} == moves
    assert [each.value for each in again.markdown] == [each.value for each in app.markdown]
    assert words_of_view(again) == words_of_view(app)
    assert not again.warning


@pytest.mark.parametrize(
    ("page", "start", "bad"),
    [
        ("learn", {"step": "fista"}, {"lam": "nan", "fista_iteration": "0", "fista_phase": "solve"}),
        ("learn", {"step": "cosamp"}, {"cosamp_k": "-1", "cosamp_iteration": "201"}),
        ("learn", {"step": "exercises"}, {"guess_rho": "4", "set": "1,9"}),
        ("signals", {"signal": "blocks"}, {"m_blocks": "99999"}),
        ("phase", {}, {"matrix": "**x**", "sigma": "9", "n": "1e9", "fine": "2", "trials": "0", "k": "7777"}),
    ],
)
def test_a_bad_value_gets_a_notice_and_leaves_the_address(page, start, bad):
    app = opened(page, **start | bad)
    assert {warning.value.split("`")[1] for warning in app.warning} == set(bad)
    assert address_of(app) == start


def test_a_shorter_run_takes_the_iteration_with_it():
    app = opened("learn", step="cosamp", cosamp_k="8", cosamp_iteration="30")
    assert not app.slider(key="cosamp_k").set_value(1).run().exception
    assert int(address_of(app)["cosamp_iteration"]) == app.slider(key="cosamp_iteration").max < 30


def test_a_link_starts_no_sweep_and_the_button_runs_what_it_holds(monkeypatch):
    app = opened("phase", n="1000", fine="1", trials="3", seed="9")
    assert "live_phase" not in app.session_state
    monkeypatch.setattr("sss_app.experiments.live_sweep.keep_running", lambda name: None)
    sweep = app.button(key="live_phase_run").click().run().session_state.live_phase.sweep
    assert (sweep.cells[0].n, len(sweep.cells), sweep.repeats, sweep.base_seed) == (1000, 171, 3, 9)

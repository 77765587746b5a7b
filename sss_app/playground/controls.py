"""The playground's widgets. Each shows the current settings and reports a change to `state`."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from sss_core.arrays import energy
from sss_core.problems import make_signal

from ..methods import ADAPTIVE_CREDIT, AMPLITUDE_NAMES, MATRIX_NAMES
from . import state
from .presets import PRESETS, position_of
from .settings import LARGEST_N, Settings, bounds

# Fine steps where the counts are small, which is where most of the interest lies.
_COUNTS = [*range(1, 40), *range(40, 100, 5), *range(100, 400, 10), *range(400, 1000, 50)]
_COUNTS += range(1000, LARGEST_N + 1, 250)
_MEASUREMENTS = [1, 2, 5, *range(10, 1000, 10), *range(1000, LARGEST_N + 1, 100)]
_COSAMP_K_HELP = "How many spikes it looks for. It follows K until you switch that off above."


def _log_steps(least: float, most: float, mantissas: Sequence[float]) -> list[float]:
    steps = (float(f"{mantissa}e{power}") for power in range(-4, 10) for mantissa in mantissas)
    return [step for step in steps if least <= step <= most]


def _bound(name: str, value: Any, report: Callable[[Any], None] | None = None) -> dict[str, Any]:
    """Widget arguments that make it show `value`, and report the visitor's changes."""
    versions = st.session_state.setdefault("control_versions", {})
    key = f"control_{name}_{versions.setdefault(name, 0)}"
    if st.session_state.get(key, value) != value:
        # A new widget, not a new value: the browser may yet send the old value, which would look like a move.
        versions[name] += 1
        key = f"control_{name}_{versions[name]}"
    if key not in st.session_state:
        st.session_state[key] = value
    notify = report or (lambda new: state.change(**{name: new}))
    return {"key": key, "on_change": lambda: notify(st.session_state[key])}


def _stepped(label: str, name: str, value: float, steps: Sequence[float], help: str) -> None:
    # A link may hold any value in range, so that value becomes a step too.
    options = sorted({*steps, value})
    st.select_slider(label, options, format_func=_number, help=help, **_bound(name, value))


def _number(value: float) -> str:
    return f"{value:g}" if value < 1e5 else f"{value:.3g}".replace("e+0", "e")


def preset_picker(settings: Settings) -> None:
    def choose(position: int | None) -> None:
        if position is not None and position != position_of(settings):
            state.choose_preset(position)

    st.pills(
        "Presets",
        range(len(PRESETS)),
        format_func=lambda i: f"{i + 1} · {PRESETS[i].title}" if settings.stage else PRESETS[i].title,
        label_visibility="collapsed",
        **_bound("preset", position_of(settings), choose),
    )


def all_controls(settings: Settings, usable: Settings) -> None:
    _sizes(settings, usable)
    _schedule(settings, usable)
    st.markdown("**The problem**")
    _draw(settings)
    st.markdown("**The methods**")
    _switch(settings, "Noise stop", "noise_stop", "Tell SSS σ, and stop once ‖Ac − b‖² ≤ Mσ².")
    _switch(settings, "Refit (our addition)", "refit", "Least squares on SSS's support, then drop false entries.")
    _rivals(settings)


def _sizes(settings: Settings, usable: Settings) -> None:
    st.slider("Length N", *bounds("n"), step=10, help="Entries in the signal x.", **_bound("n", settings.n))
    _stepped("Sparsity K", "k", settings.k, _COUNTS, "How many entries of x are not zero.")
    _stepped("Measurements M", "m", settings.m, _MEASUREMENTS, "Rows of A: the numbers that a solver sees.")
    sigmas = [0.0, *_log_steps(1e-3, bounds("sigma")[1], (1, 2, 3, 5))]
    _stepped("Noise σ", "sigma", settings.sigma, sigmas, "Standard deviation of the noise on each measurement.")
    if settings.sigma:
        power = energy(make_signal(usable.n, usable.k, usable.seed, usable.amplitudes))
        st.caption(f"SNR ≈ {10 * math.log10(power) - 20 * math.log10(settings.sigma):.0f} dB")
    else:
        st.caption("SNR ∞: no noise")


def _draw(settings: Settings) -> None:
    left, right = st.columns(2)
    for column, label, name, names, help in (
        (left, "Matrix", "matrix", MATRIX_NAMES, "How A is drawn. Its entries always have unit RMS."),
        (right, "Amplitudes", "amplitudes", AMPLITUDE_NAMES, "The heights of the spikes."),
    ):
        bound = _bound(name, getattr(settings, name))
        column.selectbox(label, list(names), format_func=names.__getitem__, help=help, **bound)
    st.number_input(
        "Seed", *bounds("seed"), help="Another seed draws another problem.", **_bound("seed", settings.seed)
    )


def _schedule(settings: Settings, usable: Settings) -> None:
    for label, name, mantissas, help in (
        ("η start", "eta_start", (1, 3), "How tightly x is tied to the sparse c at first."),
        ("η end", "eta_end", (1, 3), "SSS stops when η reaches this."),
        ("Growth ε", "epsilon", (1, 2, 3, 5), "Each iteration multiplies η by 1 + ε."),
    ):
        _stepped(label, name, getattr(settings, name), _log_steps(*bounds(name), mantissas), help)
    st.caption(f"{usable.schedule.iterations:,} iterations of SSS")


def _rivals(settings: Settings) -> None:
    linked = not settings.cosamp_k
    st.toggle(
        "Tell CoSaMP the true K",
        help="Switch off to tell CoSaMP a k of your own.",
        **_bound("linked", linked, lambda on: state.change(cosamp_k=0 if on else settings.k)),
    )
    if linked:
        # It only mirrors K. With no callback, a late echo of an earlier K cannot pass for a move.
        options = sorted({*_COUNTS, settings.k})
        st.select_slider("CoSaMP's k", options, settings.k, help=_COSAMP_K_HELP, disabled=True)
    else:
        _stepped("CoSaMP's k", "cosamp_k", settings.cosamp_k, _COUNTS, _COSAMP_K_HELP)
    _switch(settings, "Adaptive solver", "adaptive", ADAPTIVE_CREDIT)
    _switch(settings, "Score OMP", "omp", "Orthogonal matching pursuit from scikit-learn, told the true K.")
    _switch(settings, "Score ℓ1", "bp", "Basis pursuit: the smallest ‖x‖₁ that fits b, told σ.")


def _switch(settings: Settings, label: str, name: str, help: str) -> None:
    st.toggle(label, help=help, **_bound(name, getattr(settings, name)))


def loop_switch(settings: Settings) -> None:
    _switch(settings, "Loop through the presets", "loop", "For an unattended booth. Key: L.")

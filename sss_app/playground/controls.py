"""The playground's widgets. They hold no settings of their own: `state` sets them and reads them back."""

import math
from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from sss_core.linalg.arrays import energy

from ..ui.methods import METHOD_ROWS
from ..ui.wording import AMPLITUDE_NAMES, MATRIX_NAMES
from .runs import truth_of
from .settings import LARGEST_N, PARAMETERS, Settings, bounds

# Fine steps where the counts are small, which is where most of the interest lies.
_COUNTS = [*range(1, 40), *range(40, 100, 5), *range(100, 400, 10), *range(400, 1000, 50)]
_COUNTS += range(1000, LARGEST_N + 1, 250)
_MEASUREMENTS = [1, 2, 5, *range(10, 1000, 10), *range(1000, LARGEST_N + 1, 100)]
_COSAMP_K_HELP = "How many spikes it looks for. It follows K until you switch that off above."


def _log_steps(least: float, most: float, mantissas: Sequence[float]) -> list[float]:
    steps = (float(f"{mantissa}e{power}") for power in range(-4, 10) for mantissa in mantissas)
    return [step for step in steps if least <= step <= most]


def _key(name: str) -> str:
    return f"control_{name}"


def values_of(settings: Settings) -> dict[str, object]:
    """Return the value that each control should show, by its name."""
    hidden = ("stage", "scan", "slide") if settings.stage else ("stage", "scan", "slide", "loop")
    values = {name: getattr(settings, name) for name in PARAMETERS if name not in hidden}
    return values | {"linked": not settings.cosamp_k, "cosamp_k": settings.cosamp_k or settings.k}


def set_values(settings: Settings, only_missing: bool) -> None:
    """Set the controls to these settings. With `only_missing`, leave those that have a value, as one may be moving."""
    for name, value in values_of(settings).items():
        mirrors_k = name == "cosamp_k" and not settings.cosamp_k
        if not only_missing or mirrors_k or _key(name) not in st.session_state:
            st.session_state[_key(name)] = value


def read(drawn: Settings) -> Settings:
    """Return the settings that the controls hold now. `drawn` supplies the values that have no control."""
    values = {name: st.session_state.get(_key(name), value) for name, value in values_of(drawn).items()}
    if values.pop("linked"):
        values["cosamp_k"] = 0
    return replace(drawn, **values)


def _stepped(label: str, name: str, value: float, steps: Sequence[float], help: str, disabled: bool = False) -> None:
    # A link may hold any value in range, so that value becomes a step too.
    options = sorted({*steps, value})
    st.select_slider(label, options, format_func=_number, help=help, key=_key(name), disabled=disabled)


def _number(value: float) -> str:
    """Format a slider's value briefly, but exactly: Streamlit tells the options apart by this text."""
    short = f"{value:g}" if value < 1e5 else f"{value:.3g}".replace("e+0", "e")
    return short if float(short) == value else repr(value)


def all_controls(settings: Settings) -> None:
    usable = settings.runnable
    _sizes(settings, usable)
    _schedule(settings, usable)
    st.markdown("**The problem**")
    _problem_controls()
    st.markdown("**The methods**")
    _switch("Noise stop", "noise_stop", "Tell SSS σ, and stop once ‖Ac − b‖² ≤ Mσ².")
    _switch("Uniform Scale", "uniform", "The paper's other Scale, which stretches all the kept entries alike.")
    _switch("Refit (our addition)", "refit", "Least squares on SSS's best iterate, then perhaps one more Solve.")
    _rivals(settings)


def main_slider(settings: Settings) -> None:
    """Draw the slider for M. It stands above the player, except on stage, where all controls are in the sidebar."""
    _stepped("Measurements M", "m", settings.m, _MEASUREMENTS, "Rows of A: the numbers that a solver sees.")


def _sizes(settings: Settings, usable: Settings) -> None:
    st.slider("Length N", *bounds("n"), step=10, help="Entries in the signal x.", key=_key("n"))
    _stepped("Sparsity K", "k", settings.k, _COUNTS, "How many entries of x are not zero.")
    if settings.stage:
        main_slider(settings)
    sigmas = [0.0, *_log_steps(1e-3, bounds("sigma")[1], (1, 2, 3, 5))]
    _stepped("Noise σ", "sigma", settings.sigma, sigmas, "Standard deviation of the noise on each measurement.")
    if settings.sigma:
        power = energy(truth_of(usable))
        st.caption(f"SNR ≈ {10 * math.log10(power) - 20 * math.log10(settings.sigma):.0f} dB")
    else:
        st.caption("SNR ∞: no noise")


def _problem_controls() -> None:
    for label, name, names, help in (
        ("Matrix", "matrix", MATRIX_NAMES, "How A is drawn. Its entries always have unit RMS."),
        ("Amplitudes", "amplitudes", AMPLITUDE_NAMES, "The heights of the spikes."),
    ):
        st.selectbox(label, list(names), format_func=names.__getitem__, help=help, key=_key(name))
    st.number_input("Seed", *bounds("seed"), help="Another seed draws another problem.", key=_key("seed"))


def _schedule(settings: Settings, usable: Settings) -> None:
    for label, name, mantissas, help in (
        ("Coupling η at the start", "eta_start", (1, 3), "How tightly x is tied to the sparse c at first."),
        ("Coupling η at the end", "eta_end", (1, 3), "SSS stops when η reaches this."),
        ("Growth ε", "epsilon", (1, 2, 3, 5), "Each iteration multiplies η by 1 + ε."),
    ):
        _stepped(label, name, getattr(settings, name), _log_steps(*bounds(name), mantissas), help)
    st.caption(f"{usable.schedule.iterations:,} iterations of SSS")


def _rivals(settings: Settings) -> None:
    _switch("Tell CoSaMP the true K", "linked", "Switch off to tell CoSaMP a k of your own.")
    _stepped("CoSaMP's k", "cosamp_k", settings.cosamp_k or settings.k, _COUNTS, _COSAMP_K_HELP, not settings.cosamp_k)
    for name, row in METHOD_ROWS.items():
        if row.switch:
            _switch(row.switch, name, row.help)


def _switch(label: str, name: str, help: str) -> None:
    st.toggle(label, help=help, key=_key(name))


def loop_switch() -> None:
    _switch("Loop through the presets", "loop", "For an unattended booth. Key: L.")

"""Every experiment in one HTML file that needs no network."""

from collections.abc import Iterator, Mapping
from html import escape
from string import Template

import pandas as pd
import plotly.graph_objects as go

from sss_core.experiments.claims import OUR_CHOICES, check_claims
from sss_core.experiments.sweeps import PHASE_METHODS, Sweep
from sss_core.metrics import SUCCESS_RULE
from sss_core.plotting.charts import CONFIG

from ..locations import WEB, plotly_js
from ..ui.methods import LOOKS
from ..ui.wording import ADAPTIVE_CREDIT, AMPLITUDE_NAMES
from . import captions, figures, phase_figures

Section = tuple[str, str, list[go.Figure]]


def report_html(tables: Mapping[str, pd.DataFrame], sweeps: Mapping[str, Sweep]) -> str:
    claims = pd.DataFrame(check_claims(tables))
    claims.columns = ["The paper's claim", "What we measure", "Verdict"]
    sections = (
        f"<h2>{escape(title)}</h2><p>{escape(text)}</p><div class='plots'>{''.join(map(_embedded, plots))}</div>"
        for title, text, plots in _sections(tables, sweeps)
    )
    return Template((WEB / "site" / "report.html").read_text(encoding="utf-8")).substitute(
        plotly=plotly_js().read_text(encoding="utf-8"),
        choices=escape(f"{OUR_CHOICES} The refit is our addition. {ADAPTIVE_CREDIT}"),
        claims=claims.to_html(index=False, border=0, justify="left"),
        sections="\n".join(sections),
    )


def _sections(tables: Mapping[str, pd.DataFrame], sweeps: Mapping[str, Sweep]) -> Iterator[Section]:
    def made_with(name: str) -> str:
        return f" ({captions.settings_of(sweeps[name])}.)"

    signal, sawtooth_trace = tables["reconstruction_signal"], tables["sawtooth_trace"]
    plots = [figures.reconstruction(signal), figures.residuals(tables["reconstruction_trace"])]
    yield "One run: N = 1,000, K = 20, M = 600", captions.reconstruction(signal), plots
    yield (
        "The saw-tooth: N = 1,000, K = 15, M = 500",
        captions.saw_tooth(sawtooth_trace),
        list(figures.saw_tooth(sawtooth_trace)),
    )
    yield (
        "The noiseless grid",
        captions.grid(tables["grid"]) + made_with("grid"),
        [figures.grid(tables["grid"])],
    )
    for name, title in (("noiseless", "ŝ/s without noise"), ("noisy", "ŝ/s with noise")):
        boxes = figures.ratio_boxes(tables[name], name == "noiseless")
        yield title, captions.ratios(tables[name]) + made_with(name), [boxes]
    table = tables["unknown_k"]
    plots = [figures.unknown_k_boxes(table, measure) for measure in figures.UNKNOWN_K_MEASURES]
    yield "When K is unknown", captions.unknown_k(table) + made_with("unknown_k"), plots
    for amplitudes in ("gaussian", "sign"):
        table = tables[name := f"phase_{amplitudes}"]
        maps = (
            phase_figures.heat_map(table, method).update_layout(legend_title_text=f"<b>{LOOKS[method].label}</b>")
            for method in PHASE_METHODS
        )
        n = int(table.n.iloc[0])
        halfway = captions.phase_at(captions.contours(table), round(n / 2), n).replace("**", "")
        text = f"{captions.phase(table)} {halfway} Success is {SUCCESS_RULE}.{made_with(name)}"
        yield (
            f"Phase transition, {AMPLITUDE_NAMES[amplitudes]} spikes",
            text,
            [phase_figures.all_contours(table), *maps],
        )


def _embedded(figure: go.Figure) -> str:
    return figure.update_layout(template="plotly_white").to_html(CONFIG, include_plotlyjs=False, full_html=False)

"""What happens in each exercise, measured by the same code that shows its run. The saved answers quote this."""

from collections.abc import Mapping
from typing import Any

from ...pictures import mri
from ...pictures.scanner import PATTERNS, MriSettings
from ...playground.player_data import in_words
from ...playground.runs import compute_run, lanes_of, solver_options
from ...playground.scoreboard import HEADER, scores
from ...playground.settings import Settings
from ...server.progress import Progress
from ...ui.methods import LOOKS
from ...views import Picture, Request
from ...views.computing import last_scene
from ...views.parsing import among, values_of
from .questions import EXERCISES, MRI_PATTERNS

_COLUMNS = HEADER.index("False") + 1  # The playground's scoreboard goes on to figures that no exercise asks about.


def outcome(query: Mapping[str, str], progress: Progress) -> dict[str, Any]:
    """Answer with a `summary` of the run that `question` names, and a `table` or `pictures` with its scores."""
    name = values_of({"question": ("", among(EXERCISES))}, {"question": "", **query})["question"]
    settings = EXERCISES[name].settings
    return _of_scans(settings, progress) if isinstance(settings, MriSettings) else _of_run(settings, progress)


def _of_run(settings: Settings, progress: Progress) -> dict[str, Any]:
    scored = scores(compute_run(settings, progress, list(solver_options(settings))))
    lanes = (lane for lane in lanes_of(settings) if lane != "own")
    rows = [[LOOKS[lane].label, *scored[lane].cells()][:_COLUMNS] for lane in lanes]
    counts = scored["sss"].result.trace.rho
    assert counts is not None  # SSS records it at every iteration.
    summary = f"The run has {in_words(settings)}. SSS ends with ρ = {int(counts[-1]):,} entries."
    return {"summary": summary, "table": [list(HEADER[:_COLUMNS]), *rows], "pictures": []}


def _of_scans(settings: MriSettings, progress: Progress) -> dict[str, Any]:
    pictures = []
    for pattern in MRI_PATTERNS:
        values = mri.VIEW.parse({}) | settings._replace(pattern=pattern)._asdict()
        scene = last_scene(mri.VIEW, Request(values, progress)).scene
        frames = {panel.name: panel.frames[-1] for panel in scene.panels if isinstance(panel, Picture)}
        rebuilt = frames[settings.method]
        caption = f"{PATTERNS[pattern]} ({frames['k_space'].score}): {rebuilt.score}"
        pictures.append({"source": rebuilt.picture, "caption": caption})
    summary = f"Each scan is rebuilt by the method “{LOOKS[settings.method].label}”. {scene.credit}"
    return {"summary": summary, "table": [], "pictures": pictures}

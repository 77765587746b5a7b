"""CoSaMP with every k from far too small to far too large, beside the methods that need no k."""

from sss_app.experiments.live_sweep import keep_running, show_experiment
from sss_app.experiments.unknown_k_view import VIEW
from sss_app.playground.links import playground_link
from sss_app.playground.settings import Settings
from sss_app.ui.frame import ViewFrame
from sss_app.ui.shell import begin_page
from sss_core.experiments.sweeps import all_sweeps

begin_page(*VIEW.parameters)
frame, sweep = ViewFrame(VIEW), all_sweeps()["unknown_k"]
show_experiment(frame, "unknown_k", sweep)
cell = sweep.cells[0]
with frame.after_result():
    playground_link("Try this k in the playground", Settings(m=cell.m, sigma=cell.sigma, cosamp_k=frame.values["k"]))
keep_running("unknown_k")

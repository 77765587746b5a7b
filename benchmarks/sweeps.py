"""Two workers against one, and the stored phase map against the Donoho–Tanner curve."""

from collections import deque
from functools import partial

from sss_core.experiments.engine import process_pool, run_trials
from sss_core.experiments.phase import contour, donoho_tanner
from sss_core.experiments.store import stored_table
from sss_core.experiments.sweeps import phase_sweep

from .reporting import finish, side_by_side, table, verdict


def main() -> None:
    trials = phase_sweep(repeats=3, coarse=True).trials()
    with process_pool(1) as one, process_pool(2) as two:
        runs = (partial(lambda pool: deque(run_trials(trials, pool), maxlen=1), pool) for pool in (one, two))
        alone, together = side_by_side(*runs, repeats=5)
    row = [len(trials), f"{alone:.1f} s", f"{together:.1f} s", f"{alone / together:.2f}×"]
    header = ["trials", "one worker", "two workers", "gain", "target"]
    table("Workers", header, [[*row, verdict("1.7×", alone >= 1.7 * together)]])

    stored = stored_table("phase_gaussian")
    l1, adaptive = (contour(stored, method).set_index("m_over_n").k_over_m for method in ("bp", "adaptive"))
    rows = []
    for share in (tenths / 10 for tenths in range(2, 9)):
        theory = donoho_tanner(share)[0]
        met = abs(l1[share] - theory) <= 0.05 and adaptive[share] > max(theory, l1[share])
        rows.append(
            [
                share,
                *(f"{k:.3f}" for k in (theory, l1[share], adaptive[share])),
                verdict("ℓ1 ± 0.05, adaptive above", met),
            ]
        )
    table("50% contours, in K/M", ["M/N", "theory", "ℓ1", "adaptive", "target"], rows)
    finish()


if __name__ == "__main__":
    main()

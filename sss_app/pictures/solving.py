"""A reconstruction that reports as it goes. A worker may run it, so it imports nothing of the app."""

import time
from collections.abc import Callable
from typing import Any

from sss_core.imaging import ImageStep, MeasuredImage, Reconstruction, reconstruct
from sss_core.linalg.arrays import Array

_SECONDS_BETWEEN_REPORTS = 0.03


def reporting(
    measured: MeasuredImage,
    method: str,
    told: dict[str, Any],
    widest_gap: int | None,
    report: Callable[[int, Array | None], None],
) -> Reconstruction:
    """`report` gets the iteration's number, with the picture of ever fewer iterations: none without a `widest_gap`."""
    count, next_shown, due = 0, 1, 0.0

    def watch(step: ImageStep) -> None:
        nonlocal count, next_shown, due
        count += 1
        if widest_gap and count >= next_shown:
            next_shown = count + min(2 * count, widest_gap)
            report(count, step.image)
        elif time.monotonic() >= due:
            due = time.monotonic() + _SECONDS_BETWEEN_REPORTS
            report(count, None)

    return reconstruct(measured, method, callback=watch, **told)

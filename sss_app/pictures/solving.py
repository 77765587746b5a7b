"""The job that reconstructs a picture. It usually runs in a worker, so it imports nothing of Streamlit."""

from typing import Any

from sss_core.imaging import ImageStep, MeasuredImage, Reconstruction
from sss_core.imaging.reconstruction import checked, rebuild

from ..server.jobs import OnUpdate, Update


def reconstruction_job(
    measured: MeasuredImage,
    method: str,
    options: dict[str, Any],
    label: str,
    expected: int,
    report: OnUpdate,
    is_shown: bool = True,
) -> Reconstruction:
    """Reconstruct in about `expected` iterations.

    If the picture is to be shown, report ever fewer of them as (iteration, picture), for a replay, and check that it
    explains the scan.
    """
    count, next_shown = 0, 1

    def on_step(step: ImageStep) -> None:
        nonlocal count, next_shown
        count += 1
        snapshot = None
        if is_shown and count >= next_shown:
            snapshot, next_shown = (count, step.image), count + min(2 * count, max(expected // 4, 1))
        report(Update(f"{label}: iteration {count:,}", min(count / expected, 0.95), snapshot))

    result = rebuild(measured, method, callback=on_step, **options)
    return checked(measured, result) if is_shown else result

"""How much the app accepts from one visitor. `solve` itself has no limits."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Limits:
    upload_bytes: int = 200 * 1024 * 1024
    matrix_entries: int = 40_000_000
    dense_rows: int = 4_000
    pixels: int = 50_000_000
    iterations: int = 20_000
    sweep_trials: int = 20_000


APP_LIMITS = Limits()

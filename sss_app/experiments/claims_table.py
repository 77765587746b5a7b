"""The paper's claims beside what the stored results say of them."""

from functools import cache

import pandas as pd

from sss_core.experiments import claims
from sss_core.experiments.store import stored_tables

_BADGES = {claims.HOLDS: "green-badge[✓ ", claims.IN_PART: "orange-badge[≈ ", claims.FAILS: "red-badge[✕ "}


@cache
def claims_table() -> pd.DataFrame:
    rows = [(c.claim, c.measured, f":{_BADGES[c.verdict]}{c.verdict}]") for c in claims.check_claims(stored_tables())]
    return pd.DataFrame(rows, columns=["The paper's claim", "What we measure", "Verdict"])

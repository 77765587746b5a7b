"""Sweeps of seeded trials: what to run, the engine that runs it, and what the results say."""

"""The experiments as figures, as live runs in a page, and as an offline report."""

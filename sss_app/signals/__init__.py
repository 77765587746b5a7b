"""One-dimensional signals, rebuilt by each method."""

"""Real signals and pictures, rebuilt by each method."""

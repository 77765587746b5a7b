"""Real signals and pictures: samples, the bases that make them sparse, and matrix-free measurements."""

"""Convert the caller's problem into the one that a method solves, and convert its answer back."""

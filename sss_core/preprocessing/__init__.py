"""From the caller's problem to the one that a method solves, and back."""

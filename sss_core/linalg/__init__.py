"""A, however it is given, and the linear algebra that the solvers share."""

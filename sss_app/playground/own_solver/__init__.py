"""A student's own solver, from `sss --solver FILE` or from a notebook. No page or link can name one."""

# `sss --solver` sets this for the server that it starts.
VARIABLE = "SSS_SOLVER"

"""A student's own solver, from `sss --solver FILE`. Only the command line can name one, never a page or a link."""

# `sss --solver` sets this for the server that it starts.
VARIABLE = "SSS_SOLVER"

"""The names that people give to A, b, x and index columns, the most telling first."""

MATRIX_NAMES = ("a", "phi", "φ", "matrix", "sensing_matrix", "measurement_matrix")
MEASUREMENT_NAMES = ("b", "y", "rhs", "measurements", "measurement", "observations", "response", "target")
TRUTH_NAMES = ("x_true", "xtrue", "true_x", "x", "x0", "x_0", "truth", "signal")
INDEX_NAMES = ("index", "idx", "id", "row", "rownames", "row.names", "#", "no", "no.", "nr", "unnamed:_0")


def is_one_of(name: str, names: tuple[str, ...]) -> bool:
    return name.strip().lower().replace(" ", "_") in names

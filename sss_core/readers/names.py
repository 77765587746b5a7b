"""The names that people give to A, b, x and to columns of labels."""

import re

MATRIX_NAMES = ("a", "phi", "φ", "matrix", "sensing_matrix", "measurement_matrix")
MEASUREMENT_NAMES = ("b", "y", "rhs", "measurements", "measurement", "observations", "response", "target")
TRUTH_NAMES = ("x_true", "xtrue", "true_x", "x", "x0", "x_0", "truth", "signal")
INDEX_NAMES = ("index", "idx", "id", "row", "rownames", "row.names", "#", "no", "no.", "nr", "unnamed:_0")
REMARK_NAMES = ("note", "notes", "comment", "comments", "remark", "remarks")

_IDENTIFIER = re.compile(r"(?i:unnamed: ?\d+(?:\.\d+)?|level_\d|\.\.\.1|.*[ ._-]id)|.*[a-z]I[Dd]")
_UNIT = r"(?:[ ._]*[(\[/].*|[ ._](?!mean|av|med|val|sig|resp)[a-zµ]+)?"
_TIME = re.compile(rf"t(?: *[(\[/].*|_[mµun]?s)?|(?i:(?:time(?:stamp|s)?|zeit|date|seconds){_UNIT})")
_CASE = re.compile(rf"(?:sample|subject|patient|trial|frame|step){_UNIT}", re.IGNORECASE)
_AXIS = re.compile(
    r"(?:[tfxnikλνωθ]|lambda|wave.?(?:length|number)|wellenlänge|nm|hz|ms|sec|freq(?:uency|uenz)?|energy|m/z|ppm"
    r"|(?:raman |chemical )?shift|channel|bin|pixel|pos(?:ition)?|distance|depth|angle|2?.?theta"
    rf"|temps|tiempo|minutes?|hours?|days?|weeks?|months?|years?){_UNIT}",
    re.IGNORECASE,
)
_UNCERTAINTY = re.compile(r"std|sigma|σ|err|unc|dev|noise|±|(?<![a-z])(?:sd|sem?|var|variance|ci)(?![a-z])", re.I)
# What pandas, R and MATLAB call columns that nobody named.
_AUTOMATIC = re.compile(r"(?:V|X|Var|Column ?)?\d+")


def is_one_of(name: str, names: tuple[str, ...]) -> bool:
    return name.strip().lower().replace(" ", "_") in names


def names_an_index(name: str) -> bool:
    return is_one_of(name, INDEX_NAMES) or _IDENTIFIER.fullmatch(name) is not None


def names_time(name: str) -> bool:
    return _TIME.fullmatch(name) is not None


def names_labels(name: str) -> bool:
    """Whether the heading names an index, or something that usually labels rows but could be a quantity."""
    return names_an_index(name) or names_time(name) or _CASE.fullmatch(name) is not None


def names_an_axis(name: str) -> bool:
    return names_labels(name) or _AXIS.fullmatch(name) is not None


def name_axis_and_values(first: str, second: str) -> bool:
    """Whether two headings name an axis and its values, as "wavelength, counts" do and "energy, error" do not."""
    return names_an_axis(first) and not _UNCERTAINTY.search(second)


def are_default_names(names: list[str] | None) -> bool:
    """Whether there are no headings, or only automatic ones such as V1 and V2."""
    return all(map(_AUTOMATIC.fullmatch, names or []))

"""What one cell of a table holds: a number, a name, or something that went wrong."""

import re
from dataclasses import dataclass

# Turn every minus sign and dash into "-", and delete the invisible characters that come with pasted text.
_TYPOGRAPHY = str.maketrans("−–‒‐‑﹣－", "-------", "\ufeff\u200b\u200e\u200f\u2060")
_TYPOGRAPHY |= str.maketrans("．＋", ".+")  # float reads full-width digits, but not these two signs.
_SPACE_GROUPS = re.compile(r"[+-]?[1-9]\d{0,2}(?:[ \u00a0\u202f\u2009'’]\d{3})+(?:[.,]\d*)?")
_MARK_GROUPS = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(?:(?:,\d\d)*,\d{3})+(?:\.\d*)?"),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?"),
}
_PLAIN = re.compile(r"-?\d{1,30}(?:\.\d{1,30})?")
_LOOSE_COMMA = re.compile(r"(?<!\d),|,(?!\d)")
_FORTRAN_EXPONENT = re.compile(r"(?<=[\d.])[dD](?=[+-]?\d)")
_COMPLEX = re.compile(r"(.*(?:[\d.]|nan|NaN))\*?(?:im|[ijIJ])")
_SPACED_SIGN = re.compile(r" ?\+ ?(-)| ?([+-]) ?")
_BOOLEANS = {"true": 1.0, "false": 0.0}
UNCALCULATED = "=?"  # What a workbook gives for a formula with no result.
_MISSING = {UNCALCULATED, "na", "n/a", "n.a.", "<na>", "null", "none", "missing", "nan", "error", "-", "--", "?", "."}
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NV|[A-ZÀ-Ü/0]+[!?])")
_DATE_OR_TIME = re.compile(r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}(?!\d)|\d{1,2}:\d\d|\d{4}-?(?:\d\d|Q\d)$")
_NUMBER_START = re.compile(r"\W{0,3}\d|[+-]?(?:[OolI][.,]\d+|[A-Za-z]-?\d+[.,]\d+)$")


@dataclass(frozen=True)
class Notation:
    decimal: str = "."
    grouped: bool = False  # The other mark separates thousands.

    def __str__(self) -> str:
        decimal, other = ("point", "commas") if self.decimal == "." else ("comma", "points")
        return f"a decimal {decimal} and {other} between thousands" if self.grouped else f"a decimal {decimal}"

    def parse(self, cell: str) -> float | complex | None:
        text = cell.translate(_TYPOGRAPHY).strip()
        if "_" in text or len(text) > 1100:  # Python's float would read 1_0 as ten.
            return None
        if text.lower() in _BOOLEANS:
            return _BOOLEANS[text.lower()]
        if _SPACE_GROUPS.fullmatch(text):
            text = re.sub(r"[^\d.,+-]", "", text)
        thousands = "," if self.decimal == "." else "."
        if thousands in text:
            if not (self.grouped and _MARK_GROUPS[self.decimal].fullmatch(text)):
                return None
            text = text.replace(thousands, "")
        if _LOOSE_COMMA.search(text):
            return None
        return _parse_plain(_FORTRAN_EXPONENT.sub("e", text.replace(",", ".")))


def _parse_plain(text: str) -> float | complex | None:
    try:
        return float(text)
    except ValueError:
        pass
    if text.startswith("(") and text.endswith(")"):
        text = text[1:-1].strip()
    if imaginary := _COMPLEX.fullmatch(text):
        try:
            return complex(_SPACED_SIGN.sub(r"\1\2", imaginary[1]) + "j")
        except ValueError:
            pass
    return None


POINT, COMMA = Notation("."), Notation(",")
GROUPED_POINT, GROUPED_COMMA = Notation(".", grouped=True), Notation(",", grouped=True)


def is_number(cell: str) -> bool:
    """Whether the cell is a number in any notation."""
    return (
        bool(_PLAIN.fullmatch(cell)) or GROUPED_POINT.parse(cell) is not None or GROUPED_COMMA.parse(cell) is not None
    )


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING or _SPREADSHEET_ERROR.fullmatch(cell) is not None


def is_gap(cell: str) -> bool:
    """Whether the cell stands for a sample of a signal that was not measured."""
    return not cell or (is_missing(cell) and cell != UNCALCULATED)


def is_name(cell: str) -> bool:
    """Whether the cell can be a label, as opposed to a number that is mistyped or missing."""
    if _DATE_OR_TIME.match(cell):
        return True
    return bool(cell) and not (is_missing(cell) or _NUMBER_START.match(cell) or is_number(cell))


def counts_up(cells: list[str], starts: tuple[int, ...] = (0, 1)) -> bool:
    """Whether the cells are 0, 1, 2… or 1, 2, 3…, as pandas and R number rows and columns."""
    return bool(cells) and any(all(cell == str(number) for number, cell in enumerate(cells, start)) for start in starts)

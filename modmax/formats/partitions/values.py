"""How tools spell a community, and the lack of one."""

import re
from collections.abc import Sequence

from ..numbers import is_number

_FLOAT = re.compile(r"-?\d{1,15}\.0+|-?\d\.\d{1,20}e\+\d\d")  # from pandas, and numpy's savetxt
_MISSING = {"", "NA", "N/A", "#N/A", "<NA>", "NaN", "nan", "NULL"}
_MISSING_NUMBER = {"na", "n/a", "nan", "inf", "infinity", "null", "none", "missing", ".", "?"}
_CODE = re.compile("[A-Z]{2}")


def as_text(value: object) -> str:
    """A value of JSON, numpy or a node attribute, as a text file would hold it."""
    return "" if value is None else without_decimals(str(value))


def without_decimals(text: str) -> str:
    """Spell an integer as one, though it was written as a float.

    >>> [without_decimals(text) for text in ("1.200000000000000000e+01", "3.0", "1.10", "007")]
    ['12', '3', '1.10', '007']
    """
    return str(int(float(text))) if _FLOAT.fullmatch(text) and float(text).is_integer() else text


def missing(groups: Sequence[str], *, quoted_na: bool = False) -> list[int]:
    """The positions of the values that stand for no community.

    `NA` is a name where it was quoted, as R quotes text, and among codes such as `EU` and `AS`.
    """
    distinct = set(groups)
    marks = distinct & _MISSING
    doubtful = {group for group in distinct if group.lower() in _MISSING_NUMBER}
    if all(map(is_number, distinct - marks - doubtful)):
        marks |= doubtful
    elif quoted_na or all(map(_CODE.fullmatch, distinct - marks)):
        marks.discard("NA")
    return [index for index, group in enumerate(groups) if group in marks] if marks else []

"""How tools spell a community, and the lack of one."""

import re
from collections.abc import Sequence

from ..numbers import EXCEL_ERRORS, is_number, without_decimals

_MISSING = {"", "NA", "N/A", "<NA>", "NaN", "nan", "NULL", *EXCEL_ERRORS}
_MISSING_NUMBER = {"na", "n/a", "nan", "inf", "infinity", "null", "none", "missing", ".", "?"}
_CODE = re.compile("[A-Z]{2}")


def as_text(value: object) -> str:
    """A value of JSON, numpy or a node attribute, as a text file would hold it."""
    return "" if value is None else without_decimals(str(value))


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

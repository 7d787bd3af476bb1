"""Numbers in text: weights as people and spreadsheets write them, and counts in headers."""

import re
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from ..base.arrays import Floats, Ints
from .names import listed, numbered, shown
from .origin import Origin
from .remedies import remedies

# Stands for a workbook's formula whose value was never computed. No text holds this character.
UNSAVED = "\0"
NOT_SAVED = "a formula has no saved value; open the workbook in Excel or LibreOffice and save it"

_MAX_DIGITS = 18  # what fits 64 bits
_GROUPING = re.compile(r"(?<=\d)[ '’\u00a0\u202f](?=\d{3}(?!\d))")
_NO_VALUE = {"", "nan", "na", "n/a", "inf", "infinity", "null", "none"}
_MISSING = {"na", "nan", "n/a", "#n/a", "<na>", "null", "none", "-", "--", "–", "—", "."}
EXCEL_ERRORS = {"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!"}
_FLOAT = re.compile(r"-?\d{1,15}\.0+|-?\d(?:\.\d{1,20})?[eE]\+(?:0\d|1[0-4])")
_ANSWERS = {"yes": "1", "no": "0"}  # as weights; elsewhere they may be names
_TRUTHS = {"true": "1", "false": "0"}
_NUMBER = r"[-+]?(?:(?:[1-9]\d{0,2}(?:GROUP\d{3})+|\d++)MARK?\d*+|MARK\d+)(?:e[-+]?\d+)?"
_POINT = re.compile(_NUMBER.replace("GROUP", ",").replace("MARK", r"\."), re.IGNORECASE)
_COMMA = re.compile(_NUMBER.replace("GROUP", r"\.").replace("MARK", ","), re.IGNORECASE)
_MAX_LENGTH = 400  # a double written out in full


def is_whole(text: str) -> bool:
    """Whether the text is a count or a node number."""
    return text.isascii() and text.isdigit() and len(text) <= _MAX_DIGITS


def is_number(text: str) -> bool:
    """Whether the text is a finite number, with either decimal mark."""
    text = _plain(text)
    return bool(_POINT.fullmatch(text) or _COMMA.fullmatch(text)) or text == UNSAVED


def is_word(text: str) -> bool:
    """Whether the text is neither a number nor stands for a missing one."""
    return not is_number(text) and text.lower().lstrip("+-#") not in _NO_VALUE


def is_missing(text: str) -> bool:
    """Whether the text stands in a table where there is no number."""
    return text.lower() in _MISSING


def as_weight(text: str) -> str:
    """The text of a weight without its grouping, and with 1 and 0 for yes and no."""
    return _ANSWERS.get(text.lower()) or _plain(text)


def without_decimals(text: str) -> str:
    """Spell an integer as one, though pandas, numpy or R wrote it as a float.

    >>> [without_decimals(text) for text in ("1.2000e+01", "3.0", "1e+05", "1.10", "007")]
    ['12', '3', '100000', '1.10', '007']
    """
    return str(int(float(text))) if _FLOAT.fullmatch(text) and float(text).is_integer() else text


def numbered_by_value(mentions: Sequence[str], origin: Origin) -> tuple[list[str], Ints]:
    """As `numbered`, but where all names are numbers, two spellings of one are one node."""
    names, places = numbered(mentions)
    joined = "".join(names)
    if ("." not in joined and "+" not in joined) or not all(map(is_number, names)):
        return names, places
    plain, merged = numbered(list(map(without_decimals, names)))
    if len(plain) == len(names):
        return names, places
    twins = (shown(names[k]) for k in np.flatnonzero(merged == np.bincount(merged).argmax())[:2])
    origin.note(f"all names are numbers, so spellings such as {' and '.join(twins)} are one node")
    return plain, merged[places]


def numbers_out_of_order(nodes: list[str]) -> bool:
    """Whether the nodes are named by numbers that do not rise, so that "in order" is ambiguous."""
    return all(map(is_whole, nodes)) and nodes != sorted(nodes, key=int)


def describe_order(nodes: list[str]) -> str:
    """Which order a file without names has."""
    if numbers_out_of_order(nodes):
        return (
            f"the order in which the network first names its nodes, not by number: {listed(nodes)}"
        )
    return f"the network's order: {listed(nodes)}"


def holds_numbers(rows: list[list[str]], index: int) -> bool:
    """Whether there are rows, and each has a number in this column."""
    return bool(rows) and all(index < len(row) and is_number(row[index]) for row in rows)


def positions(texts: Sequence[str], size: int, lines: Sequence[int], origin: Origin) -> Ints:
    """Node numbers from 1 to `size`, counted from 0."""
    joined, lengths = "".join(texts), set(map(len, texts))
    if joined.isascii() and joined.isdigit() and min(lengths) > 0 and max(lengths) <= _MAX_DIGITS:
        found = np.fromiter(map(int, texts), np.int64, len(texts))
    else:
        found = np.array([int(text) if is_whole(text) else 0 for text in texts], np.int64)
    if (faulty := (found < 1) | (found > size)).any():
        index = int(faulty.argmax())
        raise origin.error(f"{shown(texts[index])} is not a node from 1 to {size}", lines[index])
    return (found - 1).astype(np.int32)


def weights(
    texts: Sequence[str], lines: Sequence[int] | None, origin: Origin, *, optional: bool = False
) -> Floats:
    """Read a column of weights, all with the same decimal mark.

    They are `optional` if --unweighted would leave them unread.
    """
    if "_" not in "".join(texts):  # `float` would take 1_2 for 12
        with suppress(ValueError):
            return np.fromiter(map(float, texts), np.float64, len(texts))
    plain = list(map(as_weight, texts))
    point, comma = (
        next((index for index, text in enumerate(plain) if not style.fullmatch(text)), len(plain))
        for style in (_POINT, _COMMA)
    )
    if (index := max(point, comma)) < len(plain):
        fault = f"the weight {shown(texts[index])} is not a number"
        if not texts[index]:
            fault = "the weight is missing"
        elif texts[index] == UNSAVED:
            raise origin.error(NOT_SAVED, lines[index] if lines else None)
        elif is_number(texts[index]):
            fault = f"the weight {shown(texts[index])} has another decimal mark than those above"
        advice = remedies("mend it", "pass --unweighted" if optional else "")
        raise origin.error(fault + advice, lines[index] if lines else None)
    if point == comma and (doubt := next((text for text in plain if "," in text), None)):
        raise origin.error(
            f"the comma in {shown(doubt)} may mark decimals or thousands; "
            "write the weights with a decimal point and no grouping",
            lines[plain.index(doubt)] if lines else None,
        )
    marks = str.maketrans({",": None} if point >= comma else {".": None, ",": "."})
    return np.array([float(text.translate(marks)) for text in plain])


def _plain(text: str) -> str:
    if len(text) > _MAX_LENGTH:
        return ""
    return _TRUTHS.get(text.lower()) or _GROUPING.sub("", text.strip()).replace("−", "-")

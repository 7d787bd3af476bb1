"""The data of a DL file, in any layout, as the entries of its matrices."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, islice
from typing import NamedTuple

import numpy as np

from ....base.arrays import Floats, Ints
from ...names import shown
from ...numbers import is_missing, is_whole, weights
from ...source import Source
from ...tables.fields import Row
from .header import WORD, Header

_WORD = re.compile(WORD)
_NEXT_MATRIX = (["!"], ["|"])
_MISSING = 1e37  # UCINET writes a missing value as 1E38


class Entries(NamedTuple):
    """The entries of one matrix."""

    row: Ints
    column: Ints
    value: Floats
    lines: list[int]


class Matrices(NamedTuple):
    """All matrices of a file, with the names of their rows and columns."""

    entries: list[Entries]
    labels: list[str]
    rows: list[str]
    columns: list[str]
    two_mode: bool


@dataclass
class _Axis:
    """The rows or the columns. As in UCINET, the letter case of a label does not count."""

    labels: list[str]
    size: int | None
    source: Source

    def __post_init__(self) -> None:
        self._places = {label.casefold(): k for k, label in enumerate(self.labels)}
        self._places |= {label: k for k, label in enumerate(self.labels)}
        self._most = 0

    def labelled(self, label: str, line: int) -> int:
        """The place of an embedded label, which is new unless the header lists it."""
        place = self._places.get(label, self._places.get(label.casefold()))
        if place is None:
            if len(self.labels) == self.size:
                fault = f"{shown(label)} is one node more than the {self.size:,} of the header"
                raise self.source.error(fault, line)
            place = self._places[label.casefold()] = len(self.labels)
            self.labels.append(label)
        return place

    def numbered(self, word: str, line: int) -> int:
        """The place of a node that is given by its number, or by a label of the header."""
        if is_whole(word) and 1 <= int(word) <= (self.size or int(word)):
            self._most = max(self._most, int(word))
            return int(word) - 1
        if not is_whole(word) and word.casefold() in self._places:
            return self.labelled(word, line)
        span = f"from 1 to {self.size:,}" if self.size else "from 1"
        fault = f"{shown(word)} is no node's number {span}; for names, write 'labels embedded'"
        raise self.source.error(fault, line)

    def names(self, first: int) -> list[str]:
        """Nodes without a label get the numbers from `first` that are no labels."""
        size = max(self.size or self._most, len(self.labels))
        self.source.check_size(size)
        free = (str(number) for number in count(first) if str(number) not in self._places)
        return self.labels + list(islice(free, size - len(self.labels)))


def read_lists(header: Header, source: Source) -> Matrices:
    """Edge lists and node lists. A line with only ! or | ends a matrix."""
    rows, columns = _axes(header, source, two_mode=_is_two_mode(header))
    tail, head = (
        axis.labelled if name in header.embedded else axis.numbered
        for axis, name in ((rows, "row"), (columns, "col"))
    )
    blocks: list[list[Row]] = [[]]
    for line, words in _lines(header, source):
        if words in _NEXT_MATRIX:
            blocks.append([])
        else:
            blocks[-1].append((line, words))
    if len(blocks) - 1 == header.size("matrix") and not blocks[-1]:
        blocks.pop()
    if len(blocks) != header.size("matrix"):
        raise source.error(
            f"the header counts {header.size('matrix')} matrices, and the data have {len(blocks)}; "
            "a line with only ! ends each"
        )
    labels, entries = [], []
    for block in blocks:
        if "matrix" in header.embedded and block:
            labels.append(" ".join(block.pop(0)[1]))
        found = []
        for index, (line, words) in enumerate(block):
            if header.layout == "nodelist1b":
                if words[0] != str(len(words) - 1):
                    raise source.error("expected the number of neighbours, then each", line)
                row = rows.numbered(str(index + 1), line)
            else:
                row = tail(words[0], line)
            if header.layout.startswith("nodelist"):
                found += [(row, head(word, line), "1", line) for word in words[1:]]
            elif len(words) > 3:
                raise source.error("expected two nodes, and perhaps a value", line)
            elif words[1:]:  # a node alone has no edge
                found.append((row, head(words[1], line), [*words, "1"][2], line))
        source.check_size(0, len(found))
        places = np.array([entry[:2] for entry in found], np.int32).reshape(-1, 2).T
        lines = [entry[3] for entry in found]
        values = _values([entry[2] for entry in found], lines, source)
        entries.append(Entries(places[0], places[1], values, lines))
    return _matrices(entries, labels, rows, columns, header)


def read_matrices(header: Header, source: Source) -> Matrices:
    """Whole matrices, or their upper or lower halves. Line ends mean nothing."""
    height, width = header.size("row"), header.size("col")
    if not height or not width:
        raise source.error("the DL header must give n, or nr and nc")
    is_half = header.layout != "fullmatrix"
    if height != width and (is_half or not header.has_diagonal):
        raise source.error("only a square matrix has halves and a diagonal")
    found = list(_lines(header, source))
    words = [word for _, row in found if row not in _NEXT_MATRIX for word in row]
    lines = [line for line, row in found if row not in _NEXT_MATRIX for _ in row]
    titled, headed, labelled = (axis in header.embedded for axis in ("matrix", "col", "row"))
    cells = height * (height + 1) // 2 if is_half else height * width
    cells -= 0 if header.has_diagonal else height
    each, matrices = titled + headed * width + labelled * height + cells, header.size("matrix") or 0
    if len(words) != each * matrices or not words:
        raise source.error(
            f"the header calls for {each * matrices:,} values and labels, but {len(words):,} follow"
        )
    present = np.ones((height, width), np.bool_)
    if is_half:
        present = np.triu(present) if header.layout == "upperhalf" else np.tril(present)
    if not header.has_diagonal:
        np.fill_diagonal(present, val=False)
    row, column = (place.astype(np.int32) for place in np.nonzero(present))
    top = titled + headed * width
    value_at = top + np.arange(cells) + labelled * (row + 1)
    label_at = top + np.searchsorted(row, np.arange(height)) + np.arange(height)
    starts = range(0, len(words), each)
    own = {"row": [words[k] for k in label_at]} if labelled else {}
    own |= {"col": words[titled:top]} if headed else {}
    header.labels = own | {axis: listed for axis, listed in header.labels.items() if listed}
    rows, columns = _axes(header, source, two_mode=_is_two_mode(header))
    entries = []
    for start in starts:
        tails: Ints = row
        heads: Ints = column
        if labelled:
            tails = _places(rows, start + label_at, words, lines)[row]
        if headed:
            heads = _places(columns, start + np.arange(titled, top), words, lines)[column]
        at = start + value_at
        if is_half:
            off = row != column
            tails, heads = np.append(tails, heads[off]), np.append(heads, tails[off])
            at = np.append(at, at[off])
        where = [lines[k] for k in at.tolist()]
        value = _values([words[k] for k in at.tolist()], where, source)
        entries.append(Entries(tails, heads, value, where))
    return _matrices(entries, [words[k] for k in starts if titled], rows, columns, header)


def _places(axis: _Axis, at: np.ndarray, words: list[str], lines: list[int]) -> Ints:
    """Where the embedded labels of one matrix stand among all. Equal ones go by their order."""
    labels = [words[k] for k in at.tolist()]
    if labels == axis.labels:
        return np.arange(len(labels), dtype=np.int32)
    places = [axis.labelled(words[k], lines[k]) for k in at.tolist()]
    if len(set(places)) < len(places):
        raise axis.source.error("two rows or columns have the same label", lines[at[0]])
    return np.array(places, np.int32)


def _is_two_mode(header: Header) -> bool:
    if header.layout.endswith("2") or header.size("row") != header.size("col"):
        return True
    rows, columns = ({*map(str.casefold, header.labels.get(axis, ()))} for axis in ("row", "col"))
    return bool(rows and columns) and rows.isdisjoint(columns)


def _axes(header: Header, source: Source, *, two_mode: bool) -> tuple[_Axis, _Axis]:
    """One object for both, if rows and columns are the same nodes."""
    rows, columns = (list(header.labels.get(axis, ())) for axis in ("row", "col"))
    if two_mode:
        return _Axis(rows, header.size("row"), source), _Axis(columns, header.size("col"), source)
    differ = [*map(str.casefold, rows)] != [*map(str.casefold, columns)]
    if rows and columns and differ and not header.embedded >= {"row", "col"}:
        raise source.error("the rows and columns of the DL file have different labels")
    axis = _Axis(rows or columns, header.size("row"), source)
    return axis, axis


def _matrices(
    entries: list[Entries], labels: list[str], rows: _Axis, columns: _Axis, header: Header
) -> Matrices:
    labels = header.labels.get("matrix") or labels
    if len(labels) != len(entries):
        labels = [str(number + 1) for number in range(len(entries))]
    names, two_mode = rows.names(1), rows is not columns
    return Matrices(
        entries, labels, names, columns.names(len(names) + 1) if two_mode else names, two_mode
    )


def _lines(header: Header, source: Source) -> Iterator[Row]:
    """The words of each line of data."""
    passed = 0
    for number, line in source.numbered():
        rest, passed = line[max(header.end - passed, 0) :], passed + len(line)
        if '"' in rest or "'" in rest:
            yield number, ["".join(parts) for parts in _WORD.findall(rest)]
        elif words := rest.replace(",", " ").split():
            yield number, words


def _values(words: list[str], lines: list[int], source: Source) -> Floats:
    """NaN stands for a missing value."""
    if missing := set(filter(is_missing, set(words))):
        words = ["nan" if word in missing else word for word in words]
    values = weights(words, lines, source)
    return np.where(values >= _MISSING, np.nan, values)

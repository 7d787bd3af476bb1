"""UCINET's DL: a header, then one or more matrices, written out or as lists of their entries."""

import re

import numpy as np

from ...draft import PASS_LAYERS, Draft
from ...layers.matrices import from_each
from ...names import listed, shown
from ...options import Posing, Reading
from ...origin import Origin
from ...remedies import remedies
from ...source import Source
from ...tables.entries import from_entries
from ...tables.headings import find, no_such
from .data import Matrices, read_lists, read_matrices
from .header import parse

_OPENING = re.compile(
    r"\s*+dl[\s,:]++(?:(?:n[rcm]?|format)\s*+=|(?:n[rcm]?\s++\d++[\s,]++)++(?:format|labels|data)"
    r"|(?:(?:row|col|column)\s++)?labels\s*+(?::|embedded)|data:)",
    re.IGNORECASE,
)


def fits(source: Source) -> bool:
    """Whether the word DL and one of its phrases come first."""
    return _OPENING.match(source.text) is not None


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """Every layout gives a matrix, which is directed unless it is symmetric."""
    if reading.layer is not None:
        raise source.error("the layers of a DL file are its matrices; leave out --layer")
    header = parse(source)
    source.check_layers(header.size("matrix") or 0, header.size("row") or 0)
    found = (read_lists if "list" in header.layout else read_matrices)(header, source)
    chosen = _chosen(found.labels, reading, posing, source)

    def read_one(index: int, posing: Posing, origin: Origin) -> Draft:
        return _drafted(found, chosen[index], posing, origin, is_list="list" in header.layout)

    return from_each(read_one, [found.labels[index] for index in chosen], posing, source)


def _chosen(labels: list[str], reading: Reading, posing: Posing, source: Source) -> list[int]:
    if reading.weight is not None:
        if (index := find(reading.weight, labels)) is None:
            raise no_such("--weight", reading.weight, "matrix", labels, source)
        return [index]
    if len(labels) > 1 and not posing.layers:
        one = f"choose one, as with --weight {shown(labels[0])}"
        raise source.error(f"it holds the matrices {listed(labels)}{remedies(PASS_LAYERS, one)}")
    return list(range(len(labels)))


def _drafted(
    found: Matrices, index: int, posing: Posing, origin: Origin, *, is_list: bool
) -> Draft:
    row, column, value, lines = found.entries[index]
    if posing.bipartite and is_list and not found.two_mode:
        heads = np.concatenate([entries.column for entries in found.entries])
        sides = np.isin(np.arange(len(found.rows)), heads)
        return Draft(
            names=found.rows,
            source=row,
            target=column,
            weight=value,
            sides=sides,
            origin=origin.name,
            lines=lines,
        )
    return from_entries(
        row,
        column,
        value,
        row_names=found.rows,
        column_names=found.columns,
        posing=Posing(bipartite=True) if found.two_mode else posing,
        origin=origin,
        lines=lines,
    )

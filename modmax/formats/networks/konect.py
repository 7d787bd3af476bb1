"""KONECT: an edge list below a comment that says whether it is directed or two-mode."""

import re

import numpy as np

from ..draft import Draft, Layers
from ..numbers import weights
from ..options import Posing, Reading
from ..source import Source
from ..tables.edgelist import from_columns
from ..tables.headings import no_such
from ..tables.splitting import split
from ..tables.table import Table

_HEADER = re.compile(r"\s*+%\s*+(a?sym|bip)\b([^\r\n]*+)\s*+(?:%\s*+(\d{1,18})\s)?", re.IGNORECASE)


def fits(source: Source) -> bool:
    """Whether the first line gives the kinds of network and of weight."""
    return source.starts_with(r"\s*+%[ \t]*(?:a?sym|bip)[ \t]+\w+[ \t]*[\r\n]")


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """The third column is the weight or multiplicity, and a fourth is a time, for --layers."""
    declared = _HEADER.match(source.text)
    kind = declared[1].lower() if declared else None
    table = split(source)
    draft = from_columns(table, 0, 1, two_sided=kind == "bip" or posing.bipartite)
    draft.directed, draft.both_ways = kind == "asym", kind == "sym"
    if declared and declared[3] and int(declared[3]) > len(table):
        source.note(f"the header counts {declared[3]} edges, but there are {len(table)}")
    choices = [str(index + 1) for index in range(2, table.width)]
    if reading.weight not in (None, *choices):
        raise no_such("--weight", str(reading.weight), "column", choices, source)
    if declared and declared[2].strip().lower() == "dynamic" and choices:
        if reading.weight not in (None, "3") or posing.layers:
            raise source.error("a dynamic network has additions and removals: no weights or layers")
        _keep_final(draft, table)
    elif choices and not reading.unweighted and (reading.weight or "3") != reading.layer:
        column = table.column(int(reading.weight or choices[0]) - 1)
        draft.weight = weights([cell or "1" for cell in column], table.lines, source, optional=True)
    if posing.layers:
        if (reading.layer or "4") not in choices:
            raise no_such("--layer", reading.layer or "4", "column", choices, source)
        draft.layers = Layers.labelled(table.column(int(reading.layer or "4") - 1))
    return draft


def _keep_final(draft: Draft, table: Table) -> None:
    """Each row adds an edge with +1, or removes it with −1. Keep those that are left."""
    change = weights([cell or "1" for cell in table.column(2)], table.lines, table.origin)
    if (odd := np.abs(change) != 1).any():
        raise draft.error("is neither added with +1 nor removed with -1", int(odd.argmax()))
    tail, head = np.asarray(draft.source, np.int64), np.asarray(draft.target, np.int64)
    if draft.both_ways:
        tail, head = np.minimum(tail, head), np.maximum(tail, head)
    _, first, which = np.unique(tail << 32 | head, return_index=True, return_inverse=True)
    kept = first[np.bincount(which, change) > 0]
    draft.source, draft.target, draft.lines = tail[kept], head[kept], None
    draft.note("the network is dynamic; read as it is after the last change")

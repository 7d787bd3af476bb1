"""What adjacency lists, SIF and LGL share: rows of a node and its neighbours."""

from collections.abc import Sequence

import numpy as np

from ..draft import Draft
from ..names import numbered
from ..numbers import is_number
from ..options import Posing
from ..origin import Origin
from .fields import Row

# Cytoscape's manual lists the short ones; Pathway Commons writes the long ones.
_INTERACTIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interacts with"}
_INTERACTIONS |= {"interacts-with", "in-complex-with", "controls-expression-of"}
_PER_KIND = 5  # at least this many nodes for each kind of relation


def from_neighbours(rows: Sequence[Row], posing: Posing, origin: Origin) -> Draft:
    """An edge from the first name of each row to each of the others.

    With --bipartite, the nodes that are listed as neighbours are the second side.
    """
    widths = np.array([len(row) for _, row in rows], np.int64)
    origin.check_size(0, int(widths.sum()) - len(rows))
    names, mentions = numbered([name for _, row in rows for name in row])
    starts = np.cumsum(widths) - widths
    target = np.delete(mentions, starts)
    return Draft(
        names=names,
        source=np.repeat(mentions[starts], widths - 1),
        target=target,
        sides=np.isin(np.arange(len(names)), target) if posing.bipartite else None,
        origin=origin.name,
        lines=np.repeat([line for line, _ in rows], widths - 1).tolist(),
    )


def names_relations(rows: list[list[str]]) -> bool:
    """As in `a -> b` or `a binds b`: column 2 holds no nodes, and the columns around it do."""
    full = [row for row in rows if len(row) > 1]
    if not full or any(len(row) == 2 for row in full):
        return False
    first, kinds = {row[0] for row in rows}, {row[1] for row in full}
    later = {name for row in full for name in row[2:]}
    if not kinds.isdisjoint(first | later):
        return False
    if kinds <= _INTERACTIONS:
        return True
    if any(is_number(row[2]) for row in full):  # weights, unless they are as the first column is
        few = not any(map(is_number, kinds)) and _PER_KIND * len(kinds) <= len(later)
        return few and 3 * len(first & later) >= len(first | later)
    return not first.isdisjoint(later)

"""How a sample's communities answer to those of the best partition, and the sums over samples."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from ...base.arrays import Floats, Ints, Positions
from ...document.sampling import Bootstrap, Departures


class Matching(NamedTuple):
    """The nodes that `moved`, the community that each `joined`, and each community's match.

    A node that split off with no other community to join has its own there.
    """

    moved: Ints
    joined: Ints
    jaccard: Floats


def matched(best: Ints, labels: Ints, rng: Generator) -> Matching:
    """Compare the communities of `best` with the groups that a sample's `labels` make.

    A community's heir is the group that holds most of it, and a node outside that has moved. It has
    joined the community that makes up most of its group. If that is its own, it has joined the
    largest community there whose heir the group is, or else none.

    >>> best, labels = np.array([0, 0, 0, 1, 1, 1]), np.array([5, 5, 3, 3, 3, 3])
    >>> [column.tolist() for column in matched(best, labels, np.random.default_rng(0))]
    [[2], [1], [0.6666666666666666, 0.75]]
    """
    groups = int(labels.max()) + 1
    labels = rng.permutation(groups).astype(np.int32)[labels]  # so that a tie favours no node
    cells, overlap = np.unique(best.astype(np.int64) * groups + labels, return_counts=True)
    community, group = np.divmod(cells, groups)
    heir = _largest(community, group, overlap, 0)
    inherits = heir[community] == group
    main = _largest(group, community, overlap, groups)
    bequeather = _largest(group[inherits], community[inherits], overlap[inherits], groups)

    moved = np.flatnonzero(labels != heir[best])
    own, now = best[moved], labels[moved]
    joined = np.where((main[now] == own) & (bequeather[now] >= 0), bequeather[now], main[now])
    union = np.bincount(best)[community] + np.bincount(labels)[group] - overlap
    jaccard = np.zeros(len(heir))
    np.maximum.at(jaccard, community, overlap / union)
    return Matching(moved.astype(np.int32), joined.astype(np.int32), jaccard)


def _largest(
    row: NDArray[np.int64], column: NDArray[np.int64], value: Positions, rows: int
) -> NDArray[np.int64]:
    """The column of each row's largest entry in a sparse table, or −1 for an empty row."""
    order = np.lexsort((-value, row))
    filled, first = np.unique(row[order], return_index=True)
    largest = np.full(max(rows, filled[-1] + 1), -1)
    largest[filled] = column[order[first]]
    return largest


class Tally:
    """The sums over samples. They take room for each place where a node went, not for each time."""

    def __init__(self, earlier: Bootstrap) -> None:
        self.jaccard = np.array(earlier.jaccard)
        departures, self._communities = earlier.departures, len(earlier.jaccard)
        node, community = np.array([departures.node, departures.community], np.int64)
        self._cells = node * self._communities + community
        self._counts = np.array(departures.count, np.int64)

    def add(self, matching: Matching) -> None:
        """Take in one more sample."""
        self.jaccard += matching.jaccard
        new = matching.moved.astype(np.int64) * self._communities + matching.joined
        cells = np.append(self._cells, new)
        counts = np.append(self._counts, np.ones(len(matching.moved)))
        self._cells, which = np.unique(cells, return_inverse=True)
        self._counts = np.bincount(which, counts).astype(np.int64)

    def departures(self) -> Departures:
        """In order of node, and then of community."""
        node, community = np.divmod(self._cells, self._communities)
        return Departures(node.tolist(), community.tolist(), self._counts.tolist())

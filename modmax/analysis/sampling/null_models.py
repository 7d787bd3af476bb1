"""Random networks that keep each node's degrees, or its strengths."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from msgspec.structs import replace
from numpy.random import Generator
from numpy.typing import NDArray

from ...base.arrays import Flags, Floats, Ints, distinct, kernel_seed, totals
from ...base.errors import InputError
from ...base.labels import members
from ...document.sampling import NullModel
from ...problem.network import Network
from ...running.budget import Budget
from ._rewire import rewire

_TRIALS = 20  # for each edge of a sparse graph: four times what networks with hubs needed
# In a small nested graph few pairs of edges can swap, so each pair gets some trials, within these.
_PAIR_TRIALS, _FEWEST_TRIALS = 4, (2000, 50_000)
_TRIALS_IN_CALL = 2_000_000  # between two looks at the budget: about a quarter of a second
_TINY = 30  # edges; among more, two signs that can block each other rarely stay clear by luck
_ATTEMPTS = 50  # to have them do so: about as long as the search of such a sample takes
_PROBES = 20  # draws that may all, by chance, be the network itself only once in a million times
_PROBED_EDGES = 5000  # in all of them; one draw of a larger network tells enough
_STUBS_PER_CELL = 5  # up to here shuffling the stubs is quicker than drawing each cell

MAX_COUNTS = 500_000_000  # in all: numpy draws from urns of under a billion, and each has two ends
MAX_DEALT = 50_000_000  # counts, or else cells of the table: more would take many seconds a sample

_Counts = NDArray[np.int64]


class Edges(NamedTuple):
    """Those of one layer, as three columns."""

    source: Ints
    target: Ints
    weight: Floats

    def where(self, chosen: Flags | Ints) -> "Edges":
        """Some of them."""
        return Edges(self.source[chosen], self.target[chosen], self.weight[chosen])

    @classmethod
    def joined(cls, parts: "list[Edges]") -> "Edges":
        """All of these, in order."""
        return cls(*map(np.concatenate, zip(*parts, strict=True)))


def null_network(
    network: Network, model: NullModel, rng: Generator, budget: Budget, *, oriented: bool
) -> Network:
    """One sample, drawn layer by layer. It is for computing: its columns are arrays, in no order.

    It is not to be used if the budget has ended.
    """
    layers = _layers(network)
    drawn = [_MODELS[model](edges, oriented, rng, budget) for edges in layers.values()]
    source, target, weight = Edges.joined(drawn)
    if not oriented:
        source, target = np.minimum(source, target), np.maximum(source, target)
    columns: Any = {"source": source, "target": target, "weight": weight}
    if network.layers:
        columns["layer"] = np.repeat(list(layers), [len(edges.weight) for edges in drawn])
    return replace(network, **columns)


def moved_share(network: Network, rng: Generator, budget: Budget, *, oriented: bool) -> float:
    """The largest share of the edges that leave their pairs, in a few draws of the same degrees."""

    def places(each: Network) -> NDArray[np.int64]:
        source, target, weight = each.columns()
        layer = np.asarray(each.layer if each.layers else 0, np.int64)
        size = len(each.nodes)
        return np.asarray(((layer * size + source) * size + target) * 2 + (weight > 0))

    before, count, stayed = places(network), len(network.weight), len(network.weight)
    for _ in range(min(max(_PROBED_EDGES // count, 1), _PROBES)):
        after = places(null_network(network, "degrees", rng, budget, oriented=oriented))
        stayed = min(stayed, len(np.intersect1d(before, after, assume_unique=True)))
    return 1 - stayed / count


def require_counts(network: Network) -> None:
    """Refuse a network whose weights cannot be dealt out one by one."""
    weight, remedy = network.columns()[2], "use --model degrees, or your own samples with --against"
    if (broken := weight != np.floor(weight)).any():
        raise InputError(
            f"--model strengths deals out counts, and the weight {weight[broken][0]!s} is no whole "
            f"number; {remedy}"
        )
    if (total := np.abs(weight).sum()) > MAX_COUNTS:
        raise InputError(
            f"--model strengths deals out at most {MAX_COUNTS:,} counts, not {total:.3g}; {remedy}"
        )
    if min(total, len(network.nodes) ** 2) > MAX_DEALT:
        raise InputError(
            f"--model strengths deals out at most {MAX_DEALT:,} counts among more than "
            f"{int(MAX_DEALT**0.5):,} nodes, not {total:,.0f}; {remedy}"
        )


def _layers(network: Network) -> dict[int, Edges]:
    """The edges of each layer that has any."""
    edges = Edges(*network.columns())
    if not network.layers:
        return {0: edges}
    positions = members(np.asarray(network.layer, np.int32))
    return {layer: edges.where(each) for layer, each in enumerate(positions) if len(each)}


def same_degrees(edges: Edges, oriented: bool, rng: Generator, budget: Budget) -> Edges:
    """A simple graph with the same degrees of each sign, and that sign's weights shuffled.

    Loops stay as they are.
    """
    loops = edges.source == edges.target
    moving = edges.where(~loops)
    signs = [moving.where(moving.weight > 0), moving.where(moving.weight < 0)]
    rare, common = sorted(signs, key=lambda each: len(each.weight))
    space, first, second = _Space.of(moving, oriented), np.stack(rare[:2]), np.stack(common[:2])
    if space.size - len(moving.weight) >= len(common.weight):
        first, second = _shuffled(first, second, space, rng, budget)
    else:  # few swaps would find free pairs, so those are moved, and the edges take what is left
        first, free = _shuffled(first, space.without(first, second), space, rng, budget)
        second = space.without(first, free)
    drawn = [
        Edges(pairs[0], pairs[1], rng.permutation(each.weight))
        for pairs, each in ((first, rare), (second, common))
    ]
    return Edges.joined([*drawn, edges.where(loops)])


class _Space(NamedTuple):
    """The pairs on which edges may lie: from a node that has some, to another that has."""

    tails: Ints
    heads: Ints
    oriented: bool
    size: int

    @classmethod
    def of(cls, edges: Edges, oriented: bool) -> "_Space":
        if not oriented:
            nodes = distinct(np.append(edges.source, edges.target))
            return cls(nodes, nodes, oriented, len(nodes) * (len(nodes) - 1) // 2)
        tails, heads = distinct(edges.source), distinct(edges.target)
        loops = len(np.intersect1d(tails, heads, assume_unique=True))
        return cls(tails, heads, oriented, len(tails) * len(heads) - loops)

    def without(self, *taken: Ints) -> Ints:
        """The other pairs. Pairs come as two rows."""
        tail, head = np.hstack(taken) if self.oriented else np.sort(np.hstack(taken), axis=0)
        free = (np.not_equal if self.oriented else np.less).outer(self.tails, self.heads)
        free[np.searchsorted(self.tails, tail), np.searchsorted(self.heads, head)] = False
        row, column = np.nonzero(free)
        return np.stack([self.tails[row], self.heads[column]])


def _shuffled(
    first: Ints, second: Ints, space: _Space, rng: Generator, budget: Budget
) -> list[Ints]:
    """Two graphs with no pair in common, each with the degrees that it had.

    Where they are tiny, each can block the other's moves, so that one chain for both would not
    reach every outcome. So there they are first rewired apart, in case they stay clear by luck.
    """
    sizes, none = (first.shape[1], second.shape[1]), first[:, :0]
    for _ in range(_ATTEMPTS if all(sizes) and sum(sizes) <= _TINY else 0):
        apart = [_rewired(each, none, space, rng, budget)[0] for each in (first, second)]
        pairs = map(tuple if space.oriented else frozenset, np.hstack(apart).T.tolist())
        if len(set(pairs)) == sum(sizes):
            return apart
    return _rewired(first, second, space, rng, budget)


def _rewired(
    first: Ints, second: Ints, space: _Space, rng: Generator, budget: Budget
) -> list[Ints]:
    """Where the chain ends. Its length depends only on what all outcomes have in common."""
    pairs, split = np.ascontiguousarray(np.hstack([first, second])), first.shape[1]
    count = pairs.shape[1]
    fewest = min(max(_PAIR_TRIALS * count**2, _FEWEST_TRIALS[0]), _FEWEST_TRIALS[1])
    trials = max(_TRIALS * count * space.size // max(space.size - count, 1), fewest)
    while trials > 0 and not budget.spent():
        step = min(trials, max(_TRIALS_IN_CALL, count))
        rewire(pairs[0], pairs[1], split, space.oriented, step, kernel_seed(rng))
        trials -= step
    return [pairs[:, :split], pairs[:, split:]]


def same_strengths(edges: Edges, oriented: bool, rng: Generator, budget: Budget) -> Edges:
    """Cut each count into two stubs, and pair the stubs of each sign at random.

    That makes loops too, except between two sides, and a pair may get an edge of each sign.
    """
    parts, size = [], int(max(edges.source.max(), edges.target.max())) + 1
    for sign in (1, -1):
        counts = np.maximum(sign * edges.weight, 0)
        if total := int(counts.sum()):
            out, into = (totals(end, counts, size).astype(np.int64) for end in edges[:2])
            if not oriented:  # a random half of the stubs are paired with the other half
                stubs = out + into
                out = rng.multivariate_hypergeometric(stubs, total)
                into = stubs - out
            source, target, dealt = _random_table(out, into, rng, budget)
            if not oriented:
                source, target = np.minimum(source, target), np.maximum(source, target)
            pairs, which = np.unique(source * size + target, return_inverse=True)
            one, other = (end.astype(np.int32) for end in np.divmod(pairs, size))
            parts.append(Edges(one, other, sign * totals(which, dealt)))
    return Edges.joined(parts)


def _random_table(
    rows: _Counts, columns: _Counts, rng: Generator, budget: Budget
) -> tuple[_Counts, _Counts, Floats]:
    """A table with these sums, distributed as Patefield's: a row, a column and a count each.

    A cell may come several times. SciPy's `random_table` is dense, too much so for a large network.
    """
    row, column = np.flatnonzero(rows), np.flatnonzero(columns)
    if (total := int(rows.sum())) <= min(_STUBS_PER_CELL * len(row) * len(column), MAX_DEALT):
        heads = rng.permutation(np.repeat(column, columns[column]))
        return np.repeat(row, rows[row]), heads, np.ones(total)
    table, left = np.zeros((len(row), len(column)), np.int64), columns[column]
    for cells, count in zip(table, rows[row].tolist(), strict=True):
        if budget.spent():
            break
        cells[:] = rng.multivariate_hypergeometric(left, count)
        left -= cells
    one, other = np.nonzero(table)
    return row[one], column[other], table[one, other].astype(np.float64)


_MODELS: dict[NullModel, Callable[[Edges, bool, Generator, Budget], Edges]] = {
    "degrees": same_degrees,
    "strengths": same_strengths,
}

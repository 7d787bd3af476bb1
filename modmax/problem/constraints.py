"""What a problem's constraints leave solvers free to do, and which partitions obey them."""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Ints
from ..base.errors import InputError
from ..base.figures import counted
from ..base.labels import as_pairs, components, members
from .network import Problem
from .packing import Rivals, UndecidedError, pack
from .sizes import Sizes

_NAMES_SHOWN = 8


class Freedom(NamedTuple):
    """The changes that always turn an allowed partition into another. Shortcuts rest on these.

    `moves`: a group in no `apart` pair may join another's community. Joins by dominance need that.

    `splits`: any community may be split. Then pairs that cannot gain may as well be apart, so parts
    are solved one by one, such pairs need no variable, communities are made connected, and a node
    need only try the communities of its neighbours.
    """

    moves: bool = True
    splits: bool = True

    @classmethod
    def of(cls, problem: Problem) -> "Freedom":
        """What all the problem's constraints allow."""
        return cls(
            moves=problem.communities is None and not problem.sized,
            splits=not problem.counted and (problem.min_size or 1) == 1,
        )


def held_groups(size: int, problem: Problem) -> Ints:
    """Number the groups of nodes that `together` makes inseparable."""
    return components(size, *as_pairs(problem.together).T)


def sizes_of(problem: Problem, group: Ints) -> Sizes:
    """The limits on size, for groups of the network's nodes."""
    largest = min(problem.max_size or len(group), len(group))
    return Sizes(np.bincount(group).astype(np.int32), problem.min_size or 1, largest)


def violation(names: list[str], problem: Problem, labels: Ints) -> str | None:
    """The first constraint that a partition breaks, in words."""
    for u, v in problem.together:
        if labels[u] != labels[v]:
            return f"it separates {names[u]} and {names[v]}, which must be together"
    for u, v in problem.apart:
        if labels[u] == labels[v]:
            return f"it joins {names[u]} and {names[v]}, which must be apart"
    fewest, most = problem.count_range(len(names))
    loads = np.bincount(labels)
    if not fewest <= (count := np.count_nonzero(loads)) <= most:
        return f"it has {count} communities, not {'' if fewest == most else 'at most '}{most}"
    if problem.sized:
        size = loads[labels]
        for node, wrong, limit in (
            (size.argmin(), size.min() < (problem.min_size or 1), f"least {problem.min_size}"),
            (size.argmax(), size.max() > (problem.max_size or np.inf), f"most {problem.max_size}"),
        ):
            if wrong:
                nodes = counted(int(size[node]), "node")
                return f"the community of {names[node]} has {nodes}, not at {limit}"
    return None


def colour_groups(names: list[str], problem: Problem, most_steps: int = 5_000_000) -> Ints:
    """Label the held groups so that pairs are apart, with no more labels than are allowed.

    With limits on size the labels are an allowed partition. Without, a group that no `apart` pair
    names gets −1. Raises InputError, naming the conflict, if the constraints cannot all hold. This
    is graph colouring or bin packing, so the search gives up some `most_steps` beyond what an easy
    case takes: a few seconds by default.
    """
    group = held_groups(len(names), problem)
    size = int(group.max()) + 1
    fewest, most = problem.count_range(size)
    if fewest > size:
        limit = f"there are only {size} nodes"
        if size < len(names):
            limit = f"--together leaves only {size} separable groups"
        raise InputError(f"--communities {fewest} is impossible: {limit}")
    if fewest > most:
        raise InputError(f"--communities {fewest} conflicts with --max-communities {most}")
    if problem.sized:
        counts = _counts_by_size(names, problem, group)
        most = counts[-1]
    rivals: Rivals = {}
    for u, v in problem.apart:
        one, other = int(group[u]), int(group[v])
        if one == other:
            raise InputError(f"{names[u]} and {names[v]} cannot be both together and apart")
        rivals.setdefault(one, set()).add(other)
        rivals.setdefault(other, set()).add(one)
    colour = np.full(size, -1, np.int32)
    easy = _peel(rivals, most)
    core = np.setdiff1d(list(rivals), easy).astype(np.int32)
    apart = group[as_pairs(problem.apart)]
    knot = components(size, *apart[np.isin(apart, core).all(axis=1)].T)
    for positions in members(np.unique(knot[core], return_inverse=True)[1].astype(np.int32)):
        tangle = core[positions].tolist()
        if not _colour_exactly(tangle, rivals, most, colour, most_steps):
            shown = [names[int(np.argmax(group == g))] for g in tangle[:_NAMES_SHOWN]]
            more = " and others" if len(tangle) > _NAMES_SHOWN else ""
            raise InputError(
                f"the --apart pairs among {', '.join(shown)}{more} cannot all hold "
                f"with at most {counted(most, 'community', 'communities')}"
                + f", as --min-size {problem.min_size} implies"
                * (most < problem.count_range(size)[1])
            )
    for node in reversed(easy):
        taken = {colour[rival] for rival in rivals[node]}
        colour[node] = next(c for c in range(most) if c not in taken)
    if not problem.sized:
        return colour
    try:
        packed = pack(sizes_of(problem, group), rivals, counts, colour, most_steps)
    except UndecidedError:
        raise InputError(
            f"no partition was found that meets {_named(problem)}, though there may be one; "
            "widen the limits or give fewer pairs"
        ) from None
    if packed is None:
        raise InputError(f"no partition meets {_named(problem)}")
    return packed


def _counts_by_size(names: list[str], problem: Problem, group: Ints) -> range:
    """The numbers of communities that the limits on size and on that number leave."""
    sizes, nodes = sizes_of(problem, group), counted(len(names), "node")
    least, largest, counts = sizes.least, sizes.largest, sizes.counts
    if least > (problem.max_size or least):
        raise InputError(f"--min-size {least} conflicts with --max-size {problem.max_size}")
    if least > len(names):
        raise InputError(f"--min-size {least} is impossible: there are only {nodes}")
    if (heaviest := sizes.of.max()) > largest:
        name = names[int(sizes.of[group].argmax())]
        raise InputError(
            f"--max-size {largest} is impossible: --together holds {name} in a group of {heaviest}"
        )
    fewest, most = problem.count_range(len(sizes.of))
    fewest, most = max(fewest, counts.start), min(most, counts.stop - 1)
    if fewest > most:
        reasons = []
        if most < counts.start:
            some = counted(most, "community", "communities")
            reasons.append(f"{some} of at most {largest} can hold only {most * largest}")
        if fewest >= counts.stop:
            reasons.append(f"{fewest} communities of at least {least} need {fewest * least}")
        raise InputError(
            f"no partition meets {_named(problem, pairs=False)}: there are {nodes}, "
            f"but {', and '.join(reasons)}"
        )
    return range(fewest, most + 1)


def _named(problem: Problem, *, pairs: bool = True) -> str:
    """The options that constrain a problem."""
    limits = "min_size", "max_size", "communities", "max_communities"
    values = {name.replace("_", "-"): getattr(problem, name) for name in limits}
    words = [f"--{name} {value}" for name, value in values.items() if value]
    words += [f"--{name}" for name in ("together", "apart") if pairs and getattr(problem, name)]
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def _peel(rivals: Rivals, colours: int) -> list[int]:
    """Nodes that always find a free colour, if they choose last and in reverse order."""
    remaining = {node: len(others) for node, others in rivals.items()}
    peeled = [node for node, count in remaining.items() if count < colours]
    for node in peeled:
        for rival in sorted(rivals[node]):
            remaining[rival] -= 1
            if remaining[rival] == colours - 1:
                peeled.append(rival)
    return peeled


def _colour_exactly(
    nodes: list[int], rivals: Rivals, colours: int, out: Ints, most_steps: int
) -> bool:
    """Backtrack, always colouring the node with the fewest choices left (Brélaz's rule)."""
    chosen: dict[int, int] = {}
    blocked = {node: [0] * colours for node in nodes}
    frontier: set[int] = set()
    trail: list[tuple[int, list[int]]] = []

    def mark(node: int, change: int) -> None:
        for rival in rivals[node] & blocked.keys():
            blocked[rival][chosen[node]] += change
            if rival not in chosen:
                frontier.add(rival)

    steps = 0
    while len(chosen) < len(nodes):
        steps += len(frontier) + 20
        if steps > most_steps + 1000 * len(nodes):
            raise InputError(
                f"cannot tell whether the --apart pairs fit in {colours} communities; "
                "allow more communities or give fewer pairs"
            )
        node = min(frontier, key=lambda v: (blocked[v].count(0), v), default=nodes[0])
        frontier.discard(node)
        fresh = max(chosen.values(), default=-1) + 1  # unused colours are all alike: try one
        trail.append((node, [c for c in range(min(colours, fresh + 1)) if not blocked[node][c]]))
        while not trail[-1][1]:
            frontier.add(trail.pop()[0])
            if not trail:
                return False
            mark(trail[-1][0], -1)
            del chosen[trail[-1][0]]
        node, choices = trail[-1]
        chosen[node] = choices.pop(0)
        mark(node, 1)
    out[list(chosen)] = list(chosen.values())
    return True

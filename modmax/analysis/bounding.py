"""Bounding one of the problems that a sweep or a search for cores poses, in exact fractions.

Such problems come in series, so each search starts from the multipliers of an earlier one.
"""

import math
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from fractions import Fraction

import msgspec
import numpy as np
from msgspec.structs import replace

from ..base.arrays import Ints
from ..base.errors import CheckError
from ..base.labels import by_size
from ..document.certificate import BY_SYMMETRY, Certificate, Leaf, RowBlock
from ..document.document import Document, Stop
from ..presolve.reduction import Reduction
from ..problem.steps import ROUNDING, Steps
from ..proof.certificate import INLINE_BYTES, heading
from ..proof.closed_leaves import ClosedLeaves
from ..relaxation.dual import Dual
from ..relaxation.fit import plain_bound
from ..relaxation.relaxation import Point
from ..relaxation.settings import RelaxationSettings
from ..running.budget import Budget
from ..running.run import Run
from ..running.work import Work
from ..search.driver import AIM, Goal, drive
from ..search.node import Node
from ..search.settings import DEFAULTS, SearchSettings, Stall
from ..search.tree import Tree
from ..verify.exact import ExactObjective
from ..verify.tree import proved_bound

MAX_PROOF_BYTES = 250_000_000  # of all certificates of a sweep, or of cores: a second to pass on

# A bound in floating point carries a margin of about 2e-12 for rounding, and a node may end some
# margins above its target. So a fine step is aimed at by halves, and a finer one not at all.
_FINE_STEP, _FINEST_STEP = 1e-7, 4e-11
_LONGEST_DENOMINATOR = 10**400  # past this, as with weights far apart, a bound is made a double
_NO_GRAIN = Fraction(1, 2**60)  # rounding to it leaves a score as it is

# Beside an easy problem, most cuts and the best partition are known from the start. So the root
# takes long steps, seeks few stars, and branches as soon as it slows down.
_AFTER_EASY = SearchSettings(
    relaxation=RelaxationSettings(step_size=1.5, star_share=0.1),
    root_stall=Stall(5, 0.25, widest_gap=0.005),
    fewest_rounds=(20, 20),
    pool_share=0.02,
    gaining_pool_share=0.1,
)


@dataclass(frozen=True, eq=False)
class Posed:
    """One problem, as the solvers see it and in exact numbers."""

    reduction: Reduction
    exact: ExactObjective
    free: bool = False  # whether the reduction leaves out the problem's limits on size


@dataclass(frozen=True, eq=False)
class Attempt:
    """How far a search came."""

    labels: Ints  # the best partition that it knows
    bound: Fraction
    certificate: Certificate | None
    work: Work
    final: bool  # more work would not tighten the bound
    stopped: Stop | None  # why the budget ended, which a cluster's worker cannot tell otherwise


def bound_optimum(
    posed: Posed,
    start: Ints,
    run: Run,
    *,
    work: Work,
    gap: Fraction = Fraction(0),
    until_beaten: bool = True,
    own: Certificate | None = None,
    near: Certificate | None = None,
    easy: bool = False,
    settings: SearchSettings = DEFAULTS,
) -> Attempt:
    """Bring the bound to less than `gap` above the partition `start`, or down to its score.

    The search ends sooner if it uses up `work`, or finds a better partition. It goes on from its
    `own` earlier proof, or else starts from the multipliers that bounded a problem `near` this one.
    The indices in both are trusted. `easy` says that the near problem was proved quickly.
    """
    reduction, exact = posed.reduction, posed.exact.with_floor(posed.reduction.floor)
    stated = heading(reduction, free=posed.free)
    unit = Fraction(reduction.instance.objective.unit)
    labels = by_size(reduction.shrink(start.tolist()))
    with closing(ClosedLeaves()) as closed:
        tree = Tree(len(reduction.parts), closed)
        if own and replace(own, leaves=[]) == stated:
            leaves = (msgspec.json.decode(line, type=Leaf) for line in own.leaves)
            tree.open = [_node(reduction, leaf) for leaf in leaves]
        elif earlier := own or near:
            tree.open = [_node(reduction, leaf) for leaf in _roots(earlier, reduction, start)]
        objective = reduction.instance.objective
        error = ROUNDING * (1 + objective.magnitude)
        beaten = (objective.score(labels) + error) * objective.unit if until_beaten else math.inf
        goal = Goal(gap=AIM * float(gap), enough=beaten, work=work)
        towards, settings = _steps(exact.step, unit), _AFTER_EASY if easy else settings
        search = drive(reduction, towards, tree, [labels], goal, run, settings=settings)
        constant, proof = exact.score(reduction.group), None
        if search.proved <= search.bound:
            steps = sum(Fraction(part) * unit // exact.step for part in tree.bounds().tolist())
            if tree.proof_bytes() < INLINE_BYTES:
                lines = list(map(msgspec.Raw, tree.leaves()))
                proof = replace(stated, leaves=lines)
        else:  # the bound is the double nearest to a score, and so may lie just below it
            steps = (Fraction(search.bound + error) * unit - constant) // exact.step
        bound = constant + steps * exact.step
        if bound.denominator > _LONGEST_DENOMINATOR:
            bound = Fraction(math.nextafter(bound, math.inf))
        best = by_size(search.partitions()[0][reduction.group])
        final = search.settled or not search.tightening
        return Attempt(best, bound, proof, search.work, final, run.budget.stopped)


def checked(
    document: Document, certificate: Certificate, exact: ExactObjective, budget: Budget
) -> Certificate | None:
    """A certificate from outside, if it is sound. Kernels index with its numbers."""
    try:
        network, problem = document.network, document.problem
        proved_bound(network, problem, certificate, certificate.leaves, budget.spent, exact)
    except CheckError:
        return None
    return certificate


def proof_bytes(certificate: Certificate | None) -> int:
    """The length of a certificate's leaves."""
    return sum(map(len, certificate.leaves)) if certificate else 0


def _steps(step: Fraction, unit: Fraction) -> Steps:
    """The steps towards which to search, given the exact one between scores."""
    aim = float(step / unit)
    if aim < _FINEST_STEP:
        return Steps(unit=float(unit))
    return Steps(_NO_GRAIN, aim if aim > _FINE_STEP else aim / 2, float(unit))


def _node(reduction: Reduction, leaf: Leaf) -> Node:
    """An open node that starts from a leaf's multipliers."""
    plain = plain_bound(reduction.instance.objective.restrict(reduction.parts[leaf.part]))
    return Node(leaf.part, tuple(leaf.fixed), plain, start=Point(Dual.of(leaf)))


class _Path(msgspec.Struct):
    """A leaf without its multipliers."""

    part: int
    fixed: list[tuple[int, int, int]]


def _roots(proof: Certificate, reduction: Reduction, labels: Ints) -> Iterator[Leaf]:
    """Roots for this problem's parts, from the leaves of another proof that hold a partition."""
    old_parts = [np.array(part, np.int32) for part in proof.parts]
    part, position = np.full((2, reduction.instance.size), -1, np.int32)
    for number, groups in enumerate(reduction.parts):
        part[groups], position[groups] = number, np.arange(len(groups))
    waiting = set(range(len(reduction.parts)))
    for line in proof.leaves:
        path = msgspec.json.decode(line, type=_Path)
        nodes = old_parts[path.part]
        forks = (entry for entry in path.fixed if entry[2] != BY_SYMMETRY)
        if any((labels[nodes[u]] == labels[nodes[v]]) != y for u, v, y in forks):
            continue
        groups = reduction.group[nodes]
        new = int(np.bincount(part[groups] + 1).argmax()) - 1
        if new in waiting:
            waiting.remove(new)
            leaf = replace(msgspec.json.decode(line, type=Leaf), part=new, fixed=[])
            if not np.array_equal(groups, reduction.parts[new]):
                renumbered = np.where(part[groups] == new, position[groups], -1)
                stars = [_renumbered(b, renumbered) for b in leaf.rows if b.kind == "star"]
                leaf = Leaf(part=new, fixed=[], denominator=leaf.denominator, rows=stars, factor=[])
            yield leaf


def _renumbered(block: RowBlock, number: Ints) -> RowBlock:
    """The cuts whose nodes all have a new number, and each its own."""
    nodes = number[np.array(block.nodes, np.int32).reshape(-1, block.size)]
    kept = (np.diff(np.sort(nodes), prepend=-1) > 0).all(axis=1)
    multipliers = np.array(block.multipliers)[kept]
    return replace(block, nodes=nodes[kept].ravel().tolist(), multipliers=multipliers.tolist())

"""The bound that a whole certificate proves. docs/certificate.md says why it is one."""

from collections.abc import Iterable
from fractions import Fraction
from typing import TypeVar

import msgspec

from ..base.errors import CheckError
from ..document.certificate import Certificate, Leaf
from ..problem.network import Network, Problem
from .branching import Branching
from .exact import Costs, ExactObjective
from .leaf import leaf_change
from .reductions import as_proved, find_groups, find_parts
from .whole import Interrupted, Pair, poll, require, within

Parsed = TypeVar("Parsed")


def proved_bound(
    network: Network,
    problem: Problem,
    certificate: Certificate,
    leaves: Iterable[bytes | msgspec.Raw],
    interrupted: Interrupted = lambda: False,
    objective: ExactObjective | None = None,
    held: Iterable[Pair] = (),
) -> Fraction:
    """The bound on all partitions that these leaves, in JSON, prove. Raises CheckError if none.

    It is a bound on the problem's own score, unless `objective` is another. The `held` pairs of
    copies are together besides the problem's own.
    """
    objective = (objective or ExactObjective(network, problem)).with_floor(certificate.floor)
    problem = as_proved(network, problem, certificate, [*held])
    group = find_groups(objective, problem, certificate.joins, interrupted)
    costs = Costs(objective, group)
    parts, gains = find_parts(problem, group, costs, certificate.parts, interrupted)
    trees = [Branching(part, costs, problem.sized, interrupted) for part in parts]
    worst: dict[int, Fraction] = {}
    for number, text in enumerate(leaves, 1):
        poll(interrupted)
        with within(f"leaf {number} of the certificate"):
            leaf = parse(text, Leaf)
            require(leaf.part < len(parts), f"there is no part {leaf.part}")
            fixed = trees[leaf.part].add(leaf)
            change = leaf_change(leaf, fixed, parts[leaf.part], costs, problem, interrupted)
        worst[leaf.part] = max(change, worst.get(leaf.part, change))
    for number, tree in enumerate(trees):
        require(tree.complete, f"the tree of part {number} is missing a branch")
    # The gains are multiples of the step, so rounding the changes rounds each part's bound.
    steps = sum(change // objective.step for change in worst.values())
    return objective.score(group) + gains + steps * objective.step


def parse(text: bytes | msgspec.Raw, kind: type[Parsed]) -> Parsed:
    """Decode a piece of a certificate."""
    try:
        return msgspec.json.decode(text, type=kind)
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise CheckError(f"damaged JSON ({' '.join(str(error).split())})") from None

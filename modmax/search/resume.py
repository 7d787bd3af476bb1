"""Going on from the certificate in a document."""

from pathlib import Path
from typing import NamedTuple

import msgspec

from ..base.errors import CheckError, note
from ..document.certificate import Certificate, Leaf
from ..document.document import Document
from ..presolve.reduction import Reduction
from ..problem.floor import weight_floor
from ..proof.certificate import heading
from ..proof.closed_leaves import ClosedLeaves
from ..relaxation.dual import Dual
from ..relaxation.fit import plain_bound
from ..relaxation.relaxation import Point
from ..running.budget import Budget
from .free import without_limits
from .node import Node
from .tree import Tree


class Start(NamedTuple):
    """Where a search begins."""

    reduction: Reduction
    tree: Tree
    free: bool  # whether it leaves out the problem's limits on size

    @classmethod
    def of(cls, reduction: Reduction, closed: ClosedLeaves, *, free: bool) -> "Start":
        """With no nodes yet."""
        return cls(reduction, Tree(len(reduction.parts), closed), free)


def starting_point(
    document: Document, file: Path | None, closed: ClosedLeaves, budget: Budget
) -> Start:
    """The reduction and open nodes of the document's tightest certificate, if it is sound.

    Each node starts from a leaf's multipliers, and proves their bound again in its first step.
    Without such a certificate, the problem is presolved and there are no nodes.
    """
    try:
        if (proof := _certificate(document, file, budget)) and has_our_floor(document, proof):
            from ..verify.tree import proved_bound

            proved_bound(document.network, document.problem, proof, proof.leaves, budget.spent)
            reduction = Reduction.stated_in(_posed(document, proof.free), proof)
            start = Start.of(reduction, closed, free=proof.free)
            start.tree.open = _nodes(proof, reduction)
            return start
    except CheckError as error:
        if not budget.spent():
            note(f"the document's certificate is not built on: {error}")
    free = document.problem.sized
    reduction = Reduction.of(_posed(document, free), dominance=True, budget=budget)
    return Start.of(reduction, closed, free=free)


def has_our_floor(document: Document, proof: Certificate) -> bool:
    """Whether a proof is about the weights that the solvers see, so that they can build on it."""
    return proof.floor == weight_floor(document.network, _posed(document, proof.free).problem)


def checked_reduction(document: Document, stated: Certificate) -> Reduction:
    """The reduction that a checkpoint states. Raises CheckError unless it is safe."""
    posed = _posed(document, stated.free)
    reduction = Reduction.of(posed, dominance=True)
    if heading(reduction, free=stated.free) == stated:
        return reduction
    from ..verify.reductions import check_reductions

    check_reductions(document.network, document.problem, stated)
    return Reduction.stated_in(posed, stated)


def _posed(document: Document, free: bool) -> Document:
    return without_limits(document) if free else document


def _nodes(proof: Certificate, reduction: Reduction) -> list[Node]:
    objective = reduction.instance.objective
    plain = [plain_bound(objective.restrict(members)) for members in reduction.parts]
    leaves = (msgspec.json.decode(line, type=Leaf) for line in proof.leaves)
    return [
        Node(leaf.part, tuple(leaf.fixed), plain[leaf.part], start=Point(Dual.of(leaf)))
        for leaf in leaves
    ]


def _certificate(document: Document, file: Path | None, budget: Budget) -> Certificate | None:
    for bound in document.bounds:
        if isinstance(bound.certificate, Certificate):
            return bound.certificate
        if bound.certificate and file and file.is_file():
            from ..verify.file import checked_lines
            from ..verify.tree import parse

            first, *leaves = checked_lines(file, bound.certificate.sha256, budget.spent)
            lines = list(map(msgspec.Raw, leaves))
            return msgspec.structs.replace(parse(first, Certificate), leaves=lines)
    return None

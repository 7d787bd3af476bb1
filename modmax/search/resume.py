"""Going on from the certificate in a document."""

from pathlib import Path

import msgspec

from ..base.errors import CheckError, note
from ..document.certificate import Certificate, Leaf
from ..document.document import Document
from ..presolve.reduction import Reduction
from ..proof.certificate import heading
from ..relaxation.dual import Dual
from ..relaxation.fit import plain_bound
from ..relaxation.relaxation import Point
from ..running.budget import Budget
from .node import Node


def starting_point(
    document: Document, file: Path | None, budget: Budget
) -> tuple[Reduction, list[Node]]:
    """The reduction and open nodes of the document's tightest certificate, if it is sound.

    Each node starts from a leaf's multipliers, and proves their bound again in its first step.
    Without such a certificate, the problem is presolved and there are no nodes.
    """
    try:
        if proof := _certificate(document, file, budget):
            from ..verify.tree import proved_bound

            proved_bound(document.network, document.problem, proof, proof.leaves, budget.spent)
            reduction = Reduction.stated_in(document, proof)
            return reduction, _nodes(proof, reduction)
    except CheckError as error:
        if not budget.spent():
            note(f"the document's certificate is not built on: {error}")
    return Reduction.of(document, dominance=True), []


def checked_reduction(document: Document, stated: Certificate) -> Reduction:
    """The reduction that a checkpoint states. Raises CheckError unless it is safe."""
    reduction = Reduction.of(document, dominance=True)
    if heading(reduction) == stated:
        return reduction
    from ..verify.reductions import check_reductions

    check_reductions(document.network, document.problem, stated)
    return Reduction.stated_in(document, stated)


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

"""Going on from the certificate in a document."""

from pathlib import Path

import msgspec

from ..model.certificate import Certificate, Leaf
from ..model.document import Document
from ..model.errors import CheckError, note
from ..presolve.reduction import Reduction
from ..proof.certificate import heading
from ..relaxation.dual import Dual
from ..relaxation.fit import plain_bound
from ..relaxation.relaxation import Point
from ..running.budget import Budget
from .node import Node


def nodes_of(
    document: Document, reduction: Reduction, file: Path | None, budget: Budget
) -> list[Node]:
    """An open node for each leaf of the document's tightest certificate, if it is sound.

    Each starts from the leaf's multipliers, and proves their bound again in its first step.
    """
    try:
        proof = _certificate(document, file, budget)
        if proof is None or msgspec.structs.replace(proof, leaves=[]) != heading(reduction):
            return []
        from ..verify.tree import proved_bound

        proved_bound(document.network, document.problem, proof, proof.leaves, budget.spent)
    except CheckError as error:
        if not budget.spent():
            note(f"the document's certificate is not built on: {error}")
        return []
    objective, nothing = reduction.instance.objective, Dual().encoded()
    plain = [plain_bound(objective.restrict(members)) for members in reduction.parts]
    leaves = (msgspec.json.decode(line, type=Leaf) for line in proof.leaves)
    return [
        Node(leaf.part, tuple(leaf.fixed), plain[leaf.part], nothing, Point(Dual.of(leaf)))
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

"""Going on from the certificate in a document."""

import msgspec

from ..lp.dual import Dual
from ..lp.fit import plain_bound
from ..lp.proof import heading
from ..lp.relaxation import Point
from ..model.certificate import Certificate, Leaf
from ..model.document import Document
from ..model.errors import CheckError, note
from ..model.reduction import Reduction
from ..running.budget import Budget
from .node import Node


def nodes_of(document: Document, reduction: Reduction, budget: Budget) -> list[Node]:
    """An open node for each leaf of the document's tightest certificate, if it has a sound one.

    Each starts from the leaf's multipliers, and proves their bound again in its first step.
    """
    proofs = (bound.certificate for bound in document.bounds)
    proof = next((proof for proof in proofs if isinstance(proof, Certificate)), None)
    if proof is None or msgspec.structs.replace(proof, leaves=[]) != heading(reduction):
        return []
    from ..verify.tree import proved_bound

    try:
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

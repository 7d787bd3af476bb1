"""Checking every fact that a document states. docs/certificate.md has the rules."""

from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from ..document.certificate import Certificate
from ..document.document import Bound, Document, fingerprint
from .cores import CoresFindings, check_cores
from .exact import ExactObjective
from .file import proved_by_file
from .partitions import exact_gains, exact_score, rounding
from .sweep import check_sweep
from .tree import proved_bound
from .whole import Interrupted, poll, require


class Findings(NamedTuple):
    """What is true of a document, exactly."""

    scores: list[Fraction]  # of its partitions, and then of the given one
    gains: list[Fraction]  # of the splits of its tree
    proofs: list[Fraction | None]  # for each of its bounds, what a certificate at hand proves
    gaps: list[Fraction | None]  # for each piece of its sweep, the most by which it can be beaten
    cores: CoresFindings | None

    @property
    def proved(self) -> Fraction | None:
        """No partition scores more."""
        return min((proof for proof in self.proofs if proof is not None), default=None)


def examine(document: Document, file: Path | None, interrupted: Interrupted) -> Findings:
    """Raises CheckError if the document states what is false, or has a proof that fails.

    Its lengths and indices must be sound, as they are in any document that was read.
    """
    require(
        document.fingerprint == fingerprint(document.network, document.problem),
        "the fingerprint does not match: the network or the problem was changed",
    )
    objective = ExactObjective(document.network, document.problem, interrupted=interrupted)
    sweep, cores = document.sweep, document.cores
    return Findings(
        _scores(document, objective, interrupted),
        exact_gains(document.tree, objective, interrupted) if document.tree else [],
        [_proved_by(bound, document, objective, file, interrupted) for bound in document.bounds],
        check_sweep(document, sweep, objective, interrupted) if sweep else [],
        check_cores(document, cores, objective, interrupted) if cores else None,
    )


def _scores(
    document: Document, objective: ExactObjective, interrupted: Interrupted
) -> list[Fraction]:
    scores = []
    for which, partition in document.named_partitions.items():
        poll(interrupted)
        score = exact_score(document, objective, partition, which)
        least = score - rounding(document.problem, objective, score)
        for bound in document.bounds:
            covered = bound.covers == "all" or max(partition.membership) < 2
            require(
                bound.value >= least or not covered,
                f"the bound {bound.value} is below the score {float(score)} of {which}",
            )
        scores.append(score)
    stated = [partition.score for partition in document.partitions]
    require(stated == sorted(stated, reverse=True), "the partitions are not in order, best first")
    return scores


def _proved_by(
    bound: Bound,
    document: Document,
    objective: ExactObjective,
    file: Path | None,
    interrupted: Interrupted,
) -> Fraction | None:
    """What a bound's certificate proves, or None if there is none at hand."""
    network, problem, proof = document.network, document.problem, bound.certificate
    if isinstance(proof, Certificate):
        proved = proved_bound(network, problem, proof, proof.leaves, interrupted, objective)
    elif proof and file:
        proved = proved_by_file(document, objective, file, proof.sha256, interrupted)
    else:
        return None
    require(
        bound.value >= float(proved),
        f"the bound {bound.value} is lower than the {float(proved)} that its certificate proves",
    )
    return proved

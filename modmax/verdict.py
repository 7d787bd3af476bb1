"""The stage that checks a document.

verify/ finds what is true, and report/ what every report, table and picture will say. Here the two
meet: a document passes only if its claims go no further than the findings.
"""

import math
from fractions import Fraction
from pathlib import Path
from typing import Annotated, NamedTuple

from msgspec.structs import replace

from .base.errors import CheckError, InputError
from .base.options import Option
from .document.certificate import Certificate, CertificateFile
from .document.document import Bound, Document, Partition
from .problem.constraints import colour_groups
from .problem.layers import copy_names, on_copies
from .problem.posed import ill_posed
from .problem.terms import score_unit
from .record.results import without_outdated
from .report.claims import Claims
from .report.cores import CoreClaims
from .report.sentence import sentence
from .verify.cores import CoresFindings
from .verify.findings import Findings, examine
from .verify.same_network import check_same_network
from .verify.whole import Interrupted, require

_ROUNDING = 1e-12  # of the unit: what a difference of two scores in doubles may be off by


class Verdict(NamedTuple):
    """What a check found."""

    document: Document  # the one to pass on: whatever its claims call proved is true
    sentence: str


def check(
    document: Document,
    *,
    certificate: Annotated[
        Path | None,
        Option(metavar="FILE", help="The file that modmax-solve wrote as its --certificate."),
    ] = None,
    network: Document | None = None,
    allow_uncertified: Annotated[
        bool,
        Option(help="Accept a bound without a certificate at hand. It never proves an optimum."),
    ] = False,
    interrupted: Interrupted = lambda: False,
) -> Verdict:
    """Check a document's claims. Raises CheckError if one fails."""
    if network is not None:
        check_same_network(document, network)
    _require_posed(document)
    found = examine(document, certificate, interrupted)
    document, best = _set_right(_with_true_differences(document, found), found)
    if not allow_uncertified:
        _require_certificates(Claims.of(document), certificate)
    bounds = [
        replace(bound, unchecked=proof is None and bound.covers == "all")
        for bound, proof in zip(document.bounds, found.proofs, strict=True)
    ]
    claims = Claims.of(without_outdated(replace(document, bounds=bounds)))
    _require_true(claims, found, best)
    remarks = []
    if certificate and not any(isinstance(bound.certificate, CertificateFile) for bound in bounds):
        remarks.append(f"the document does not refer to {certificate}, which was not read")
    return Verdict(claims.document, sentence(claims, best, found.proved, remarks))


def _require_posed(document: Document) -> None:
    """Refuse a problem that has no meaning, or allows no partition: any bound holds of that."""
    network, problem = document.network, document.problem
    try:
        if reason := ill_posed(network, problem):
            raise InputError(reason)
        if problem.constrained and not document.partitions:
            colour_groups(copy_names(network, problem), on_copies(network, problem))
    except InputError as error:
        raise CheckError(f"the problem cannot be posed: {error}") from None


def _noise(tolerance: Fraction, score: Fraction) -> Fraction:
    """The error of a score that was summed in doubles. One that comes in steps has none."""
    return tolerance and tolerance / 10**5 + abs(score) / 10**15


def _set_right(document: Document, found: Findings) -> tuple[Document, Fraction | None]:
    """The document with true scores and no marks, and the exact score of its first partition."""
    tolerance = Claims.of(document).tolerance

    def rescored(partition: Partition, score: Fraction) -> tuple[Partition, Fraction]:
        honest = abs(Fraction(partition.score) - score) <= _noise(tolerance, score)
        return partition if honest else replace(partition, score=float(score)), score

    def raised(bound: Bound, proof: Fraction | None) -> Bound:
        """The nearest double may lie below the proof. Steps make up for that, if there are any."""
        short = tolerance and proof is not None and bound.value < proof
        value = math.nextafter(bound.value, math.inf) if short else bound.value
        return replace(bound, value=value, unchecked=False)

    ranked = list(map(rescored, document.named_partitions.values(), found.scores))
    given = ranked.pop()[0] if document.given else None
    ranked.sort(key=lambda each: -each[0].score)
    bounds = list(map(raised, document.bounds, found.proofs))
    document = replace(document, partitions=[p for p, _ in ranked], given=given, bounds=bounds)
    return document, ranked[0][1] if ranked else None


def _with_true_differences(document: Document, found: Findings) -> Document:
    """Set right the gains of splits and the losses of witnesses, if they are more than rounded."""
    tree, cores = document.tree, document.cores
    unit = score_unit(document.network, document.problem) if tree or cores else 0

    def true(stated: float, exact: Fraction) -> float:
        return stated if abs(stated - exact) <= _ROUNDING * (unit + abs(exact)) else float(exact)

    if tree:
        gains = zip(tree.splits, found.gains, strict=True)
        tree = replace(tree, splits=[replace(s, gain=true(s.gain, gain)) for s, gain in gains])
    if cores and found.cores:
        losses = zip(cores.witnesses, found.cores.losses, strict=True)
        cores = replace(cores, witnesses=[replace(w, loss=true(w.loss, x)) for w, x in losses])
    return replace(document, tree=tree, cores=cores)


def _require_certificates(claims: Claims, file: Path | None) -> None:
    allowing = "has no certificate; --allow-uncertified checks the rest"
    for number, piece in enumerate(claims.pieces, 1):
        require(
            piece.certified or piece.gap is None,
            f"the gap of piece {number} of the sweep {allowing}",
        )
    if claims.document.bounds or not claims.pieces:
        bound = claims.reported
        require(bound, "there is no bound on all partitions; modmax-solve or modmax-lp adds one")
        require(proof := bound and bound.certificate, f"the reported bound {allowing}")
        at_hand = file or isinstance(proof, Certificate)
        require(at_hand, "the proof is in a file; name it with --certificate")


def _at_most(found: Fraction | None, claimed: Fraction | None) -> bool:
    return found is not None and claimed is not None and found <= claimed


def _require_true(claims: Claims, found: Findings, best: Fraction | None) -> None:
    """Whatever would be called certified, optimal or proved must follow from the findings."""
    unproved = "and no certificate proves it"
    require(
        not claims.certified or _at_most(found.proved, claims.bound),
        f"the bound {float(claims.bound or 0)} would be reported as certified, {unproved}",
    )
    require(
        not claims.optimal
        or (best is not None and _at_most(found.proved, best + claims.tolerance)),
        f"the best partition would be reported as optimal, {unproved}",
    )
    for number, (piece, gap) in enumerate(zip(claims.pieces, found.gaps, strict=True), 1):
        require(
            (piece.certified_gap is None or _at_most(gap, piece.certified_gap))
            and (piece.certified or not piece.optimal),
            f"piece {number} of the sweep would be reported with a gap, {unproved}",
        )
    if claims.cores and (cores := found.cores):
        require(
            _at_most(cores.score - 100 * _noise(claims.tolerance, cores.score), best),
            "the document has no partition that is as good as the cores' best",
        )
        require(
            _follows(claims.cores, cores, found.proved),
            f"the report would say more of the cores than is known, {unproved}",
        )


def _follows(said: CoreClaims, cores: CoresFindings, proved: Fraction | None) -> bool:
    """A witness or a tie shows nothing if a better partition could leave it behind."""
    ceiling = cores.ceiling(proved)
    room = cores.within - max(cores.losses, default=0)
    return (
        all(holds or not claimed for claimed, holds in zip(said.proved, cores.holds, strict=True))
        and (not said.parted or _at_most(ceiling, cores.score + room))
        and (not said.unique or (cores.unique and cores.first))
        and (said.unique is not False or (cores.tied and _at_most(ceiling, cores.score)))
    )

"""Checking every claim of a document, with nothing taken from the solvers.

Reports, plots and results all speak from the summary of a document. So the checker gives back a
document whose scores are right and whose unchecked bounds are marked, and holds that document's
summary against exact arithmetic. It takes nothing from the summary on trust.
"""

from fractions import Fraction
from pathlib import Path
from typing import Annotated, NamedTuple

from msgspec.structs import replace

from ..base.options import Option
from ..document.certificate import Certificate, CertificateFile
from ..document.document import Bound, Document, Partition, fingerprint
from ..report.describe import score_name
from ..report.summary import reported_bound, summarise
from .cores import check_cores, cores_phrase
from .exact import ExactObjective, Interrupted, poll, require
from .file import proved_by_file
from .partitions import check_problem, exact_score, rounding
from .same_network import check_same_network
from .sentence import best_and_bound, sentence
from .splits import check_gains
from .sweep import check_sweep, sweep_phrase
from .tree import proved_bound

_HONEST = 0.01  # of the rounding that is allowed: a score so near is passed on as it is stated


class Verdict(NamedTuple):
    """What a check found."""

    document: Document  # the one to pass on: whatever its summary calls proved is true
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
    problem = document.problem
    require(
        document.fingerprint == fingerprint(document.network, problem),
        "the fingerprint does not match: the network or the problem was changed",
    )
    if network is not None:
        check_same_network(document, network)
    check_problem(document)
    objective = ExactObjective(document.network, problem)
    document, best = _rescored(document, objective, interrupted)
    if document.tree:
        check_gains(document.tree, objective, interrupted)

    document = replace(document, bounds=[replace(b, unchecked=False) for b in document.bounds])
    if not allow_uncertified and (document.bounds or not document.sweep):
        _require_certificate(reported_bound(document), certificate)
    proofs = [_proved_by(bound, document, certificate, interrupted) for bound in document.bounds]
    proved = min((proof for proof in proofs if proof is not None), default=None)
    unchecked = [b for b, proof in zip(document.bounds, proofs, strict=True) if proof is None]
    marked = [replace(b, unchecked=b.covers == "all" and b in unchecked) for b in document.bounds]
    document = replace(document, bounds=marked)
    _check_summary(document, best, proved)

    phrases = [best_and_bound(problem, objective.unit, best, proved), *map(_remark, unchecked)]
    if sweep := document.sweep:
        check_sweep(document, sweep, interrupted)
        phrases.append(sweep_phrase(document, sweep, objective.unit, allow_uncertified))
    if cores := document.cores:
        check_cores(document, cores, best, interrupted)
        phrases.insert(1, cores_phrase(document, cores, objective.unit, proved))
    if certificate and not any(isinstance(b.certificate, CertificateFile) for b in marked):
        phrases.append(f"the document does not refer to {certificate}, which was not read")
    return Verdict(document, sentence(problem, phrases))


def _rescored(
    document: Document, objective: ExactObjective, interrupted: Interrupted
) -> tuple[Document, Fraction | None]:
    """The document with its scores set right, and the exact score of its first partition."""
    problem, in_steps = document.problem, not summarise(document).tolerance
    rescored: list[tuple[Partition, Fraction]] = []
    for which, partition in document.named_partitions.items():
        poll(interrupted)
        score = exact_score(document, objective, partition, which)
        error, two_way = rounding(problem, objective, score), max(partition.membership) < 2
        for bound in document.bounds:
            require(
                bound.value >= score - error or not (bound.covers == "all" or two_way),
                f"the bound {bound.value} is below the {score_name(problem)} {float(score)} "
                f"of {which}",
            )
        if in_steps or abs(partition.score - score) > _HONEST * error:
            partition = replace(partition, score=float(score))
        rescored.append((partition, score))
    stated = [partition.score for partition in document.partitions]
    require(stated == sorted(stated, reverse=True), "the partitions are not in order, best first")
    given = rescored.pop()[0] if document.given else None
    rescored.sort(key=lambda each: -each[0].score)
    document = replace(document, partitions=[partition for partition, _ in rescored], given=given)
    return document, rescored[0][1] if rescored else None


def _require_certificate(reported: Bound | None, file: Path | None) -> None:
    require(reported, "there is no bound on all partitions; modmax-solve or modmax-lp adds one")
    proof = reported and reported.certificate
    require(proof, "the reported bound has no certificate; --allow-uncertified checks the rest")
    require(
        file or isinstance(proof, Certificate), "the proof is in a file; name it with --certificate"
    )


def _proved_by(
    bound: Bound, document: Document, file: Path | None, interrupted: Interrupted
) -> Fraction | None:
    """What a bound's certificate proves, or None if there is none at hand."""
    proof = bound.certificate
    if isinstance(proof, Certificate):
        proved = proved_bound(document.network, document.problem, proof, proof.leaves, interrupted)
    elif proof and file:
        proved = proved_by_file(document, file, proof.sha256, interrupted)
    else:
        return None
    require(
        bound.value >= float(proved),
        f"the bound {bound.value} is lower than the {float(proved)} that its certificate proves",
    )
    return proved


def _check_summary(document: Document, best: Fraction | None, proved: Fraction | None) -> None:
    """Whatever the summary calls certified or optimal must follow from the exact figures."""
    summary = summarise(document)
    bound = summary.upper_bound
    require(
        not summary.certified
        or (proved is not None and bound is not None and bound >= float(proved)),
        f"the bound {bound} would be reported as certified, and no certificate proves it",
    )
    require(
        not summary.optimal
        or (proved is not None and best is not None and proved - best <= summary.tolerance),
        "the best partition would be reported as optimal, and no certificate proves it",
    )


def _remark(unchecked: Bound) -> str:
    scope = "" if unchecked.covers == "all" else "two-way "
    why = "in a certificate file" if unchecked.certificate else "has no certificate and"
    return f"the {scope}bound {unchecked.value} {why} was not checked"

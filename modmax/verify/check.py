"""Checking every claim of a document, with nothing taken from the solvers."""

from fractions import Fraction
from pathlib import Path
from typing import Annotated

import numpy as np

from ..model.certificate import Certificate, CertificateFile
from ..model.describe import describe_problem
from ..model.document import Bound, Document, Partition, fingerprint
from ..model.network import Problem
from ..model.options import Option
from .exact import Interrupted, Modularity, poll, require
from .file import proved_by_file
from .same_network import check_same_network
from .tree import proved_bound

_ROUNDING = 1e-12  # how far a score summed in doubles may be off, at resolution 1
_TOLERANCE = Fraction(1, 10**9)  # the claim where modularities come in no coarser steps
_PLACES = 9  # decimals shown, enough to tell apart what the tolerance does


def verify(
    document: Document,
    *,
    certificate: Annotated[
        Path | None,
        Option(metavar="FILE", help="The file that modmax-solve wrote as its --certificate."),
    ] = None,
    network: Document | None = None,
    allow_uncertified: Annotated[
        bool, Option(help="Accept a bound that carries no certificate.")
    ] = False,
    interrupted: Interrupted = lambda: False,
) -> str:
    """Say in one sentence what the document proves. Raises CheckError if a claim fails."""
    require(
        document.fingerprint == fingerprint(document.network, document.problem),
        "the fingerprint does not match: the network or the problem was changed",
    )
    if network is not None:
        check_same_network(document, network)
    modularity = Modularity(document.network, document.problem)
    best = _check_partitions(document, modularity, interrupted)

    reported = _reported(document, modularity.step)
    if not allow_uncertified:
        require(reported, "there is no bound on all partitions; modmax-solve or modmax-lp adds one")
        require(
            reported and reported.certificate,
            "the reported bound has no certificate; --allow-uncertified checks the rest",
        )
    proofs, remarks = [], []
    for bound in document.bounds:
        proved = _check_certificate(document, bound, certificate, interrupted)
        if proved is not None:
            proofs.append(proved)
        elif bound.certificate:
            require(bound is not reported, "the proof is in a file; name it with --certificate")
            remarks.append(f"the looser bound {bound.value} in a certificate file was not checked")
        elif bound is reported:
            remarks.append(f"the bound {bound.value} has no certificate and was not checked")
    if certificate and not any(isinstance(b.certificate, CertificateFile) for b in document.bounds):
        remarks.append(f"the document does not refer to {certificate}, which was not read")
    sentence = "; ".join([_verdict(best, min(proofs, default=None)), *remarks])
    if document.problem != Problem():  # constraints can make any partition optimal
        return f"For {describe_problem(document.problem)}: {sentence}."
    return f"{sentence[0].upper()}{sentence[1:]}."


def _check_partitions(
    document: Document, modularity: Modularity, interrupted: Interrupted
) -> Fraction | None:
    """Rescore every partition, and give the exact score of the best."""
    rounding = _ROUNDING * max(1, document.problem.resolution)
    scores = []
    for name, partition in document.named_partitions.items():
        poll(interrupted)
        communities, labels = np.unique(partition.membership, return_inverse=True)
        _check_constraints(document, partition, len(communities), name)
        scores.append(modularity.score(labels))
        score = float(scores[-1])
        require(
            abs(partition.score - score) <= rounding,
            f"{name} has modularity {score}, not {partition.score}",
        )
        for bound in document.bounds:
            require(
                bound.value >= score - rounding or (bound.covers != "all" and len(communities) > 2),
                f"the bound {bound.value} is below the modularity {score} of {name}",
            )
    stated = [partition.score for partition in document.partitions]
    require(stated == sorted(stated, reverse=True), "the partitions are not in order, best first")
    return scores[0] if document.partitions else None


def _check_constraints(document: Document, partition: Partition, count: int, which: str) -> None:
    names, problem, label = document.network.nodes, document.problem, partition.membership
    require(len(label) == len(names), f"{which} does not give each node one community")
    for u, v in problem.together:
        require(label[u] == label[v], f"{which} separates {names[u]!r} and {names[v]!r}")
    for u, v in problem.apart:
        require(label[u] != label[v], f"{which} joins {names[u]!r} and {names[v]!r}")
    fewest, most = problem.count_range(len(names))
    require(fewest <= count <= most, f"{which} has {count} communities, which the problem forbids")


def _reported(document: Document, step: Fraction) -> Bound | None:
    """The bound that the report shows: a certified one that closes the gap, else the lowest."""
    best = document.partitions[0].score if document.partitions else -np.inf
    reach = max(float(step) - _ROUNDING, float(_TOLERANCE))

    def rank(bound: Bound) -> tuple[bool, float, bool]:
        uncertified = bound.certificate is None
        return uncertified or bound.value - best >= reach, bound.value, uncertified

    return min((b for b in document.bounds if b.covers == "all"), key=rank, default=None)


def _check_certificate(
    document: Document, bound: Bound, file: Path | None, interrupted: Interrupted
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


def _verdict(best: Fraction | None, proved: Fraction | None) -> str:
    score = "there is no partition"
    if best is not None:
        score = f"the best partition has modularity {float(best):.{_PLACES}f}"
    if proved is None:
        return f"{score}, and no bound is proved"
    if best == proved:
        return f"{score} and is proved optimal"
    if best is not None and proved - best <= _TOLERANCE:
        return f"{score} and is proved optimal within 1e-9"
    rounded_up = -(-proved * 10**_PLACES // 1) / 10**_PLACES
    return f"{score}, and it is proved that no partition exceeds {rounded_up:.{_PLACES}f}"

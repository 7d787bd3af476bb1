"""Checking a sweep. docs/certificate.md says why no breakpoint can be missing."""

import math
from fractions import Fraction
from itertools import pairwise

import numpy as np

from ..base.errors import CheckError
from ..base.figures import counted, upward
from ..document.document import Document
from ..document.sweep import BoundAt, Piece, Sweep
from ..report.sweep_summary import Chords, summarise_sweep
from .exact import ExactObjective, Interrupted, poll, require
from .partitions import check_membership
from .sentence import TOLERANCE
from .tree import proved_bound


def check_sweep(document: Document, sweep: Sweep, interrupted: Interrupted) -> None:
    """Raises CheckError unless the pieces are as stated, and every certificate proves its bound."""
    network, problem = document.network, document.problem
    at_0, at_1 = (ExactObjective(network, problem.at(Fraction(end))) for end in (0, 1))
    require(sweep.pieces and sweep.ends[0] >= 0, "the sweep is empty, or starts below 0")
    for number, piece in enumerate(sweep.pieces, 1):
        poll(interrupted)
        name, (low, high) = f"piece {number} of the sweep", piece.ends
        check_membership(document, piece.membership, name)
        labels = np.array(piece.membership)
        require(low < high, f"{name} does not end above its start")
        require(
            [at_0.score(labels), at_1.score(labels)] == [piece.score(Fraction(x)) for x in (0, 1)],
            f"{name} does not have the score that it states",
        )
    for number, (piece, following) in enumerate(pairwise(sweep.pieces), 1):
        names, point = f"pieces {number} and {number + 1} of the sweep", piece.ends[1]
        require(point == following.ends[0], f"{names} do not adjoin")
        require(
            piece.score(point) == following.score(point)
            and Fraction(piece.null) > Fraction(following.null),
            f"{names} do not change places at resolution {point}",
        )
    for bound in sweep.bounds:
        resolution, value = Fraction(bound.resolution), Fraction(bound.value)
        name = f"the sweep's bound at resolution {resolution}"
        require(resolution >= 0, f"{name} is for no problem")
        require(
            all(piece.score(resolution) <= value for piece in sweep.pieces),
            f"{name} is below the score of a piece",
        )
        if proof := bound.certificate:
            try:
                proved = proved_bound(
                    network, problem.at(resolution), proof, proof.leaves, interrupted
                )
            except CheckError as error:
                raise CheckError(f"{name}: {error}") from None
            require(value >= proved, f"{name} is lower than what its certificate proves")


def sweep_phrase(document: Document, sweep: Sweep, unit: Fraction, allow_uncertified: bool) -> str:
    """Hold the summary of a checked sweep against its certified bounds, and say what they prove."""
    chords, pieces = Chords(b for b in sweep.bounds if b.certificate), summarise_sweep(document)
    gaps = []
    for number, (piece, stated) in enumerate(zip(sweep.pieces, pieces, strict=True), 1):
        gap = max(_gap(piece, end, chords.around(end)) for end in piece.ends)
        name = f"piece {number} of the sweep"
        require(
            allow_uncertified or stated.certified or stated.gap is None,
            f"the gap of {name} has no certificate; --allow-uncertified checks the rest",
        )
        require(
            (not stated.certified or (stated.gap or 0) >= float(gap))
            and (not stated.optimal or gap <= TOLERANCE * unit),
            f"{name} would be reported with a gap that no certificate proves",
        )
        gaps.append(gap)
    low, high = (f"{float(end):g}" for end in sweep.ends)
    swept = f"from resolution {low} to {high} the sweep has {counted(len(gaps), 'partition')}"
    if not max(gaps):
        return f"{swept}, each proved optimal in its range, and no breakpoint is missing"
    if (proved := sum(gap <= TOLERANCE * unit for gap in gaps)) == len(gaps):
        return f"{swept}, each proved optimal in its range within {float(TOLERANCE * unit):.2g}"
    others = "some have no bound"
    if max(gaps) < math.inf:
        others = f"none has a gap above {upward(float(max(gaps)))}"
    return f"{swept}, of which {counted(proved, 'is', 'are')} proved optimal, and {others}"


def _gap(piece: Piece, resolution: Fraction, bounds: list[BoundAt]) -> Fraction | float:
    """How far above a piece lies the bound at a resolution, or the chord of two around it."""
    points = [(Fraction(bound.resolution), Fraction(bound.value)) for bound in bounds]
    if not (points and points[0][0] <= resolution <= points[-1][0]):
        return math.inf
    (left, at_left), (right, at_right) = points[0], points[-1]
    share = (resolution - left) / (right - left) if right > left else 0
    return (1 - share) * at_left + share * at_right - piece.score(resolution)

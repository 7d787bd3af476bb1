"""The sentence in which the checker says what it proved."""

import math
from collections.abc import Iterable
from fractions import Fraction

from ..base.figures import counted, in_full, nearest, upward
from ..document.document import Bound
from ..problem.network import Problem
from ..problem.terms import score_unit
from . import wording
from .claims import Claims
from .cores import CoreClaims
from .describe import describe_problem, score_name

_PLACES = 9  # decimals shown, enough to tell apart what the tolerance does


def sentence(
    claims: Claims, best: Fraction | None, proved: Fraction | None, remarks: Iterable[str] = ()
) -> str:
    """Word claims that have been checked, with the exact score and bound that the check found.

    Any problem but the ordinary one is named, since it decides what is best.
    """
    problem, bounds = claims.document.problem, claims.document.bounds
    phrases = [_best_and_bound(claims, best, proved)]
    if claims.free:
        phrases.append("the bound holds even without the limits on size")
    if claims.cores:
        phrases += filter(None, [_cores(claims.cores), wording.uniqueness(claims)])
    phrases += [_unchecked(bound) for bound in bounds if bound.unchecked or not bound.certificate]
    if claims.pieces:
        phrases.append(_sweep(claims))
    if claims.document.significance or claims.document.bootstrap:
        phrases.append("the samples have no certificates, and were not checked")
    said = "; ".join([*phrases, *remarks])
    if problem != Problem():
        return f"For {describe_problem(problem)}: {said}."
    return f"{said[0].upper()}{said[1:]}."


def _best_and_bound(claims: Claims, best: Fraction | None, proved: Fraction | None) -> str:
    network, problem = claims.document.network, claims.document.problem
    places = _PLACES + max(0, -math.floor(math.log10(score_unit(network, problem))))
    score = "there is no partition"
    if best is not None:
        score = f"the best partition has {score_name(problem)} {nearest(best, places)}"
    if proved is None:
        return f"{score}, and no bound is proved"
    if best == proved:
        return f"{score} and is proved optimal"
    if best is not None and proved - best <= claims.tolerance:
        return f"{score} and is proved {wording.optimal(claims.tolerance)}"
    return f"{score}, and it is proved that no partition exceeds {upward(proved, places)}"


def _cores(cores: CoreClaims) -> str:
    count, singles = len(cores.sizes), cores.sizes.count(1)
    found = f"within {in_full(cores.within)} of it there {'is' if count == 1 else 'are'}"
    found += f" {counted(count, 'core')}{'' if cores.settled else ' so far'}"
    if singles:
        found += f" ({singles:,} of one node)"
    if not cores.settled:
        found += f", of which {counted(sum(cores.proved), 'is', 'are')} proved to hold"
    elif singles == count:
        found += ", each parted from the others by a witness"
    else:
        found += f", each {'larger one ' * bool(singles)}proved to hold and"
        found += f" {'all ' * bool(singles)}parted from the others by a witness"
    return found


def _sweep(claims: Claims) -> str:
    pieces = claims.pieces
    swept = f"from {wording.swept_range(claims)} the sweep has {counted(len(pieces), 'partition')}"
    gaps = [piece.certified_gap for piece in pieces if piece.certified_gap is not None]
    slacks = [piece.exact_gap or Fraction(0) for piece in pieces if piece.optimal]
    optimal = wording.optimal(max(slacks, default=Fraction(0)))
    if len(slacks) == len(pieces):
        complete = "" if any(slacks) else ", and no breakpoint is missing"
        return f"{swept}, each proved {optimal} in its range{complete}"
    others = "some have no bound"
    if len(gaps) == len(pieces):
        others = f"none has a gap above {upward(max(gaps))}"
    return f"{swept}, of which {counted(len(slacks), 'is', 'are')} proved {optimal}, and {others}"


def _unchecked(bound: Bound) -> str:
    scope = "" if bound.covers == "all" else "two-way "
    why = "in a certificate file" if bound.certificate else "has no certificate and"
    return f"the {scope}bound {bound.value} {why} was not checked"

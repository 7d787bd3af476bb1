"""The phrases for claims that reports, results and pictures share."""

from fractions import Fraction

from ..base.figures import PLACES, at_most, counted, in_full, inward, upward
from .claims import Claims
from .cores import CoreClaims
from .sweep_summary import PieceSummary


def optimal(slack: Fraction) -> str:
    """The word, and its qualifier unless nothing can be better at all.

    >>> optimal(Fraction(0)), optimal(Fraction(1, 10**9))
    ('optimal', 'optimal within 1e-9')
    """
    return f"optimal within {at_most(slack)}" if slack else "optimal"


def gap(claims: Claims) -> str | None:
    """The gap, rounded up. The tolerance stands for one that is too small to show."""
    if claims.optimal and claims.tolerance * 10**PLACES < 1:
        return at_most(claims.tolerance)
    return None if claims.gap is None else upward(claims.gap)


def verdict(claims: Claims) -> str:
    """The most that can be said of the best partition, in a few words."""
    if claims.optimal:
        return optimal(claims.tolerance)
    if claims.gap is not None:
        return f"gap {upward(claims.gap)}"
    return "no bound" if claims.bound is None else f"upper bound {upward(claims.bound)}"


def piece_verdict(piece: PieceSummary) -> str:
    """The same for one piece of a sweep."""
    if piece.exact_gap is None:
        return "no bound"
    if piece.optimal:
        return optimal(piece.exact_gap)
    return f"gap {upward(piece.exact_gap)}" + ("" if piece.certified else ", uncertified")


def swept_range(claims: Claims) -> str:
    """What the sweep varies, and between which values."""
    sweep = claims.document.sweep
    assert sweep is not None
    low, high = inward(*sweep.ends)
    return f"{sweep.over} {low} to {high}"


def sweep_verdict(pieces: list[PieceSummary]) -> str:
    """How many of the pieces are proved optimal."""
    slacks = [piece.exact_gap or Fraction(0) for piece in pieces if piece.optimal]
    proved = f"proved {optimal(max(slacks, default=Fraction(0)))}"
    if len(slacks) == len(pieces):
        return f"all {proved}"
    return f"{counted(len(slacks), 'is', 'are')} {proved}, and others may be missing"


def margin(cores: CoreClaims) -> str:
    """Which partitions the cores are of."""
    if cores.within:
        return f"within {in_full(cores.within)} of the best"
    return "in every best partition"


def cores_verdict(cores: CoreClaims) -> str:
    """How many of the cores are proved. Single nodes are left out of the count."""
    groups = sum(size > 1 for size in cores.sizes)
    if cores.settled:
        return "all proved"
    if not groups:
        return "not proved"
    which = " of several nodes" * (groups < len(cores.sizes))
    return f"{sum(cores.proved):,} of {groups:,}{which} proved to hold"


def uniqueness(claims: Claims) -> str | None:
    """Whether the optimum is unique, if that is proved either way."""
    if claims.cores is None or claims.cores.unique is None:
        return None
    if not claims.cores.unique:
        return "another partition is as good"
    aside = ", but for merges across layers that cost nothing"
    return "no other partition is as good" + aside * bool(claims.document.problem.layers)


def doubt(claims: Claims) -> str | None:
    """Why the splits between the cores, or a tie, may not stand."""
    if claims.cores is None or claims.cores.parted:
        return None
    standing = "not proved optimal"
    if claims.proved:
        standing = f"only {optimal(claims.tolerance)}"
    return f"the splits rest on a best partition that is {standing}"

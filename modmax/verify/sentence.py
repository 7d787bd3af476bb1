"""What was proved, in words. Every figure in them comes from exact arithmetic."""

import math
from decimal import Decimal
from fractions import Fraction

from ..problem.network import Problem
from ..report.describe import describe_problem, score_name

TOLERANCE = Fraction(1, 10**9)  # of the unit: the claim where scores come in no coarser steps
_PLACES = 9  # decimals shown, enough to tell apart what the tolerance does


def sentence(problem: Problem, phrases: list[str]) -> str:
    """The phrases in a row. Any problem but the ordinary one is named: it decides what is best."""
    said = "; ".join(phrases)
    if problem != Problem():
        return f"For {describe_problem(problem)}: {said}."
    return f"{said[0].upper()}{said[1:]}."


def best_and_bound(
    problem: Problem, unit: Fraction, best: Fraction | None, proved: Fraction | None
) -> str:
    """The score of the best partition, and what the certificates prove of all others."""
    places = _PLACES + max(0, -math.floor(math.log10(unit)))
    score = "there is no partition"
    if best is not None:
        shown = _decimal(round(best * 10**places), places)
        score = f"the best partition has {score_name(problem)} {shown}"
    if proved is None:
        return f"{score}, and no bound is proved"
    if best == proved:
        return f"{score} and is proved optimal"
    if best is not None and proved - best <= TOLERANCE * unit:
        within = "1e-9" if unit == 1 else _decimal(math.ceil(TOLERANCE * unit * 10**places), places)
        return f"{score} and is proved optimal within {within}"
    ceiling = _decimal(math.ceil(proved * 10**places), places)
    return f"{score}, and it is proved that no partition exceeds {ceiling}"


def _decimal(digits: int, places: int) -> str:
    return f"{Decimal(f'{digits}e-{places}'):f}"

"""Whether the best partition is the only one that is so good."""

import math
from fractions import Fraction

import numpy as np
from numpy.random import default_rng

from ...base.errors import InputError
from ...base.labels import by_size
from ...document.cores import JoinBound
from ...heuristics.repair import repair
from ...presolve.reduction import Reduction
from ...running.run import Run
from ...verify.unique import doubtful_joins
from ..bounding import Posed, bound_optimum
from .prover import Prover
from .witnesses import Witnesses


def prove_unique(prover: Prover, witnesses: Witnesses, run: Run) -> list[JoinBound] | None:
    """Show that a partition as good as the best splits no community, and then that it joins none.

    Gives the bounds that the second step needs, which are mostly none, or None if it fails.
    """
    if witnesses.tie or not prover.prove_unsplit() or witnesses.tie:
        return None
    rng = default_rng(run.seed)
    document, best, bounds = prover.document, witnesses.best, []
    held, exact = prover.held_pairs(Fraction(0)), witnesses.exact
    for pair in doubtful_joins(document.network, document.problem, exact, held, witnesses.score):
        if run.budget.spent():
            return None
        joined = np.where(best == best[pair[0]], best[pair[1]], best)
        try:
            reduction = Reduction.of(document, dominance=False, held=[*held, pair])
            labels = repair(reduction.instance, by_size(joined[reduction.first]), rng, run.budget)
        except InputError:  # the constraints forbid it, which no certificate can show
            return None
        if run.budget.spent():
            return None
        start = labels[reduction.group]
        attempt = bound_optimum(
            Posed(reduction, exact), start, run, work=math.inf, until_beaten=False
        )
        witnesses.offer([attempt.labels])
        if attempt.bound >= witnesses.score or not attempt.certificate:
            return None
        bounds.append(
            JoinBound(pair=pair, value=str(attempt.bound), certificate=attempt.certificate)
        )
    return bounds if witnesses.best is best else None

"""Whether the best partition is the only one that is so good."""

import math
from fractions import Fraction

import numpy as np
from msgspec.structs import replace
from numpy.random import default_rng

from ...base.errors import InputError
from ...base.labels import by_size
from ...document.cores import JoinBound
from ...heuristics.repair import repair
from ...presolve.reduction import Reduction
from ...running.run import Run
from ...verify.cores import doubtful_joins
from ..bounding import Posed, bound_optimum
from .prover import Prover
from .witnesses import Witnesses


def prove_unique(prover: Prover, witnesses: Witnesses, run: Run) -> list[JoinBound] | None:
    """Show that a partition as good as the best splits no community, and then that it joins none.

    Gives the bounds that the second step needs, which are mostly none, or None if it fails.
    """
    if witnesses.tie or not prover.prove_unsplit() or witnesses.tie:
        return None
    document, best, bounds = prover.held_document(Fraction(0)), witnesses.best, []
    problem, exact = document.problem, witnesses.exact
    for pair in doubtful_joins(exact, problem, witnesses.linked, witnesses.score):
        if run.budget.spent():
            return None
        joined = replace(document, problem=replace(problem, together=[*problem.together, pair]))
        try:
            reduction = Reduction.of(joined, dominance=False)
        except InputError:  # the constraints forbid it, which no certificate can show
            return None
        labels = by_size(np.where(best == best[pair[0]], best[pair[1]], best)[reduction.first])
        start = repair(reduction.instance, labels, default_rng(run.seed))[reduction.group]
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

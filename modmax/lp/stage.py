"""The stage behind `modmax-lp`."""

import math
from typing import Annotated, Literal

import numpy as np
from msgspec.structs import replace
from numpy.random import Generator, default_rng

from ..base.arrays import Floats, Ints
from ..base.errors import InputError, SolverError, note
from ..base.labels import by_size
from ..base.options import Option
from ..document.document import Bound, Document
from ..flow.bound import Flow
from ..heuristics.pool import fresh
from ..presolve.reduction import Reduction
from ..problem.instance import Instance
from ..problem.steps import Steps
from ..proof import certificate as proof
from ..record.results import with_bounds
from ..relaxation.dual import leaf_line
from ..relaxation.fit import SizeLimits, pairs_needed
from ..running import memory
from ..running.blas import one_blas_thread
from ..running.options import open_ended
from ..running.run import Progress, Run
from ..running.stage import finished
from .metric import edge_numbers, to_metric
from .triangle import TriangleLp

Solver = Literal["auto", "cbc", "first-order", "flow"]

_LIMITS = SizeLimits()
_CBC_CUTS = {"auto": 12_000, "cbc": math.inf, "first-order": 0}  # that many take a few seconds
_CBC_BYTES_PER_PAIR = 8000  # PuLP's objects and CBC's factorisation, for a few cuts on each pair


@open_ended
@one_blas_thread()
def solve_lp(
    document: Document,
    run: Run,
    *,
    solver: Annotated[
        Solver,
        Option(help="cbc suits small networks, first-order middling ones, and flow large ones."),
    ] = "auto",
    limits: SizeLimits = _LIMITS,
) -> Document:
    """Add the triangle LP's distances, and its bound on all partitions."""
    reduction = Reduction.of(document, dominance=True, budget=run.budget)
    rng = default_rng(run.seed)
    if solver == "flow" and not reduction.instance.objective.unsigned:
        raise InputError(
            "--solver flow needs weights that are not negative, for they are its capacities; "
            "use --solver first-order"
        )
    guess = fresh(reduction.instance, rng, run.budget)
    solvers = [
        _solver(solver, reduction.instance.restrict(members), by_size(guess[members]), rng, limits)
        for members in reduction.parts
    ]

    def bound() -> float:
        bounds = np.array([each.bound for each in solvers])
        return proof.total_bound(reduction, bounds, Steps()) * reduction.instance.objective.unit

    by_cuts = [each for each in solvers if isinstance(each, TriangleLp)]
    without_cbc = False
    try:
        while (busy := [each for each in solvers if not _done(each)]) and not run.budget.spent():
            for each in busy:
                each.advance(run)
            without_cbc = without_cbc or _cbc_failed(by_cuts, solver)
            cuts = sum(each.relaxation.cuts for each in by_cuts) if by_cuts else None
            run.report(Progress("tightening", bound=bound(), cuts=cuts))
    except MemoryError:
        run.budget.abandon("memory")

    method, certificate = "flow", None
    if len(by_cuts) == len(solvers):
        used = {each.method for each in by_cuts} or {solver}  # presolve may leave no part
        method = "cbc" if used == {"cbc"} else "first-order"
        duals = (each.relaxation.best.encoded() for each in by_cuts)
        leaves = [leaf_line(part, (), dual) for part, dual in enumerate(duals)]
        remedy = "modmax-solve --certificate FILE keeps one of any size"
        certificate = proof.inline(reduction, leaves, sum(map(len, leaves)), remedy)
    lengths = _lengths(reduction, [each.lengths for each in solvers])
    document = replace(document, metric=to_metric(document, reduction, lengths))
    document = with_bounds(document, [Bound(bound(), "all", method, certificate)])
    converged = all(each.converged for each in solvers)
    return finished(document, run, "lp", {"solver": solver}, method, converged)


def _solver(
    solver: Solver, part: Instance, labels: Ints, rng: Generator, limits: SizeLimits
) -> TriangleLp | Flow:
    if solver == "flow" or (solver == "auto" and limits.flows_lead(part, labels)):
        return Flow(part.objective, labels, rng)
    instead = "--solver flow" if part.objective.unsigned else "modmax-solve"
    pairs = pairs_needed(part, labels)
    if solver == "cbc":
        memory.require(pairs * _CBC_BYTES_PER_PAIR, "CBC", instead)
    else:
        memory.require(limits.bytes_needed(part, pairs), "the first-order solver", instead)
    return TriangleLp(part, labels, rng, _CBC_CUTS[solver])


def _cbc_failed(parts: list[TriangleLp], solver: Solver) -> bool:
    """Whether CBC could not start. That is an error if it was asked for, and else gets a note."""
    failure = next((part.cbc_failure for part in parts if part.cbc_failure), None)
    if failure and solver == "cbc":
        raise SolverError(f"{failure}; use --solver first-order")
    if failure:
        note(f"{failure}; going on with the first-order solver")
    return failure is not None


def _done(solver: TriangleLp | Flow) -> bool:
    return solver.done if isinstance(solver, TriangleLp) else solver.converged


def _lengths(reduction: Reduction, of_parts: list[Floats]) -> Floats:
    """A length for each edge of the reduced objective."""
    objective = reduction.instance.objective
    ends = [members[np.array(objective.restrict(members).edges[:2])] for members in reduction.parts]
    lengths = np.ones(len(objective.edges[0]))  # an edge between parts is cut
    if ends:
        lengths[edge_numbers(objective, *np.concatenate(ends, axis=1))] = np.concatenate(of_parts)
    return lengths

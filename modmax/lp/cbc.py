"""Solving a relaxation's present cuts exactly, with CBC through PuLP."""

import tempfile
from collections import Counter
from pathlib import Path

import numpy as np
import pulp

from ..base.errors import SolverError
from ..relaxation.relaxation import Relaxation
from ..running.budget import Budget
from ..running.child import run_child


def solve_cuts(relaxation: Relaxation, budget: Budget) -> bool:
    """Move the relaxation to CBC's solution. Returns False if the budget ended first.

    Only CBC's duals are used for the bound, so its tolerances cannot make that wrong.
    """
    cost, free = relaxation.variables.cost, relaxation.variables.step > 0
    unit = np.abs(cost).mean() if cost.any() else 1.0  # CBC's tolerances suit costs near 1
    program = pulp.LpProblem("modularity", pulp.LpMinimize)
    pairs = [
        program.add_variable(f"y{p}", *((0, 1) if free[p] else (y, y)))
        for p, y in enumerate(relaxation.variables.together.tolist())
    ]
    program += pulp.LpAffineExpression(zip(pairs, (-cost / unit).tolist(), strict=True))
    for number, (plus, minus, limit) in enumerate(relaxation.cut_set.inequalities()):
        coefficients = Counter(plus)
        coefficients.subtract(minus)
        terms = [(pairs[p], coefficient) for p, coefficient in coefficients.items()]
        program += pulp.LpConstraint(terms, pulp.LpConstraintLE, f"r{number}", limit)
        if budget.spent():
            return False
    with tempfile.TemporaryDirectory(prefix="modmax-") as name:
        folder, cbc = Path(name), pulp.COIN_CMD(path=pulp.PULP_CBC_CMD.pulp_cbc_path)
        model, solution = folder / "model.mps", folder / "solution"
        variables, variable_names, row_names, _ = program.writeMPS(model, rename=True)
        command = [cbc.path, model, "dualSimplex", "printingOptions", "all", "solution", solution]
        if not run_child("CBC", command, folder, budget):
            return False
        if not solution.exists():
            raise SolverError("CBC wrote no solution; use --solver first-order")
        status, values, _, prices, *_ = cbc.readsol_MPS(
            solution, program, variables, variable_names, row_names
        )
    if status != pulp.LpStatusOptimal:
        raise SolverError(f"CBC ended as {pulp.LpStatus[status]}; use --solver first-order")
    multipliers = [-prices[f"r{number}"] * unit for number in range(len(relaxation.cut_set))]
    relaxation.move_to(np.array([values[pair.name] for pair in pairs]), np.maximum(multipliers, 0))
    return True

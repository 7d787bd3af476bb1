"""The vector program as a semidefinite program, by cvxpy and SCS.

SCS cannot be stopped from Python, so this module also serves as the child process that runs it.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np

from ..base.arrays import Floats
from ..problem.objective import Objective
from ..running import memory
from ..running.blas import one_blas_thread
from ..running.budget import Budget
from ..running.child import run_child
from .low_rank import normalised

_BYTES_PER_PAIR = 1500  # cvxpy's expression trees and SCS's factorisation, for each entry of Y
_ACCURACY = 1e-6  # enough for the dual bound to count as converged
_NEGLIGIBLE = 1e-5  # eigenvalues below this share of the largest are the solver's noise


def embed(objective: Objective, budget: Budget) -> Floats | None:
    """Unit vectors whose products are SCS's solution, or None if the budget ended first."""
    memory.require(_BYTES_PER_PAIR * objective.size**2, "SCS", "--solver low-rank")
    with tempfile.TemporaryDirectory(prefix="modmax-") as name:
        folder = Path(name)
        costs = objective.dense()
        np.save(folder / "costs.npy", costs / (np.abs(costs).max() or 1))
        if not run_child("SCS", [sys.executable, "-P", "-m", __name__, folder], folder, budget):
            return None
        values, vectors = np.linalg.eigh(np.load(folder / "gram.npy"))
    kept = values > _NEGLIGIBLE * values[-1]
    return normalised(np.ascontiguousarray((vectors[:, kept] * np.sqrt(values[kept]))[:, ::-1]))


def solve_gram(costs: Floats) -> Floats:
    """Maximise ⟨costs, Y⟩ over positive semidefinite Y with ones on the diagonal."""
    import cvxpy

    gram = cvxpy.Variable(costs.shape, PSD=True)
    total = cvxpy.sum(cvxpy.multiply(costs, gram))
    program = cvxpy.Problem(cvxpy.Maximize(total), [cvxpy.diag(gram) == 1])
    with one_blas_thread():
        program.solve(solver=cvxpy.SCS, eps=_ACCURACY)
    if gram.value is None:
        sys.exit(f"it ended as {program.status}")
    return np.asarray(gram.value)


if __name__ == "__main__":
    np.save(Path(sys.argv[1], "gram.npy"), solve_gram(np.load(Path(sys.argv[1], "costs.npy"))))

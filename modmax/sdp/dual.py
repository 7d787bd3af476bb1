"""Bounds from the top eigenvalue of the cost matrix less a diagonal."""

import math

import numpy as np
from numpy.random import Generator

from ..model.arrays import Floats
from ..model.objective import Objective
from ..running.budget import Budget
from ._sphere import weights_times

_DENSE_SIZE = 1500  # up to here all eigenvalues take under a second
_LANCZOS_WORK = 4e9  # steps × arcs: several seconds
_FEWEST_STEPS, _MOST_STEPS = 40, 6000
_FAILURE = 1e-12  # the chance, over the random start, that Lanczos's margin is too small
_ROUNDING = 1e-10  # far above the error of a symmetric eigensolver, relative to the matrix's norm


def costs_times(objective: Objective, vectors: Floats) -> Floats:
    """The matrix of costs, with its zero diagonal, times the vectors."""
    own = (objective.left * objective.right).sum(axis=1, keepdims=True)
    null = objective.left @ (objective.right.T @ vectors) - own * vectors
    return weights_times(objective, vectors) - null


def two_way_bound(
    objective: Objective, vectors: Floats, rng: Generator, budget: Budget
) -> tuple[float, float]:
    """The value of unit vectors, Σ cost·(1 + v_u·v_w)/2, and a bound on that of any others."""
    one_community = objective.score(np.zeros(objective.size, np.int32))
    diagonal = (costs_times(objective, vectors) * vectors).sum(axis=1)
    value = (objective.constant + one_community) / 2 + float(diagonal.sum()) / 4
    top = top_eigenvalue(objective, diagonal, rng, budget)
    return value, value + top * float(objective.scale.sum()) / 4


def spectral_bound(objective: Objective, rng: Generator, budget: Budget) -> float:
    """A bound on all partitions. It is weak, but needs only products with the matrix.

    If C − diag(z) ⪯ μS with μ ≥ 0, each community's pairs cost at most half its sum of z + μS.
    """
    diagonal = (objective.left * objective.right).sum(axis=1)
    top = top_eigenvalue(objective, diagonal, rng, budget)
    return objective.constant + float(diagonal.sum() + top * objective.scale.sum()) / 2


def top_eigenvalue(objective: Objective, diagonal: Floats, rng: Generator, budget: Budget) -> float:
    """At least 0, and at least every eigenvalue of S^-½ (C − diag) S^-½, where S is the scale."""
    scale, size = objective.scale, objective.size
    root = np.sqrt(scale)
    # Gershgorin's bound on the norm, from the rows of the similar matrix S⁻¹(C − diag).
    null = np.abs(objective.left) @ np.abs(objective.right).sum(axis=0)
    rows = np.bincount(objective.tail, np.abs(objective.weight), size) + null + np.abs(diagonal)
    norm = float((rows / scale).max())
    if size <= _DENSE_SIZE:
        matrix = (objective.dense() - np.diag(diagonal)) / np.outer(root, root)
        return max(0.0, float(np.linalg.eigvalsh(matrix)[-1])) + _ROUNDING * norm

    most = min(max(_LANCZOS_WORK / (len(objective.neighbour) + 20 * size), _FEWEST_STEPS), _MOST_STEPS)
    before, now = np.zeros(size), rng.standard_normal(size)
    now /= np.linalg.norm(now)
    alphas: list[float] = []
    betas = [0.0]
    while len(alphas) < most and (len(alphas) < _FEWEST_STEPS or not budget.spent()):
        scaled = now / root
        image = (costs_times(objective, scaled[:, None])[:, 0] - diagonal * scaled) / root
        alphas.append(float(image @ now))
        image -= alphas[-1] * now + betas[-1] * before
        betas.append(float(np.linalg.norm(image)))
        if betas[-1] == 0:
            break
        before, now = now, image / betas[-1]
    return max(0.0, _above_lanczos(alphas, betas[1:-1], size, norm)) + _ROUNDING * norm


def _above_lanczos(alphas: list[float], betas: list[float], size: int, norm: float) -> float:
    """Lanczos's estimate is from below, so add the margin of Kuczyński and Woźniakowski (1992).

    After k steps from a random start on a positive semidefinite matrix, the relative error exceeds
    ε with probability at most 1.648·√n·exp(−(2k − 1)·√ε). Adding the norm makes the matrix so.
    """
    from scipy.linalg import eigvalsh_tridiagonal

    steps = len(alphas)
    top = float(eigvalsh_tridiagonal(alphas, betas, "i", (steps - 1, steps - 1))[0])
    error = (math.log(1.648 * math.sqrt(size) / _FAILURE) / (2 * steps - 1)) ** 2
    return min(norm, (top + norm) / (1 - error) - norm) if error < 1 else norm

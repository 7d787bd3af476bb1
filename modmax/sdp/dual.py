"""Bounds from the top eigenvalue of the cost matrix C less a diagonal.

With S the diagonal of scales, C − diag(z) ⪯ μS gives xᵀCx ≤ Σ x_u²·(z_u + μS_u) for every x. That
holds for any z, so how z was found has no bearing on whether a bound is right.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ..base.arrays import Floats, totals
from ..problem.objective import Objective
from ..running.budget import Budget
from ..running.work import lanczos_step_work
from ._sphere import weights_times
from .settings import EigenvalueSettings

_FAILURE = 1e-12  # the chance, over the random start, that Lanczos's margin is too small
_ROUNDING = 1e-10  # far above the error of a symmetric eigensolver, relative to the matrix's norm


class TwoWay(NamedTuple):
    """What some unit vectors show about the vector program."""

    bound: float  # on its optimum, and so on every split in two
    duality_gap: float  # how far from that optimum the vectors may be, without the safety margins


def two_way_bound(
    objective: Objective,
    vectors: Floats,
    rng: Generator,
    budget: Budget,
    settings: EigenvalueSettings = EigenvalueSettings(),  # noqa: B008 (frozen)
) -> TwoWay:
    """Bound constant + Σ cost(u, w)·(1 + v_u·v_w)/2, by the z that is exact at optimal vectors."""
    one_community = objective.score(np.zeros(objective.size, np.int32))
    diagonal = (_costs_times(objective, vectors) * vectors).sum(axis=1) + objective.null.own()
    value = (objective.constant + one_community) / 2 + float(diagonal.sum()) / 4
    estimate, upper = top_eigenvalue(objective, diagonal, rng, budget, settings)
    share = float(objective.scale.sum()) / 4
    return TwoWay(value + upper * share, estimate * share)


def spectral_bound(
    objective: Objective,
    rng: Generator,
    budget: Budget,
    settings: EigenvalueSettings = EigenvalueSettings(),  # noqa: B008 (frozen)
) -> float:
    """A bound on all partitions. It is weak, but needs only products with the matrix.

    The pairs of a community with indicator x cost xᵀCx/2, and each node is in one community.
    """
    diagonal = objective.null.own()
    _, upper = top_eigenvalue(objective, diagonal, rng, budget, settings)
    return objective.constant + float(diagonal.sum() + upper * objective.scale.sum()) / 2


def top_eigenvalue(
    objective: Objective,
    diagonal: Floats,
    rng: Generator,
    budget: Budget,
    settings: EigenvalueSettings,
) -> tuple[float, float]:
    """An estimate of the top eigenvalue of S^-½ (C − diag) S^-½, and a number that is above it."""
    size, root, norm = objective.size, np.sqrt(objective.scale), _norm(objective, diagonal)
    rounding = _ROUNDING * (1 + norm)
    if size <= settings.dense_size:
        matrix = (objective.dense() - np.diag(diagonal)) / np.outer(root, root)
        top = float(np.linalg.eigvalsh(matrix)[-1])
        return top, top + rounding

    shift = objective.null.own() - diagonal

    def times(vector: Floats) -> Floats:
        scaled = vector / root
        return (_costs_times(objective, scaled[:, None])[:, 0] + shift * scaled) / root

    affordable = int(settings.lanczos_work / lanczos_step_work(size, len(objective.neighbour)))
    most = min(max(affordable, settings.fewest_steps), settings.most_steps)
    top, steps = _lanczos(times, rng.standard_normal(size), settings.fewest_steps, most, budget)
    return top, _above_lanczos(top, steps, size, norm) + rounding


def _costs_times(objective: Objective, vectors: Floats) -> Floats:
    """The product of the vectors and C, less each node's null term with itself on the diagonal."""
    return weights_times(objective, vectors) - objective.null.times(vectors)


def _norm(objective: Objective, diagonal: Floats) -> float:
    """Gershgorin's bound on every eigenvalue's size, from the similar matrix S⁻¹(C − diag)."""
    weight = totals(objective.tail, np.abs(objective.weight), objective.size)
    null = objective.null.magnitudes()
    return float(((weight + null + np.abs(diagonal)) / objective.scale).max())


def _lanczos(
    times: Callable[[Floats], Floats], start: Floats, fewest: int, most: int, budget: Budget
) -> tuple[float, int]:
    """The top eigenvalue of a symmetric map, estimated from below, and the steps that were made."""
    from scipy.linalg import eigvalsh_tridiagonal

    before, now = np.zeros_like(start), start / np.linalg.norm(start)
    alphas: list[float] = []
    betas = [0.0]
    while len(alphas) < most and (len(alphas) < fewest or not budget.spent()):
        image = times(now) - betas[-1] * before
        alphas.append(float(image @ now))
        image -= alphas[-1] * now
        betas.append(float(np.linalg.norm(image)))
        if betas[-1] == 0:
            break
        before, now = now, image / betas[-1]
    last = len(alphas) - 1
    return float(eigvalsh_tridiagonal(alphas, betas[1:-1], "i", (last, last))[0]), len(alphas)


def _above_lanczos(top: float, steps: int, size: int, norm: float) -> float:
    """Add to Lanczos's estimate the margin of Kuczyński and Woźniakowski (1992).

    After k steps from a random start on a positive semidefinite matrix, the relative error exceeds
    ε with probability at most 1.648·√n·exp(−(2k − 1)·√ε). Adding the norm makes the matrix so.
    """
    error = (math.log(1.648 * math.sqrt(size) / _FAILURE) / (2 * steps - 1)) ** 2
    return min(norm, (top + norm) / (1 - error) - norm) if error < 1 else norm

"""Lanczos's method, with a margin that puts its estimate above the top eigenvalue."""

import math
from collections.abc import Callable

import numpy as np

from ..base.arrays import Floats

FAILURE = 1e-12  # the chance, over the random start, that the margin is too small
ROUNDING = 1e-10  # far above the error of a symmetric eigensolver, relative to the matrix's norm


class Lanczos:
    """The top eigenvalue of a symmetric map, none of whose eigenvalues is larger than `norm`.

    The margin is that of Kuczyński and Woźniakowski (1992). After k steps from a random start on a
    positive semidefinite matrix, the relative error exceeds ε with probability at most
    1.648·√n·exp(−(2k − 1)·√ε). Adding the norm makes the matrix so. The number of steps must not
    depend on what they find.
    """

    def __init__(
        self,
        times: Callable[[Floats], Floats],
        start: Floats,
        norm: float,
        failure: float = FAILURE,
    ) -> None:
        self._times, self._norm = times, norm
        self._before, self._now = np.zeros_like(start), start / np.linalg.norm(start)
        self._alphas: list[float] = []
        self._betas = [0.0]
        self._exponent = math.log(1.648 * math.sqrt(len(start)) / failure)
        self.steps = 0

    def steps_for(self, error: float) -> int:
        """The steps after which the margin is this share of the top eigenvalue plus the norm."""
        return math.ceil((self._exponent / math.sqrt(error) + 1) / 2)

    def step(self) -> None:
        """One more product."""
        self.steps += 1
        if self._alphas and self._betas[-1] == 0:  # no more products can add anything
            return
        image = self._times(self._now) - self._betas[-1] * self._before
        self._alphas.append(float(image @ self._now))
        image -= self._alphas[-1] * self._now
        self._betas.append(float(np.linalg.norm(image)))
        self._before, self._now = self._now, image / (self._betas[-1] or 1)

    def bracket(self) -> tuple[float, float]:
        """An estimate from below, and a number that is above the top eigenvalue."""
        from scipy.linalg import eigvalsh_tridiagonal  # late, since it is slow to load

        last, norm = len(self._alphas) - 1, self._norm
        top = float(eigvalsh_tridiagonal(self._alphas, self._betas[1:-1], "i", (last, last))[0])
        error = (self._exponent / (2 * self.steps - 1)) ** 2
        above = min(norm, (top + norm) / (1 - error) - norm) if error < 1 else norm
        return top, above + ROUNDING * (1 + norm)

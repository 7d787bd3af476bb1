"""The triangle LP of one part, by the first-order method alone or finished by CBC."""

import math

import numpy as np
from numpy.random import Generator

from ..base.arrays import Floats, Ints
from ..problem.instance import Instance
from ..relaxation.relaxation import Point, Relaxation
from ..relaxation.settings import RelaxationSettings
from ..running.child import StartError
from ..running.run import Run
from ..running.workers import in_this_process

_FEASIBLE = 1e-5  # a violation this small moves the value by less still
_OPTIMAL = 1e-6  # between the bound and the value of y
_IDLE_ROUNDS, _IDLE_SOLVES = 3000, 30  # with no gain in so many, it is going round in circles
_PASS_ROUNDS = 60  # after these, nearly all the cuts that CBC will need are active
# Here y must become feasible too, which longer steps than the first would put off.
_SETTINGS = RelaxationSettings(balance_range=(0.1, 1.0))


class TriangleLp:
    """First-order rounds, after which CBC takes over if at most `cbc_cuts` cuts are active.

    If CBC cannot start, `cbc_failure` says why, and the first-order rounds go on.
    """

    def __init__(self, instance: Instance, labels: Ints, rng: Generator, cbc_cuts: float) -> None:
        self.relaxation = Relaxation(instance, (), Point(), labels, rng, _SETTINGS)
        self.method, self.converged = "first-order", False
        self.cbc_failure: str | None = None
        self._cbc_cuts, self._rounds, self._handed_over = cbc_cuts, 0, False
        self._idle, self._last_gain = 0.0, math.inf

    @property
    def bound(self) -> float:
        """The best bound so far."""
        return self.relaxation.bound

    @property
    def lengths(self) -> Floats:
        """1 − y for each edge."""
        one, other, _ = self.relaxation.instance.objective.edges
        variables = self.relaxation.variables
        return np.asarray(1 - variables.together[variables.index.slots(one, other)])

    @property
    def done(self) -> bool:
        """Whether it has converged, or has long gained nothing."""
        return self.converged or self._idle >= 1

    def advance(self, run: Run) -> None:
        """One round of the first-order method, or one run of CBC."""
        self._idle += 1 / (_IDLE_SOLVES if self._handed_over else _IDLE_ROUNDS)
        if self._handed_over:
            self._solve_exactly(run)
        else:
            self._take_steps(run)
        if self.bound < self._last_gain - _OPTIMAL / 10:
            self._idle, self._last_gain = 0, self.bound

    def _take_steps(self, run: Run) -> None:
        relaxation = self.relaxation
        value = float(np.einsum("i,i", relaxation.variables.cost, relaxation.variables.together))
        in_this_process(run.workers, lambda: relaxation.advance(run.budget, stars=False))
        self._rounds += 1
        close = abs(self.bound - value) < _OPTIMAL and relaxation.worst < _FEASIBLE
        if self._rounds == _PASS_ROUNDS or (close and self._rounds < _PASS_ROUNDS):
            self._handed_over = len(relaxation.cut_set) < self._cbc_cuts
        self.converged = close and not self._handed_over

    def _solve_exactly(self, run: Run) -> None:
        from .cbc import solve_cuts  # PuLP takes longer to load than small LPs to solve

        relaxation = self.relaxation
        try:
            solved = solve_cuts(relaxation, run.budget)
        except StartError as error:
            self.cbc_failure, self._cbc_cuts, self._handed_over = str(error), 0, False
            return
        if solved:
            for separator in relaxation.separators:
                separator.worst = min(separator.worst, _FEASIBLE)
            relaxation.separate(stars=False)
            self.method, self.converged = "cbc", relaxation.worst < _FEASIBLE

"""What every family of cuts provides, and the form in which cuts are passed around."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.random import Generator

from ...base.arrays import Floats, Ints
from ...document.certificate import CutKind
from ...problem.instance import Instance
from ...problem.span import Windows
from ...running.work import Work, round_work, sweep_work
from ..settings import RelaxationSettings
from ._support import Support

NOTHING = 1e-10  # a violation, or a y, that is only rounding


class Shape(NamedTuple):
    """All that a certificate says of a cut, but for its nodes and its multiplier."""

    kind: CutKind
    size: int  # the number of its nodes
    centres: int = 0


class Counts(NamedTuple):
    """The nodes of a problem, and its limits on the number and the size of communities."""

    nodes: int
    fewest: int
    most: int
    least: int = 1
    largest: int = 0

    @classmethod
    def of(cls, instance: Instance) -> "Counts":
        """Those of an instance."""
        sizes = (instance.sizes.least, instance.sizes.largest) if instance.sizes else ()
        return cls(instance.size, instance.fewest, instance.most, *sizes)


class Inequality(NamedTuple):
    """Σ y[plus] − Σ y[minus] ≤ limit. A pair is two positions in the cut's list of nodes.

    A pair with a larger coefficient is listed so many times in a row.
    """

    plus: Sequence[tuple[int, int]]
    minus: Sequence[tuple[int, int]]
    limit: int


@dataclass(frozen=True, eq=False)
class Cuts:
    """Cuts with their multipliers. Cut i has `shapes[shape[i]]`, and so many of `nodes` in turn."""

    shapes: tuple[Shape, ...]
    shape: Ints
    nodes: Ints
    multipliers: Floats

    @classmethod
    def alike(cls, shape: Shape, nodes: Ints, multipliers: Floats | None = None) -> "Cuts":
        """Cuts of one shape."""
        count = nodes.size // shape.size
        given = np.zeros(count) if multipliers is None else multipliers
        return cls((shape,), np.zeros(count, np.int32), nodes.ravel(), given)

    @property
    def nbytes(self) -> int:
        """The memory that they take."""
        return self.shape.nbytes + self.nodes.nbytes + self.multipliers.nbytes

    def active(self) -> "Cuts":
        """Those whose multipliers are above zero."""
        kept = self.multipliers > 0
        nodes = self.nodes[np.repeat(kept, self._sizes())]
        return Cuts(self.shapes, self.shape[kept], nodes, self.multipliers[kept])

    def loads(self, size: int) -> Floats:
        """For each of so many nodes, the sum of the multipliers of the cuts that name it."""
        weights = np.repeat(self.multipliers, self._sizes())
        return np.bincount(self.nodes, weights, size).astype(float)

    def by_shape(self) -> Iterator[tuple[Shape, Ints, Floats]]:
        """The nodes and the multipliers of the cuts of each shape that occurs."""
        of_node = np.repeat(self.shape.astype(np.int16), self._sizes())
        for number in np.flatnonzero(np.bincount(self.shape)).tolist():
            multipliers = self.multipliers[self.shape == number]
            yield self.shapes[number], self.nodes[of_node == number], multipliers

    def _sizes(self) -> Ints:
        return np.array([shape.size for shape in self.shapes], np.int32)[self.shape]


@dataclass(frozen=True, eq=False)
class Fractional:
    """A fractional solution, and what else a separator may look at."""

    instance: Instance
    support: Support
    scale: Floats  # a pair's step is inverse to the product of its ends' scales
    cuts: Sequence[Cuts]  # those in use
    entries: int  # the pairs that they name, counted with repeats
    pairs: int  # those that have a variable
    guess: Ints  # a good partition
    order: Ints  # the nodes, one community of `guess` after another
    windows: Windows  # a cut may only name nodes that share one
    pieces: int  # the number of tasks into which it is worth splitting a search
    converging: bool  # whether the aim is the triangle LP's optimum, and no stronger cuts run
    settings: RelaxationSettings

    @property
    def round_work(self) -> Work:
        """That of a round of the usual length, but for separation. Searches get a share of it."""
        entries, pairs = self.entries, self.pairs
        return round_work(entries, pairs) + self.settings.steps * sweep_work(entries, pairs)


class Found(NamedTuple):
    """What one task of a separator gives."""

    cuts: Cuts
    work: Work
    measures: Floats  # for the separator to learn from, such as violations


class Separator(ABC):
    """A family of cuts: its inequalities, and the search for those that a solution violates.

    An instance holds what one round has learned for the next. It must be cheap to copy.
    """

    kinds: ClassVar[tuple[CutKind, ...]]
    in_triangle_lp: ClassVar[bool] = False  # whether `modmax-lp` uses it too
    worst: float = 0.0  # if so, the largest violation that it last saw

    @staticmethod
    @abstractmethod
    def inequality(shape: Shape, counts: Counts) -> Inequality:
        """The inequality of a shape, as docs/certificate.md states it."""

    @abstractmethod
    def tasks(self, solution: Fractional, rng: Generator) -> Iterable[Callable[[], Found]]:
        """Searches that may run side by side."""

    @abstractmethod
    def learn(self, found: Sequence[Found]) -> None:
        """Take note of what the tasks found."""


class ExactSeparator(Separator):
    """A family that defines the triangle LP, so that in the end slight violations count too."""

    in_triangle_lp = True
    worst = 1.0

    def least(self, solution: Fractional) -> float:
        """While some cuts are far more violated, those below this can wait."""
        settings = solution.settings
        self._least = min(max(self.worst * settings.share_of_worst, NOTHING), settings.coarsest)
        return self._least

    def learn(self, found: Sequence[Found]) -> None:
        """The tasks' measures are violations."""
        worst = max((float(each.measures.max(initial=0)) for each in found), default=0.0)
        self.worst = worst or (self._least if found else 0.0)

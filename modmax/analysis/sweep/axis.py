"""The parameter that a sweep varies, and its range."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from msgspec.structs import replace

from ...base.errors import InputError
from ...base.figures import as_decimal
from ...document.document import Document
from ...problem.layers import coupling_count, links
from ...problem.network import Parameter
from ...problem.objectives import objective_of
from ...problem.posed import ill_posed
from ...problem.terms import denominator

_USUAL_RESOLUTIONS = Fraction(1, 2), Fraction(2)  # of a modularity, for which 1 is the default


@dataclass(frozen=True)
class Axis:
    """A partition's score, times `scale`, is a line along this."""

    over: Parameter
    low: Fraction
    high: Fraction
    own: Fraction  # the value in the document's problem, which may lie outside the range
    _scales: tuple[Fraction, Fraction]  # at 0 and at 1

    @classmethod
    def of(
        cls, document: Document, over: Parameter | None, low: float | None, high: float | None
    ) -> "Axis":
        """What is not given is taken from the document's sweep, or else has its default."""
        network, problem, earlier = document.network, document.problem, document.sweep
        over = over or (earlier.over if earlier else "resolution")
        if earlier and earlier.over == over:
            first, last = earlier.ends
        elif over == "coupling":
            first, last = Fraction(0), _firm_coupling(document)
        elif objective_of(problem).is_modularity or None not in (low, high):
            first, last = _USUAL_RESOLUTIONS
        else:
            raise InputError(
                "a sweep of CPM needs both --low and --high, since its resolution is a density "
                "and has no usual range"
            )
        first = first if low is None else as_decimal(low)
        last = last if high is None else as_decimal(high)
        if first >= last:
            raise InputError(f"--low {float(first):g} must be below --high {float(last):g}")
        if reason := ill_posed(network, problem.at(last, over)):
            raise InputError(reason.replace(f"--{over}", "--high"))
        at_0, at_1 = (
            denominator(network, problem, Fraction(end)) if over == "coupling" else Fraction(1)
            for end in (0, 1)
        )
        own = problem.exact_coupling if over == "coupling" else problem.exact_resolution
        return cls(over, first, last, own, (at_0, at_1))

    def scale(self, point: Fraction) -> Fraction:
        """The denominator of a modularity if the coupling is swept, for that changes it. Else 1."""
        at_0, at_1 = self._scales
        return at_0 + point * (at_1 - at_0)

    def posed(self, document: Document, point: Fraction) -> Document:
        """The document's problem at a point."""
        return replace(document, problem=document.problem.at(point, self.over))


def _firm_coupling(document: Document) -> Fraction:
    """The mean strength of the copies that have edges, rounded up to one digit.

    A coupling so strong outweighs all the edges of a typical copy, so few change their community.
    """
    network, problem = document.network, document.problem
    if not coupling_count(network, problem):
        raise InputError(
            "--over coupling needs two or more layers, with --layers ordered or categorical"
        )
    linked = np.unique([ends[: len(network.weight)] for ends in links(network, problem)])
    strength = as_decimal(float((np.abs(network.weight) / len(linked)).sum())) * 2
    digit = Fraction(10) ** math.floor(math.log10(strength))
    return math.ceil(round(strength / digit, 9)) * digit

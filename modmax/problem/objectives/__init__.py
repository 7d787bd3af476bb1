"""The objectives. Each is one file and one entry here; docs/objectives.md gives the formulas."""

from ..network import ObjectiveName, Problem
from .cpm import ConstantPotts
from .formula import Formula
from .modularity import Modularity
from .rubinov_sporns import RubinovSporns

OBJECTIVES: dict[ObjectiveName, Formula] = {
    "modularity": Modularity(),
    "cpm": ConstantPotts(),
    "rubinov-sporns": RubinovSporns(),
}


def objective_of(problem: Problem) -> Formula:
    """All that is known of a problem's objective."""
    return OBJECTIVES[problem.objective]

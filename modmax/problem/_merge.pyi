from ..base.arrays import Floats, Ints

def inner(left: Floats, right: Floats) -> float:
    """The sum of the products of two matrices' entries."""

def merge_rows(rows: Floats, groups: Ints) -> Floats:
    """The sum of each group's rows."""

def weight_inside(start: Ints, neighbour: Ints, weight: Floats, labels: Ints) -> float:
    """The weight of the edges whose ends share a label."""

def merge_links(
    start: Ints, neighbour: Ints, weight: Floats, groups: Ints
) -> tuple[Ints, Ints, Floats, float]:
    """The compressed rows of the links between groups, and the weight left inside groups."""

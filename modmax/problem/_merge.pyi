from ..base.arrays import Floats, Ints

def inner(left: Floats, right: Floats) -> float:
    """The sum of the products of two arrays' entries."""

def null_between(term: object, one: Ints, other: Ints) -> Floats:
    """The NullTerm of each pair."""

def place_shares(term: object, groups: Ints, by_factor: Ints) -> tuple[Ints, Ints]:
    """Where each group's shares start, and the one into which each share of a NullTerm merges."""

def merge_shares(term: object, groups: Ints, places: Ints, count: int) -> Floats:
    """Two rows with the groups' `left` and `right`. A full NullTerm needs no `places`."""

def weight_inside(start: Ints, neighbour: Ints, weight: Floats, labels: Ints) -> float:
    """The weight of the edges whose ends share a label."""

def merge_links(
    start: Ints, neighbour: Ints, weight: Floats, groups: Ints
) -> tuple[Ints, Ints, Floats, float]:
    """The compressed rows of the links between groups, and the weight left inside groups."""

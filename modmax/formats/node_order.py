"""Saying which order of the nodes a file without names has."""

from .names import listed
from .numbers import is_whole


def numbers_out_of_order(nodes: list[str]) -> bool:
    """Whether the nodes are named by numbers that do not rise, so that "in order" is ambiguous."""
    return all(map(is_whole, nodes)) and nodes != sorted(nodes, key=int)


def describe_order(nodes: list[str]) -> str:
    """Which order a file without names has."""
    if numbers_out_of_order(nodes):
        return (
            f"the order in which the network first names its nodes, not by number: {listed(nodes)}"
        )
    return f"the network's order: {listed(nodes)}"

"""Layers: the copies of the nodes, and the couplings between them.

Every function also takes a problem without layers, as one layer in which a node is its own copy.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from ..base.arrays import Flags, Floats, Ints, Positions
from ..base.labels import as_pairs, components
from .constraints import Freedom
from .network import Network, Problem, second_side


class Edges(NamedTuple):
    """The edges of one layer, on all the network's nodes."""

    size: int
    source: Ints
    target: Ints
    weight: Floats
    second: Flags | None  # whether each node is on the second side, if there are two


def each_layer(network: Network, problem: Problem) -> Iterator[tuple[Positions | slice, Edges]]:
    """The edges of each layer, with their positions in the network."""
    source, target, weight = network.columns()
    second = second_side(network) if problem.bipartite else None
    places: list[Positions | slice] = [slice(None)]
    if network.layers:
        ends = np.cumsum(np.bincount(network.layer, minlength=len(network.layers)))
        places = [*np.split(np.argsort(network.layer, kind="stable"), ends[:-1])]
    for at in places:
        yield at, Edges(len(network.nodes), source[at], target[at], weight[at], second)


def copy_count(network: Network, problem: Problem) -> int:
    """How many things a partition divides."""
    return len(network.nodes) * (len(network.layers) if problem.coupled else 1)


def copies_of(nodes: Ints, network: Network, problem: Problem) -> Ints:
    """The copies of some nodes, with a row for each layer."""
    firsts = np.arange(0, copy_count(network, problem), len(network.nodes), dtype=np.int32)
    return np.asarray(np.add.outer(firsts, nodes))


def coupling_count(network: Network, problem: Problem) -> int:
    """How many couplings there are, whatever their weight."""
    layers = len(network.layers) if problem.coupled else 1
    pairs = layers - 1 if problem.layers == "ordered" else layers * (layers - 1) // 2
    return pairs * len(network.nodes)


def couplings(network: Network, problem: Problem) -> tuple[Ints, Ints]:
    """The earlier and the later copy of each coupling, in order of their layers, then of node."""
    copies = copies_of(np.arange(len(network.nodes), dtype=np.int32), network, problem)
    if problem.layers == "ordered":
        return copies[:-1].ravel(), copies[1:].ravel()
    earlier, later = np.triu_indices(len(copies), 1)
    return copies[earlier].ravel(), copies[later].ravel()


def links(network: Network, problem: Problem) -> tuple[Ints, Ints]:
    """The two copies at the ends of each edge, and then of each coupling."""
    source, target = np.array(network.source, np.int32), np.array(network.target, np.int32)
    if not problem.coupled:
        return source, target
    first = np.array(network.layer, np.int32) * np.int32(len(network.nodes))
    earlier, later = couplings(network, problem)
    return np.append(source + first, earlier), np.append(target + first, later)


def copy_names(network: Network, problem: Problem) -> list[str]:
    """What messages call each copy."""
    if not problem.coupled:
        return network.nodes
    return [f"{node} in layer {layer}" for layer in network.layers for node in network.nodes]


def on_copies(network: Network, problem: Problem) -> Problem:
    """The problem with its pairs held together or apart in each layer, for its constraints only."""
    if not (problem.coupled and (problem.together or problem.apart)):
        return problem
    together, apart = (
        [(u, v) for u, v in as_pairs(copies_of(as_pairs(pairs), network, problem)).tolist()]
        for pairs in (problem.together, problem.apart)
    )
    return replace(problem, together=together, apart=apart)


def unfolded(network: Network, problem: Problem) -> tuple[Network, Problem]:
    """The `links` as a network of copies, and the constraints on those. It scores differently."""
    if not problem.coupled:
        return network, problem
    source, target = links(network, problem)
    weight = network.weight + [problem.coupling] * coupling_count(network, problem)
    return (
        Network(copy_names(network, problem), source.tolist(), target.tolist(), weight),
        replace(on_copies(network, problem), layers=None),
    )


def connected_pieces(network: Network, problem: Problem, labels: Ints) -> Ints:
    """Split communities of copies into the pieces that edges and couplings connect.

    That loses nothing, and pairs across layers cost nothing, so nothing else keeps distant pieces
    from sharing a number. Copies with negative edges in one layer may attract, and stay together.
    """
    if not (problem.coupled and Freedom.of(problem).splits):
        return labels
    (one, other), edges = links(network, problem), len(network.weight)
    negative = np.flatnonzero(np.array(network.weight) < 0)
    signed = np.append(one[negative], other[negative])
    signed = signed[np.lexsort((signed, labels[signed]))]
    chained = np.diff(signed // len(network.nodes)) == 0
    held, kept = as_pairs(on_copies(network, problem).together), None if problem.coupling else edges
    one = np.concatenate([one[:kept], signed[:-1][chained], held[:, 0]])
    other = np.concatenate([other[:kept], signed[1:][chained], held[:, 1]])
    inside = labels[one] == labels[other]
    return components(len(labels), one[inside], other[inside])

"""Where things go: each community in a disc of its own, near those that it has edges to."""

from dataclasses import dataclass

import igraph
import numpy as np
from numpy.random import Generator
from scipy.spatial.distance import pdist

from ..base.arrays import Floats, Ints
from ..base.labels import members
from ..problem.network import Network
from ..problem.objective import compress

_SPREAD = 0.72  # a community's root-mean-square radius over √size, which leaves room to see edges
_MARGIN = 0.65  # around a disc, so that neighbouring communities do not touch
_CLEARANCE = 0.55  # between a node's centre and an edge that passes it: a little over its radius
_MOST_CLEARED = 300  # edges; among more there is no clear place left to move a node to
_STARTS = 8  # random starts of a layout, of which the one with the shortest edges is kept
_MOST_RESTARTED = 100  # discs; with more, each start takes seconds
_ROUNDS = 150  # of pulling together and pushing apart; pictures stop changing before this


@dataclass(frozen=True)
class Links:
    """Each linked pair once, with the weight of the positive edges between its ends."""

    one: Ints
    other: Ints
    weight: Floats

    @classmethod
    def between(cls, network: Network, labels: Ints) -> "Links":
        """The links between the labels that the nodes bear."""
        source, target, weight = network.columns()
        weight = np.maximum(weight, 0) / abs(weight).max(initial=0)
        return cls(source, target, weight).contracted(labels)

    def contracted(self, labels: Ints) -> "Links":
        """The links between the labels that the ends bear. The heaviest has weight 1."""
        size = int(labels.max()) + 1
        start, other, weight = compress(size, labels[self.one], labels[self.other], self.weight)
        one = np.repeat(np.arange(size, dtype=np.int32), np.diff(start))
        kept = (one < other) & (weight > 0)
        return Links(one[kept], other[kept], weight[kept] / weight[kept].max(initial=0))

    def among(self, chosen: Ints) -> "Links":
        """The links among some ends, given in order and numbered by that order."""
        kept = np.isin(self.one, chosen) & np.isin(self.other, chosen)
        one, other = (np.searchsorted(chosen, end[kept]) for end in (self.one, self.other))
        return Links(one.astype(np.int32), other.astype(np.int32), self.weight[kept])

    def stretch(self, places: Floats) -> float:
        """Σ weight·length², which is low in a good layout."""
        return float((self.weight[:, None] * (places[self.one] - places[self.other]) ** 2).sum())


def place_nodes(links: Links, membership: Ints, rng: Generator) -> Floats:
    """A place for each node, about 1 or more from any other."""
    communities = members(membership)
    offsets = np.zeros((len(membership), 2))
    for nodes in communities:
        places = _springs(links.among(nodes), len(nodes), rng)
        places *= _SPREAD * np.sqrt(len(nodes) - 1)
        offsets[nodes] = _pushed_apart(places, np.full(len(nodes), 0.5), _ROUNDS)
        offsets[nodes] -= (offsets[nodes].min(axis=0) + offsets[nodes].max(axis=0)) / 2
    radii = np.array([np.hypot(*offsets[nodes].T).max() + 0.5 for nodes in communities])
    centres = place_discs(links.contracted(membership), radii + _MARGIN, rng)[membership]

    # Turn each community so that its nodes face those outside that they link to.
    across = membership[links.one] != membership[links.other]
    pull = np.zeros_like(offsets)
    for near, far in (links.one, links.other), (links.other, links.one):
        np.add.at(pull, near[across], (centres[far] - centres[near])[across])
    for nodes in communities:
        left, _, right = np.linalg.svd(offsets[nodes].T @ pull[nodes])
        offsets[nodes] = offsets[nodes] @ left @ right
    return _off_the_edges(centres + offsets, links)


def place_discs(links: Links, radii: Floats, rng: Generator) -> Floats:
    """The centres of discs that do not overlap, in a cluster that is wider than it is high."""
    count = len(radii)
    attraction = np.zeros((count, count))
    attraction[links.one, links.other] = attraction[links.other, links.one] = links.weight
    attraction /= np.maximum(attraction.sum(axis=1, keepdims=True), 1e-9)

    def settled(centres: Floats) -> Floats:
        for rate in np.linspace(0.15, 0, _ROUNDS):
            # The centre attracts too, which gathers the discs that have no links.
            toward = attraction @ centres - (attraction.sum(axis=1, keepdims=True) + 0.5) * centres
            centres = _pushed_apart(centres + rate * toward, radii, 2)
        return centres

    extent = np.linalg.norm(radii)
    starts = (
        _springs(links, count, rng) * extent
        for _ in range(_STARTS if count <= _MOST_RESTARTED else 1)
    )
    centres = min(map(settled, starts), key=links.stretch)
    one, other = np.triu_indices(count, 1)
    for _ in range(_ROUNDS):  # a small disc may be caught between large ones until they all spread
        if (pdist(centres) > 0.99 * (radii[one] + radii[other])).all():
            break
        centres = _pushed_apart(centres * 1.01, radii, 10)
    centres -= centres.mean(axis=0)
    _, principal_axes = np.linalg.eigh(centres.T @ centres)
    level: Floats = centres @ principal_axes[:, ::-1]
    return level


def _springs(links: Links, count: int, rng: Generator) -> Floats:
    """Kamada and Kawai's layout, centred, with a root-mean-square radius of 1."""
    if count == 1:
        return np.zeros((1, 2))
    graph = igraph.Graph(count, np.column_stack([links.one, links.other]).tolist())
    start = rng.normal(size=(count, 2))
    places: Floats = np.array(graph.layout_kamada_kawai(seed=start.tolist()).coords)
    places += start * 1e-3  # twins may land on one spot, from which nothing could part them
    places -= places.mean(axis=0)
    places /= np.sqrt((places**2).sum() / count)
    return places


def _off_the_edges(places: Floats, links: Links) -> Floats:
    """Nudge nodes off the edges that pass behind them, which would seem to end there."""
    if len(links.one) > _MOST_CLEARED:
        return places
    start = places
    for _ in range(_ROUNDS):
        points = places[:, 0] + 1j * places[:, 1]
        edge = points[links.other] - points[links.one]
        # Each node as seen from each edge, which runs from 0 to 1 along the real axis.
        seen = (points[:, None] - points[links.one]) / edge
        beside = (seen.real > 0.01) & (seen.real < 0.99)
        overlap = np.maximum(_CLEARANCE - abs(seen.imag * edge), 0) * beside
        push = overlap * np.sign(seen.imag) * 1j * edge / abs(edge)
        moves = push.sum(axis=1)
        np.subtract.at(moves, links.one, (push * (1 - seen.real)).sum(axis=0))
        np.subtract.at(moves, links.other, (push * seen.real).sum(axis=0))
        places = places + 0.2 * np.column_stack([moves.real, moves.imag]) + 0.02 * (start - places)
        places = _pushed_apart(places, np.full(len(places), 0.55), 1)
    return places


def _pushed_apart(centres: Floats, radii: Floats, rounds: int) -> Floats:
    """Move overlapping discs away from each other, the smaller further."""
    points = centres[:, 0] + 1j * centres[:, 1]
    reach = radii[:, None] + radii
    share = radii**2 / (radii[:, None] ** 2 + radii**2)
    for _ in range(rounds):
        apart = points[:, None] - points
        distance = np.maximum(abs(apart), 1e-9)
        points += (apart / distance * share * np.maximum(reach - distance, 0)).sum(axis=1)
    return np.column_stack([points.real, points.imag])

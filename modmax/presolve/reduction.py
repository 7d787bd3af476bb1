"""Making a problem smaller without changing its optimum."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..model.arrays import Ints, totals
from ..model.constraints import colour_groups
from ..model.document import Document
from ..model.instance import Instance
from ..model.labels import as_pairs, components, members
from ..model.objective import Objective


@dataclass(frozen=True, eq=False)
class Reduction:
    """An instance whose nodes are groups of the network's nodes."""

    instance: Instance
    group: Ints  # the group of each node
    joins: Ints  # (leaf, neighbour) for each leaf that was joined
    repelled: Ints  # the groups that touch a negative edge

    @classmethod
    def of(cls, document: Document, *, join_leaves: bool) -> "Reduction":
        """Merge the pairs held together and, if asked and safe, each leaf with its neighbour."""
        network, problem = document.network, document.problem
        objective = Objective.of(network, problem)
        source, target, weight = network.columns()
        safe = not (problem.oriented or problem.constrained or problem.resolution > 1)
        joins = as_pairs([])
        if join_leaves and safe and weight.min() > 0:
            joins = _leaves(objective.size, source, target)
        group = components(objective.size, *np.concatenate([joins, as_pairs(problem.together)]).T)
        objective = objective.contract(group)
        instance = Instance.free(objective)
        if problem.constrained:
            apart = np.unique(np.sort(group[as_pairs(problem.apart)], axis=1), axis=0)
            fewest, most = problem.count_range(objective.size)
            colour = colour_groups(network.nodes, problem)
            instance = Instance(objective, apart, fewest, most, problem.counted, colour)
        repelled = np.concatenate([source[weight < 0], target[weight < 0]])
        return cls(
            instance, group, joins, np.flatnonzero(np.bincount(group[repelled])).astype(np.int32)
        )

    @cached_property
    def first(self) -> Ints:
        """The lowest node of each group, which names it."""
        return np.unique(self.group, return_index=True)[1].astype(np.int32)

    def shrink(self, membership: list[int]) -> Ints:
        """A partition of the groups that scores no less than this partition of the nodes."""
        labels = np.array(membership, np.int32)
        labels[self.joins[:, 0]] = labels[self.joins[:, 1]]
        return labels[self.first]

    @cached_property
    def parts(self) -> list[Ints]:
        """Sets of two or more groups to solve apart, since no pair across them can gain.

        Components so light that cutting any edge loses make up one part, however many they are.
        """
        objective = self.instance.objective
        if self.instance.counted:
            return [np.arange(objective.size, dtype=np.int32)]
        one, other, weight = objective.edges
        component = components(
            objective.size,
            np.concatenate([one, self.repelled[:-1]]),
            np.concatenate([other, self.repelled[1:]]),
        )
        merged = objective.contract(component)
        lightest = np.full(merged.size, np.inf)
        np.minimum.at(lightest, component[one], weight)
        light = np.abs(merged.left * merged.right).sum(axis=1) / 4 < lightest
        light[component[self.repelled]] = light[component[self.instance.apart]] = False
        lone = totals(component, np.ones(objective.size)) == 1
        label = np.where(lone, 0, np.where(light, 1, 2 + np.cumsum(~light))).astype(np.int32)
        return [part for part in members(label[component])[1:] if len(part)]


def _leaves(size: int, source: Ints, target: Ints) -> Ints:
    """Each node with one edge and no loop, beside its neighbour. A lone edge is listed once."""
    leaf = np.bincount(np.concatenate([source, target]), minlength=size) == 1
    forward, backward = leaf[source], leaf[target] & ~leaf[source]
    return np.concatenate([np.c_[source, target][forward], np.c_[target, source][backward]])

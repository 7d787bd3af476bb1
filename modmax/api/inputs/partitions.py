"""The caller's own partition, as a path, an attribute or an object."""

import os
from collections.abc import Hashable

from ...formats.options import Groups
from ...formats.origin import Origin
from ...formats.partitions.absent import filled
from ...formats.partitions.partition import read_partition, read_truth
from .copies import CopyMatcher
from .matcher import Matcher
from .network import CallersNetwork


def read_groups(
    option: str, groups: Groups, posed: CallersNetwork, encoding: str | None = None
) -> list[Hashable]:
    """The caller's label for each node's or copy's group. `option` is the argument that held it."""
    document, network = posed.document, posed.document.network
    if isinstance(groups, str | os.PathLike):
        if option == "truth":  # for which a table's likeliest column is another
            return list(read_truth(os.fspath(groups), document, encoding=encoding))
        return list(read_partition(os.fspath(groups), document, encoding=encoding).tolist())
    matcher = Matcher(origin := Origin(option), posed.nodes, network.nodes)
    if document.problem.coupled:
        layers = Matcher(origin, posed.layers or list(network.layers), network.layers)
        return filled(CopyMatcher(origin, matcher, layers).labels(groups), document, origin)
    return matcher.labels(groups)

"""What each community holds, and what it adds to the score."""

import numpy as np

from ...base.arrays import Floats, Ints, totals
from ...base.labels import members
from ...base.table import Table
from ...document.document import Document
from ...problem.terms import community_scores
from .significance_and_bootstrap import stability_columns
from .weights import each_sign, expected

_LEADING = 3  # nodes named for each community


def community_table(document: Document) -> Table:
    """Size, weight inside and out, share of the score and leading nodes of each community."""
    network, problem = document.network, document.problem
    membership = np.array(document.partitions[0].membership, np.int32)
    each = np.arange(membership.max() + 1, dtype=np.int32)
    table: Table = {"community": each.tolist(), "size": np.bincount(membership).tolist()}
    signs = each_sign(network, problem)
    for edges in signs:
        one, other = membership[edges.source], membership[edges.target]
        inside, across = edges.weight * (one == other), edges.weight * (one != other)
        outside = totals(one, across, len(each)) + totals(other, across, len(each))
        table |= {
            f"{edges.prefix}weight_inside": edges.stated(totals(one, inside, len(each))),
            f"{edges.prefix}weight_outside": edges.stated(outside),
            f"{edges.prefix}expected_inside": expected(document, edges, each, each),
        }
    scores = community_scores(network, problem, membership).tolist()
    whole, groups = document.partitions[0].score, members(membership)
    size, degree = len(network.nodes), signs[0].degrees()
    table |= {
        "score": scores,
        "share": [score / whole if whole > 0 else None for score in scores],
        "objective": [problem.objective] * len(each),
        "leading_nodes": [_leading(network.nodes, group, degree) for group in groups],
    }
    if problem.coupled:
        table["nodes"] = [len(np.unique(group % size)) for group in groups]
        table["layers"] = [len(np.unique(group // size)) for group in groups]
    return table | stability_columns(document)


def _leading(names: list[str], group: Ints, degree: Floats) -> str:
    """The nodes of highest degree, summed over the layers in which they are in the community."""
    nodes, which = np.unique(group % len(names), return_inverse=True)
    order = np.argsort(-totals(which, degree[group]), kind="stable")
    return ", ".join(names[node] for node in nodes[order[:_LEADING]])

"""What each community holds, and what it adds to the score."""

import numpy as np

from ...base.arrays import totals
from ...base.labels import members
from ...base.table import Table
from ...document.document import Document
from ...problem.terms import community_scores
from .significance_and_bootstrap import stability_columns
from .weights import Layer, expected, layers

_LEADING = 3  # nodes named for each community


def community_table(document: Document) -> Table:
    """Size, weight inside and out, share of the score and leading nodes of each community."""
    network, problem = document.network, document.problem
    membership = np.array(document.partitions[0].membership, np.int32)
    each = np.arange(membership.max() + 1, dtype=np.int32)
    table: Table = {"community": each.tolist(), "size": np.bincount(membership).tolist()}
    for layer in layers(network, problem):
        one, other = membership[layer.source], membership[layer.target]
        inside, across = layer.weight * (one == other), layer.weight * (one != other)
        outside = totals(one, across, len(each)) + totals(other, across, len(each))
        table |= {
            f"{layer.prefix}weight_inside": layer.stated(totals(one, inside, len(each))),
            f"{layer.prefix}weight_outside": layer.stated(outside),
            f"{layer.prefix}expected_inside": expected(
                network, problem, layer, membership, each, each
            ),
        }
    scores, whole = (
        community_scores(network, problem, membership).tolist(),
        document.partitions[0].score,
    )
    degree = Layer.of(network).degrees()
    leading = (nodes[np.argsort(-degree[nodes], kind="stable")] for nodes in members(membership))
    return table | {
        "score": scores,
        "share": [score / whole if whole > 0 else None for score in scores],
        "objective": [problem.objective] * len(each),
        "leading_nodes": [
            ", ".join(network.nodes[u] for u in nodes[:_LEADING]) for nodes in leading
        ],
        **stability_columns(document),
    }

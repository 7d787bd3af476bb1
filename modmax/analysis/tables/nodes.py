"""The role of each node in its community, after Guimerà and Amaral (Nature 433, 2005)."""

import numpy as np

from ...base.arrays import Floats, Ints, totals
from ...base.labels import by_size
from ...base.table import Table, with_attributes
from ...document.document import Document
from ...problem.network import second_side
from ...report.claims import Claims
from ...report.layers import flexibility
from .cores import proved_cells
from .plain import for_each_copy, membership_table
from .significance_and_bootstrap import confidence_columns
from .weights import OneSign, each_sign

_ROUNDING = 1e-12  # a deviation below this share of the mean comes from adding up floats


def node_table(document: Document) -> Table:
    """Community, degree, participation coefficient, z-score, core and attributes of each node.

    Where layers are coupled each copy has a row, with its role within its layer.
    """
    network, problem = document.network, document.problem
    membership, table = np.array(document.partitions[0].membership), membership_table(document)
    layer, node = np.divmod(np.arange(len(membership)), len(network.nodes))
    side = second_side(network)[node] & problem.bipartite  # their degrees are not comparable
    peers = by_size(2 * (layer * len(membership) + membership) + side)
    for edges in each_sign(network, problem):
        z_scores = _z_scores(_inner_degrees(edges, membership), peers)
        table[f"{edges.prefix}degree"] = edges.stated(edges.degrees())
        table[f"{edges.prefix}participation"] = _participation(edges, membership).tolist()
        table[f"{edges.prefix}z_score"] = z_scores.tolist()
        if problem.directed:
            out, into = map(edges.stated, edges.out_and_in())
            table |= {f"{edges.prefix}out_degree": out, f"{edges.prefix}in_degree": into}
    if problem.bipartite:
        table["side"] = side.astype(int).tolist()
    claims = Claims.of(document)
    if cores := claims.cores:
        table["core"] = cores.membership.tolist()
        table["core_proved"] = proved_cells(cores)
    else:
        table["core"] = [None] * len(membership)
    if (flexible := flexibility(document)) is not None:
        table["flexibility"] = flexible[node].tolist()
    attributes = {key: for_each_copy(document, own) for key, own in network.attributes.items()}
    return with_attributes(table | confidence_columns(claims), attributes)


def _participation(edges: OneSign, membership: Ints) -> Floats:
    """1 − Σ (share of the degree that goes to a community)², or 0 for a node without edges."""
    count, degree = int(membership.max()) + 1, edges.degrees()
    near, far = np.append(edges.source, edges.target), np.append(edges.target, edges.source)
    pairs, which = np.unique(near.astype(np.int64) * count + membership[far], return_inverse=True)
    weight, node = totals(which, np.tile(edges.weight, 2)), pairs // count
    whole = totals(node, weight, edges.size)[node]  # as `degree`, but a lone share is exactly 1
    share = np.divide(weight, whole, out=np.zeros(len(pairs)), where=whole > 0)
    return np.where(degree > 0, 1 - totals(node, share**2, edges.size), 0)


def _inner_degrees(edges: OneSign, membership: Ints) -> Floats:
    inner = edges.weight * (membership[edges.source] == membership[edges.target])
    return totals(edges.source, inner, edges.size) + totals(edges.target, inner, edges.size)


def _z_scores(values: Floats, peers: Ints) -> Floats:
    """Standard deviations above the mean of a node's peers, or 0 if they are all alike.

    The variance is divided by the number of peers, and not by one less.
    """
    count = np.bincount(peers)[peers]
    mean = totals(peers, values)[peers] / count
    deviation = np.sqrt(totals(peers, (values - mean) ** 2)[peers] / count)
    varied = deviation > _ROUNDING * mean
    return np.asarray(np.divide(values - mean, deviation, out=np.zeros(len(values)), where=varied))

"""The role of each node in its community, after Guimerà and Amaral (Nature 433, 2005)."""

import numpy as np

from ...base.arrays import Floats, Ints, totals
from ...base.table import Table, with_attributes
from ...document.document import Document
from ...problem.network import second_side
from ...report.claims import Claims
from .cores import proved_cells
from .significance_and_bootstrap import confidence_columns
from .weights import Layer, layers

_ROUNDING = 1e-12  # a deviation below this share of the mean comes from adding up floats


def node_table(document: Document) -> Table:
    """Community, degree, participation coefficient, z-score, core and attributes of each node."""
    network, problem = document.network, document.problem
    membership = peers = np.array(document.partitions[0].membership, np.int32)
    table: Table = {"name": network.nodes, "community": membership.tolist()}
    if problem.bipartite:  # degrees on the two sides are not comparable
        peers = 2 * membership + second_side(network)
    for layer in layers(network, problem):
        table[f"{layer.prefix}degree"] = layer.stated(layer.degrees())
        table[f"{layer.prefix}participation"] = _participation(layer, membership).tolist()
        table[f"{layer.prefix}z_score"] = _z_scores(
            _inner_degrees(layer, membership), peers
        ).tolist()
        if problem.directed:
            out, into = map(layer.stated, layer.out_and_in())
            table |= {f"{layer.prefix}out_degree": out, f"{layer.prefix}in_degree": into}
    if problem.bipartite:
        table["side"] = second_side(network).astype(int).tolist()
    claims = Claims.of(document)
    if cores := claims.cores:
        table["core"] = cores.membership.tolist()
        table["core_proved"] = proved_cells(cores)
    else:
        table["core"] = [None] * len(membership)
    return with_attributes(table | confidence_columns(claims), network.attributes)


def _participation(layer: Layer, membership: Ints) -> Floats:
    """1 − Σ (share of the degree that goes to a community)², or 0 for a node without edges."""
    count, degree = int(membership.max()) + 1, layer.degrees()
    near, far = np.append(layer.source, layer.target), np.append(layer.target, layer.source)
    pairs, which = np.unique(near.astype(np.int64) * count + membership[far], return_inverse=True)
    weight, node = totals(which, np.tile(layer.weight, 2)), pairs // count
    whole = totals(node, weight, layer.size)[node]  # as `degree`, but a lone share is exactly 1
    share = np.divide(weight, whole, out=np.zeros(len(pairs)), where=whole > 0)
    return np.where(degree > 0, 1 - totals(node, share**2, layer.size), 0)


def _inner_degrees(layer: Layer, membership: Ints) -> Floats:
    inner = layer.weight * (membership[layer.source] == membership[layer.target])
    return totals(layer.source, inner, layer.size) + totals(layer.target, inner, layer.size)


def _z_scores(values: Floats, peers: Ints) -> Floats:
    """Standard deviations above the mean of a node's peers, or 0 if they are all alike."""
    count = np.bincount(peers)[peers]
    mean = totals(peers, values)[peers] / count
    deviation = np.sqrt(totals(peers, (values - mean) ** 2)[peers] / count)
    varied = deviation > _ROUNDING * mean
    return np.asarray(np.divide(values - mean, deviation, out=np.zeros(len(values)), where=varied))

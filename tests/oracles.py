"""Small seeded problems, and their answers by methods that share nothing with the solvers."""

import csv
import itertools
from functools import cache

import numpy as np
from msgspec.structs import replace

from modmax.document.document import new_document
from modmax.problem.network import Network, Problem

OBJECTIVES = ("modularity", "cpm", "rubinov-sporns")
CONSTRAINTS = ("together", "apart", "communities", "max_communities")


def document_of(edges, nodes=0, **problem):
    """The document of some (source, target) or (source, target, weight), on numbered nodes."""
    source, target, weight = zip(*((*edge, 1)[:3] for edge in edges), strict=True)
    names = [f"n{node}" for node in range(max(nodes, max(source + target) + 1))]
    network = Network(names, [*map(int, source)], [*map(int, target)], [*map(float, weight)])
    return new_document(network, Problem(**problem))


def random_document(
    seed,
    *,
    nodes=8,
    density=None,
    weights=False,
    loops=False,
    directed=False,
    bipartite=False,
    signed=False,
    resolution=1.0,
    constraints=(),
    objective="modularity",
):
    """A random problem, at times with leaves, isolated nodes and several components.

    `weights` is False, True for small integers, or "real". `constraints` names some of CONSTRAINTS,
    which are drawn so that they can all hold.
    """
    rng = np.random.default_rng(seed)
    if bipartite:
        first = rng.integers(1, nodes)
        pairs = list(itertools.product(range(first), range(first, nodes)))
    else:
        pairs = list(
            (itertools.permutations if directed else itertools.combinations)(range(nodes), 2)
        )
    density = density or rng.uniform(0.15, 0.7)
    edges = [pair for pair in pairs if rng.random() < density] or pairs[:1]
    if loops and not bipartite:
        edges += [(u, u) for u in range(nodes) if rng.random() < 0.3]
    weight = np.ones(len(edges))
    if weights:
        weight = (
            rng.lognormal(0, 1, len(edges)) if weights == "real" else rng.integers(1, 5, len(edges))
        )
    if signed:
        weight = weight * rng.choice([1, 1, -1], len(edges))
    return document_of(
        sorted((*edge, w) for edge, w in zip(edges, weight, strict=True)),
        nodes,
        objective=objective,
        resolution=float(resolution),
        directed=directed and not bipartite,
        bipartite=bipartite,
        signed=signed,
        **_feasible_constraints(rng, nodes, constraints),
    )


def _feasible_constraints(rng, nodes, kinds):
    """Constraints that one hidden partition obeys."""
    hidden = rng.integers(rng.integers(1, 6), size=nodes)
    pairs = rng.permutation(list(itertools.combinations(range(nodes), 2))).tolist()
    count = len(set(hidden))
    drawn = {
        "together": sorted(
            [(u, v) for u, v in pairs if hidden[u] == hidden[v]][: rng.integers(1, 3)]
        ),
        "apart": sorted([(u, v) for u, v in pairs if hidden[u] != hidden[v]][: rng.integers(1, 6)]),
        "communities": count,
        "max_communities": count,
    }
    return {kind: drawn[kind] for kind in kinds}


def variant_document(seed, **fixed):
    """A problem of 4 to 8 nodes in a random combination of variants, but for those `fixed`."""
    rng = np.random.default_rng([seed, 1])
    drawn = {
        "nodes": int(rng.integers(4, 9)),
        "weights": [False, True, "real"][rng.integers(3)],
        "loops": bool(rng.random() < 0.3),
        "directed": bool(rng.random() < 0.3),
        "bipartite": bool(rng.random() < 0.15),
        "signed": bool(rng.random() < 0.3),
        "resolution": rng.choice([1, 1, 1, 1, 0, 0.5, 0.8, 1.5, 3]),
        "constraints": [kind for kind in CONSTRAINTS if rng.random() < 0.25],
    }
    if fixed.get("objective") == "cpm":
        drawn["resolution"] = rng.choice([0, 0.1, 0.25, 0.5, 0.5, 0.75, 1, 2])
    if fixed.get("objective") == "rubinov-sporns":
        drawn |= {"signed": True, "directed": False, "bipartite": False}
    return random_document(seed, **drawn | fixed)


def layered_document(seed, *, layers=None, count=None, coupling=None, **fixed):
    """A multilayer problem with at most nine copies, in a random combination of variants.

    `layers` is how they are coupled, and `count` how many there are. One may be empty.
    """
    rng = np.random.default_rng([seed, 2])
    layers = layers or ("ordered", "categorical", "shared")[rng.integers(3)]
    count = count or int(rng.choice([1, 2, 2, 3, 3]))
    nodes = fixed.pop("nodes", 6 if layers == "shared" else min(9 // count, 6))
    plain = variant_document(seed, nodes=nodes, density=0.9, **fixed)
    template, problem = plain.network, plain.problem
    edges = [
        (layer, u, v, weight * int(rng.integers(1, 3)))
        for layer in range(count)
        for u, v, weight in zip(template.source, template.target, template.weight, strict=True)
        if rng.random() < 0.65
    ] or [(0, template.source[0], template.target[0], 1.0)]
    edges[0] = (*edges[0][:3], abs(edges[0][3]))
    layer, source, target, weight = map(list, zip(*edges, strict=True))
    names = [f"t{number}" for number in range(count)]
    network = Network(template.nodes, source, target, weight, layers=names, layer=layer)
    if coupling is None:
        coupling = 1.0 if layers == "shared" else float(rng.choice([0, 0.1, 0.5, 1, 1, 3]))
    return new_document(network, replace(problem, layers=layers, coupling=coupling))


def copies(document):
    """How many things a partition divides."""
    network = document.network
    return len(network.nodes) * (len(network.layers) if document.problem.coupled else 1)


def modularity_matrix(document):
    """The matrix whose entries, over the ordered pairs in one community, add up to the score."""
    network, problem = document.network, document.problem
    if not problem.layers:
        return _matrix_of_layer(network, problem, slice(None))
    size, count = len(network.nodes), len(network.layers)
    matrix, total = np.zeros((copies(document),) * 2), 0
    for layer in range(count):
        own = np.equal(network.layer, layer)
        weight = np.array(network.weight)[own]
        mass = abs(weight[weight > 0] if problem.objective == "rubinov-sporns" else weight).sum()
        block = slice(layer * size, (layer + 1) * size) if problem.coupled else slice(None)
        mass = 1 if problem.objective == "cpm" else mass
        matrix[block, block] += mass * _matrix_of_layer(network, problem, own)
        total += mass
    if problem.coupled:
        apart = abs(np.subtract.outer(range(count), range(count)))
        coupled = np.kron(apart == 1 if problem.layers == "ordered" else apart > 0, np.eye(size))
        arcs = coupled * problem.coupling / (1 if problem.directed else 2)
        matrix, total = matrix + arcs, total + arcs.sum()
    return matrix / (1 if problem.objective == "cpm" else total)


def _matrix_of_layer(network, problem, own):
    source, target, weight = (column[own] for column in network.columns())
    adjacency = np.zeros((len(network.nodes),) * 2)
    adjacency[source, target] = weight
    if not (problem.directed or problem.bipartite):
        adjacency += adjacency.T
    if problem.objective == "cpm":
        possible = 1 - np.eye(len(adjacency))
        if problem.bipartite:
            second = np.isin(range(len(adjacency)), network.target + network.isolated_targets)
            possible = np.outer(~second, second)
        return (adjacency - problem.resolution * possible) / (1 if problem.oriented else 2)
    matrix = np.zeros_like(adjacency)
    for layer in np.maximum(adjacency, 0), np.minimum(adjacency, 0):
        if layer.any():
            null = problem.resolution * np.outer(layer.sum(1), layer.sum(0) / layer.sum())
            own_share = problem.objective == "rubinov-sporns" and layer.sum() > 0
            matrix += (layer - null) / np.abs(layer if own_share else adjacency).sum()
    return matrix


def modularity(document, labels):
    """The modularity of one partition, or of each row of many."""
    labels = np.asarray(labels)
    together = labels[..., :, None] == labels[..., None, :]
    return np.einsum("...uv,uv->...", together, modularity_matrix(document))


def allowed(document, labels):
    """Whether one partition, or each row of many, obeys the constraints."""
    labels, problem = np.asarray(labels), document.problem
    count = 1 + np.count_nonzero(np.diff(np.sort(labels)), axis=-1)
    obeys = (count == (problem.communities or count)) & (
        count <= (problem.max_communities or count)
    )
    for first in range(0, labels.shape[-1], len(document.network.nodes)):
        for u, v in problem.together:
            obeys &= labels[..., first + u] == labels[..., first + v]
        for u, v in problem.apart:
            obeys &= labels[..., first + u] != labels[..., first + v]
    if problem.sized:
        sizes = (labels[..., :, None] == labels[..., None, :]).sum(axis=-1)
        obeys &= (sizes >= (problem.min_size or 1)).all(axis=-1)
        obeys &= (sizes <= (problem.max_size or np.inf)).all(axis=-1)
    return obeys


@cache
def partitions(size):
    """Every partition of so many nodes, one in each row: 21,147 of nine."""
    found = [[0]]
    for _ in range(size - 1):
        found = [[*labels, new] for labels in found for new in range(max(labels) + 2)]
    return np.array(found, np.int32)


def optimum(document, most=np.inf):
    """The best modularity of an allowed partition in at most `most` communities, or −∞."""
    every = partitions(copies(document))
    candidates = every[allowed(document, every) & (every.max(axis=1) < most)]
    return float(modularity(document, candidates).max(initial=-np.inf))


def triangle_lp(document):
    """The value of the LP with all its rows. It fixes pairs, but ignores any count."""
    import pulp

    matrix, program = modularity_matrix(document), pulp.LpProblem(sense=pulp.LpMaximize)
    pairs = list(itertools.combinations(range(len(matrix)), 2))
    y = {(u, v): program.add_variable(f"y_{u}_{v}", 0, 1) for u, v in pairs}
    costs = {(u, v): matrix[u, v] + matrix[v, u] for u, v in pairs}
    program += pulp.lpSum(1e4 * costs[pair] * y[pair] for pair in pairs)  # above CBC's tolerances
    for u, v, w in itertools.combinations(range(len(matrix)), 3):
        sides = y[u, v], y[u, w], y[v, w]
        for side in sides:
            program += pulp.lpSum(sides) - 2 * side <= 1
    for value, fixed in enumerate((document.problem.apart, document.problem.together)):
        for pair in fixed:
            program += y[min(pair), max(pair)] == value
    cbc = pulp.COIN_CMD(path=pulp.PULP_CBC_CMD.pulp_cbc_path, msg=False)
    assert program.solve(cbc) == pulp.LpStatusOptimal
    return float(matrix.trace() + sum(costs[pair] * (y[pair].value() or 0) for pair in pairs))


def assert_sound(document):
    """Every partition obeys the constraints and has the score that it states, best first."""
    memberships = [partition.membership for partition in document.partitions]
    stated = [partition.score for partition in document.partitions]
    assert allowed(document, memberships).all()
    assert np.allclose(modularity(document, memberships), stated, rtol=0, atol=1e-12)
    assert stated == sorted(stated, reverse=True)
    assert len(set(map(tuple, memberships))) == len(memberships)


def reference(networks, name):
    """The row of reference.tsv for a real network that is read with no options."""
    with (networks / "reference.tsv").open() as table:
        rows = csv.DictReader(table, delimiter="\t")
        return next(row for row in rows if row["file"] == name and not row["options"])

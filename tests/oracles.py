"""Small seeded problems, and their answers by methods that share nothing with the solvers."""

import csv
import itertools
from functools import cache

import numpy as np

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


def modularity_matrix(document):
    """The matrix whose entries, over the ordered pairs in one community, add up to the score."""
    network, problem = document.network, document.problem
    adjacency = np.zeros((len(network.nodes),) * 2)
    adjacency[network.source, network.target] = network.weight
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
    for u, v in problem.together:
        obeys &= labels[..., u] == labels[..., v]
    for u, v in problem.apart:
        obeys &= labels[..., u] != labels[..., v]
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
    every = partitions(len(document.network.nodes))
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

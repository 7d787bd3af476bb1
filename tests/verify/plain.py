"""A second checker: docs/certificate.md word for word, in fractions, with no fast path.

It takes a document and a certificate as JSON gives them, and imports nothing of modmax.
"""

import math
from collections import Counter
from fractions import Fraction
from itertools import combinations, product


class RefusedError(Exception):
    pass


def need(holds):
    if not holds:
        raise RefusedError


def decimal(number):
    return Fraction(repr(float(number)))


def size_of(network, problem):
    coupled = problem["layers"] in ("ordered", "categorical")
    return len(network["nodes"]) * (len(network["layers"]) if coupled else 1)


def on_copies(network, problem):
    firsts = range(0, size_of(network, problem), len(network["nodes"]))
    return problem | {
        key: [(first + u, first + v) for first in firsts for u, v in problem[key]]
        for key in ("together", "apart")
    }


def coupling_arcs(network, problem):
    n, copies = len(network["nodes"]), range(size_of(network, problem))
    near = n if problem["layers"] == "ordered" else math.inf
    arcs = [(u, v) for u, v in combinations(copies, 2) if (v - u) % n == 0 and v - u <= near]
    return arcs + [(v, u) for u, v in arcs if problem["directed"]]


def raised(network, problem, floor):
    """The network with no weight below the floor, loops aside, and the unit."""
    need(floor is None or (floor < 0 and problem["objective"] == "cpm"))
    edges = [*zip(network["source"], network["target"], network["weight"], strict=True)]
    stays = [floor is None or w >= floor or u == v for u, v, w in edges]
    weights = [(w if kept else floor, kept) for (*_, w), kept in zip(edges, stays, strict=True)]
    coupled = problem["coupling"] * len(coupling_arcs(network, problem))
    exponent = math.frexp(math.fsum([coupled, *(abs(w) for w, kept in weights if kept)]))[1]
    unit = Fraction(2) ** (exponent - 1) if problem["objective"] == "cpm" else 1
    return network | {"weight": [w for w, _ in weights]}, unit


def matrix(network, problem):
    """B, with 0 for a missing entry."""
    edges = [
        *zip(network["source"], network["target"], map(decimal, network["weight"]), strict=True)
    ]
    if not problem["layers"]:
        return layer_matrix(network, problem, edges)
    b, masses, cpm = Counter(), 0, problem["objective"] == "cpm"
    for s in range(len(network["layers"])):
        own = [edge for edge, layer in zip(edges, network["layer"], strict=True) if layer == s]
        m = sum(abs(w) for *_, w in own if w > 0 or problem["objective"] != "rubinov-sporns")
        first = 0 if problem["layers"] == "shared" else s * len(network["nodes"])
        for (u, v), value in layer_matrix(network, problem, own).items():
            b[first + u, first + v] += value * (1 if cpm else m)
        masses += m
    omega, arcs = decimal(problem["coupling"]), coupling_arcs(network, problem)
    for arc in arcs:
        b[arc] += omega
    return Counter({uv: x / (1 if cpm else masses + omega * len(arcs)) for uv, x in b.items()})


def layer_matrix(network, problem, edges):
    nodes, gamma = range(len(network["nodes"])), decimal(problem["resolution"])
    undirected = not (problem["directed"] or problem["bipartite"])
    arcs = edges + [(v, u, w) for u, v, w in edges if undirected]
    b = Counter()
    if problem["objective"] == "cpm":
        second = {*network["target"], *network["isolated_targets"]}
        for u, v in product(nodes, nodes):
            p = (u not in second and v in second) if problem["bipartite"] else u != v
            a = sum(w for *ends, w in arcs if ends == [u, v])
            b[u, v] = (a - gamma * p) / (2 if undirected else 1)
        return b
    for sign in 1, -1:
        own = [(u, v, abs(w)) for u, v, w in arcs if w * sign > 0]
        total = sum(w for *_, w in own)
        by_itself = sign > 0 and problem["objective"] == "rubinov-sporns"
        divisor = total if by_itself else sum(abs(w) for *_, w in arcs)
        for u, v, w in own:
            b[u, v] += sign * w / divisor
            for _, head, other in own:
                b[u, head] -= sign * gamma * w * other / total / divisor
    return b


def score(b, labels):
    return sum(value for (u, v), value in b.items() if labels[u] == labels[v])


def joined(group, u, v):
    return [min(group[u], group[v]) if g in (group[u], group[v]) else g for g in group]


def costs(b, group):
    c = Counter()
    for (u, v), value in b.items():
        c[group[u], group[v]] += value
        c[group[v], group[u]] += value
    return c


def groups(b, size, problem, joins):
    group = list(range(size))
    for u, v in problem["together"]:
        group = joined(group, u, v)
    for u, v, p, q in joins:
        need(problem["communities"] is None and min(u, v, p) >= 0 and max(u, v) < size and q >= 1)
        need(not problem["min_size"] and not problem["max_size"])
        if (u := group[u]) != (v := group[v]):
            c, apart = costs(b, group), {group[x] for pair in problem["apart"] for x in pair}
            need(u not in apart and (p == 0 or v not in apart))
            others = set(group) - {u, v}
            need((p + q) * c[u, v] >= sum(abs(q * c[u, w] - p * c[v, w]) for w in others))
            group = joined(group, u, v)
    return group


def most(problem, sizes):
    limits = [problem["communities"], problem["max_communities"]]
    limits += [max(1, sum(sizes) // problem["min_size"])] if (problem["min_size"] or 1) > 1 else []
    return any(limits) and min(len(sizes), *filter(None, limits))


def inequality(block, nodes, sizes, problem):
    """The coefficient of each pair, and the right side."""
    kind, s, size = block["kind"], block["centres"], len(nodes)
    n, k = len(sizes), most(problem, sizes)
    need(all(0 <= u < n for u in nodes))
    if kind in ("max-size", "min-size"):
        u, others, limit = nodes[0], Counter(nodes[1:]), problem[kind.replace("-", "_")]
        need(limit and s == sizes[u] and all(v != u and others[v] <= sizes[v] for v in others))
        if kind == "max-size":
            return {(u, v): others[v] for v in others}, limit - s
        need(all(others[v] == sizes[v] for v in range(n) if v != u))
        return {(u, v): -others[v] for v in others}, s - limit
    need(1 <= s <= size if kind in ("star", "hub") else s == 0)
    if kind == "forest":
        need(problem["communities"] and size % 2 == 0)
        pairs, tree = list(zip(nodes[::2], nodes[1::2], strict=True)), list(range(n))
        for u, v in pairs:
            need(tree[u] != tree[v])
            tree = joined(tree, u, v)
        return dict.fromkeys(pairs, 1), n - problem["communities"]
    need(len(set(nodes)) == size)
    pairs = list(combinations(nodes, 2))
    if kind == "star":
        return {(u, v): 1 if u in nodes[:s] and v in nodes[s:] else -1 for u, v in pairs}, s
    if kind == "hub":
        return {(u, v): s if u == nodes[0] else -1 for u, v in pairs}, s * (s + 1) // 2
    if kind == "clique":
        need(most_nodes := problem["max_size"])
        return dict.fromkeys(pairs, 1), sum(i % most_nodes for i in range(size))
    need(kind == "crowd" and k)
    d, r = divmod(size, k)
    return dict.fromkeys(pairs, -1), -(k * d * (d - 1) // 2 + r * d)


def leaf_value(leaf, c, sizes, fixed, problem, unit):
    n = len(sizes)
    need(leaf["denominator"] > 0)
    unit, value = unit / Fraction(leaf["denominator"]), 0
    r = {frozenset(pair): c[pair] for pair in combinations(range(n), 2)}
    for block in leaf["rows"]:
        size = block["size"]
        need(size > 0 and len(block["nodes"]) == size * len(block["multipliers"]))
        for i, multiplier in enumerate(block["multipliers"]):
            need(multiplier >= 0)
            row, right = inequality(block, block["nodes"][i * size :][:size], sizes, problem)
            value += unit * multiplier * right
            for pair, coefficient in row.items():
                r[frozenset(pair)] -= unit * multiplier * coefficient
    factor = leaf["factor"]
    core = leaf["core"] or range(n if factor else 0)
    need(len(set(core)) == len(core) == len(factor) and set(core) <= set(range(n)))
    need(len({len(row) for row in factor}) <= 1)
    k = most(problem, sizes)
    for (u, one), (v, other) in product(zip(core, factor, strict=True), repeat=2):
        z = unit * sum(x * y for x, y in zip(one, other, strict=True))
        value += (z / 2 if u == v else 0) - (z / 2 / k if k else 0)
        if u < v:
            r[frozenset((u, v))] += z
    return value + sum(r[pair] * fixed.get(pair, r[pair] > 0) for pair in r)


def tree_value(leaves, depth, fixed, c, sizes, value_of):
    """The largest value of these leaves, whose paths agree for `depth` entries."""
    need(leaves)
    n = len(sizes)
    if any(len(leaf["fixed"]) == depth for leaf in leaves):
        need(len(leaves) == 1)
        return value_of(leaves[0], fixed)

    def entry(leaf, at):
        return (
            (frozenset(leaf["fixed"][at][:2]), leaf["fixed"][at][2]) if leaf["fixed"][at:] else None
        )

    def require_new(pair, fixed):
        need(len(pair) == 2 and pair <= set(range(n)) and pair not in fixed)

    pair, _ = entry(leaves[0], depth)
    require_new(pair, fixed)
    parted, together = ([x for x in leaves if entry(x, depth) == (pair, y)] for y in (0, 1))
    need(parted and len(parted) + len(together) == len(leaves))
    below, at = fixed | {pair: 0}, depth + 1
    while (image := entry(parted[0], at)) and image[1] == 2:
        need(all(entry(leaf, at) == image for leaf in parted) and len(image[0] & pair) == 1)
        require_new(image[0], below)
        t, u = image[0] ^ pair
        need(sizes[t] == sizes[u])
        need(all(c[t, w] == c[u, w] for w in set(range(n)) - {t, u}))
        need({frozenset({t: u, u: t}.get(x, x) for x in p): y for p, y in fixed.items()} == fixed)
        below, at = below | {image[0]: 0}, at + 1
    return max(
        tree_value(parted, at, below, c, sizes, value_of),
        tree_value(together, depth + 1, fixed | {pair: 1}, c, sizes, value_of),
    )


def proved(network, problem, certificate, step):
    """The bound, with the parts rounded down to a step. Raises RefusedError if there is none."""
    network, unit = raised(network, problem, certificate["floor"])
    b, size = matrix(network, problem), size_of(network, problem)
    problem = on_copies(network, problem)
    problem |= {"min_size": None, "max_size": None} if certificate["free"] else {}
    assert all((b[u, v] + b[v, u]) % step == 0 for u, v in combinations(range(size), 2))
    group, parts = groups(b, size, problem, certificate["joins"]), certificate["parts"]
    c, listed = costs(b, group), [name for part in parts for name in part]
    need(all(parts) and len(set(listed)) == len(listed) and set(listed) <= set(group))
    for u, v in combinations(set(group), 2):
        need(c[u, v] <= 0 or any(u in part and v in part for part in parts))
    if problem["communities"] or problem["max_communities"] or (problem["min_size"] or 1) > 1:
        need(len(parts) == 1 and set(listed) == set(group))
    apart = [(group[u], group[v]) for u, v in problem["apart"]]
    need(all(u != v for u, v in apart))
    need(all(0 <= leaf["part"] < len(parts) for leaf in certificate["leaves"]))
    bound = score(b, group)
    for number, part in enumerate(parts):
        n, leaves = len(part), [leaf for leaf in certificate["leaves"] if leaf["part"] == number]
        local = {(i, j): c[part[i], part[j]] for i, j in product(range(n), repeat=2)}
        fixed = {frozenset(map(part.index, pair)): 0 for pair in apart if set(pair) <= set(part)}

        sized = problem["min_size"] or problem["max_size"]
        sizes = [group.count(name) if sized else 1 for name in part]

        def value_of(leaf, fixed, local=local, sizes=sizes):
            return leaf_value(leaf, local, sizes, fixed, problem, unit)

        bound += tree_value(leaves, 0, fixed, local, sizes, value_of) // step * step
    return bound


def partitions(size):
    found = [[0]]
    for _ in range(size - 1):
        found = [[*labels, new] for labels in found for new in range(max(labels) + 2)]
    return found


def allowed(problem, labels):
    count, sizes = len(set(labels)), Counter(labels).values()
    return (
        all((problem["min_size"] or s) <= s <= (problem["max_size"] or s) for s in sizes)
        and all(labels[u] == labels[v] for u, v in problem["together"])
        and all(labels[u] != labels[v] for u, v in problem["apart"])
        and (problem["communities"] or count) == count <= (problem["max_communities"] or count)
    )


def optimum(network, problem):
    """By enumeration, and so no part of the checker."""
    b, size, problem = (
        matrix(network, problem),
        size_of(network, problem),
        on_copies(network, problem),
    )
    scale = math.lcm(*(value.denominator for value in b.values()))
    whole = {pair: int(value * scale) for pair, value in b.items()}
    every = (labels for labels in partitions(size) if allowed(problem, labels))
    return max((Fraction(score(whole, labels), scale) for labels in every), default=-math.inf)

"""The distributions of the null models on tiny networks, by enumeration."""

from collections import Counter
from itertools import combinations, permutations, product

from msgspec.structs import replace

from modmax.document.document import new_document


def rows_of(network):
    """A network's edges as a sorted tuple of (layer, source, target, weight)."""
    layer = network.layer if network.layers else [0] * len(network.weight)
    columns = map(int, layer), map(int, network.source), map(int, network.target)
    return tuple(sorted(zip(*columns, map(float, network.weight), strict=True)))


def with_rows(document, rows):
    layer, source, target, weight = map(list, zip(*rows, strict=True))
    network = replace(document.network, source=source, target=target, weight=weight)
    network = replace(network, layer=layer) if network.layers else network
    return new_document(network, document.problem)


def distribution(document, model):
    """The probability of each network that the model can give."""
    rows, oriented = rows_of(document.network), document.problem.oriented
    groups = {}
    for row in rows:
        groups.setdefault((row[0], row[3] > 0), []).append(row)
    each = _graphs if model == "degrees" else _pairings
    counts = Counter()
    for parts in product(*(each(group, oriented) for group in groups.values())):
        whole = tuple(sorted(row for part in parts for row in part))
        pairs = [row[:3] for row in whole]
        if model == "strengths" or len(set(pairs)) == len(pairs):
            counts[whole] += 1
    return {whole: count / counts.total() for whole, count in counts.items()}


def _graphs(rows, oriented):
    """Every simple graph with these degrees, under every order of the weights."""

    def degrees(pairs):
        return Counter(end for u, v in pairs for end in ((u, 0), (v, oriented)))

    loops = [row for row in rows if row[1] == row[2]]
    edges = [row for row in rows if row[1] != row[2]]
    nodes, wanted = sorted({n for row in edges for n in row[1:3]}), degrees(r[1:3] for r in edges)
    pairs = [
        (u, v)
        for u, v in (permutations if oriented else combinations)(nodes, 2)
        if wanted[u, 0] and wanted[v, oriented]
    ]
    orders = set(permutations(row[3] for row in edges))
    return [
        [*loops, *((rows[0][0], *pair, w) for pair, w in zip(chosen, order, strict=True))]
        for chosen in combinations(pairs, len(edges))
        if degrees(chosen) == wanted
        for order in orders
    ]


def _pairings(rows, oriented):
    """Every way to pair the stubs, as often as it arises."""
    tails, heads = ([r[end] for r in rows for _ in range(int(abs(r[3])))] for end in (1, 2))
    if oriented:
        ways = (zip(tails, order, strict=True) for order in permutations(heads))
    else:
        ways = _matchings(sorted(tails + heads))
    layer, sign = rows[0][0], 1.0 if rows[0][3] > 0 else -1.0
    return [[(layer, *pair, sign * count) for pair, count in Counter(way).items()] for way in ways]


def _matchings(stubs):
    if not stubs:
        yield []
    for i in range(1, len(stubs)):
        for rest in _matchings(stubs[1:i] + stubs[i + 1 :]):
            yield [(stubs[0], stubs[i]), *rest]

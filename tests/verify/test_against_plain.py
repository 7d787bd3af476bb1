"""The checker agrees with the plain one on random certificates, and what both accept is true."""

import json
import random
from collections import Counter
from contextlib import suppress
from itertools import combinations, pairwise
from typing import get_args

import msgspec
import pytest
from msgspec.structs import replace

from modmax.base.errors import CheckError
from modmax.document.certificate import Certificate, CutKind
from modmax.verify.exact import ExactObjective
from modmax.verify.tree import parse, proved_bound
from tests import oracles
from tests.verify import plain

NODES = 6


def random_problem(seed):
    rng, objective = random.Random(-seed), oracles.OBJECTIVES[seed % len(oracles.OBJECTIVES)]
    sparse = {"density": 0.25, "weights": False, "constraints": []}  # so with twins and parts
    fixed = sparse if seed % 4 else {}
    document = oracles.variant_document(seed, nodes=NODES, objective=objective, **fixed)
    if seed % 2:
        count = rng.randint(1, 3)
        document = oracles.layered_document(
            seed, objective=objective, count=count, nodes=6 // count
        )
    problem = document.problem
    if not problem.coupled and rng.random() < 0.4:
        problem = replace(
            problem, min_size=rng.choice([None, 2]), max_size=rng.choice([None, 3, 4])
        )
    return document.network, problem


def size_row(rng, kind, sizes):
    u = rng.randrange(len(sizes))
    others = [v for v, size in enumerate(sizes) for _ in range(size) if v != u]
    nodes = [u, *rng.sample(others, len(others) - (kind == "max-size") * rng.randrange(2))]
    block = {"kind": kind, "centres": sizes[u], "size": len(nodes), "nodes": nodes}
    return block | {"multipliers": [rng.randrange(2**46)]}


def random_leaf(rng, sizes, problem, part, path):
    n = len(sizes)
    kinds = ["star", "hub"] + ["forest"] * bool(problem["communities"])
    kinds += ["crowd"] * bool(plain.most(problem, sizes))
    kinds += ["clique"] * bool(problem["max_size"])
    limits = [kind for kind in ("min-size", "max-size") if problem[kind.replace("-", "_")]]
    rows = [size_row(rng, kind, sizes) for kind in limits if n > 1]
    for kind in rng.choices(kinds, k=rng.randrange(4) if n > 1 else 0):
        size, count = rng.randint(2, n), rng.randint(1, 2)
        each = [rng.sample(range(n), size) for _ in range(count)]
        if kind == "forest":
            each = [[end for pair in pairwise(nodes) for end in pair] for nodes in each]
        rows.append(
            {
                "kind": kind,
                "centres": rng.randint(1, 2) if kind in ("star", "hub") else 0,
                "size": len(each[0]),
                "nodes": [node for nodes in each for node in nodes],
                "multipliers": [rng.randrange(2**44) for _ in each],
            }
        )
    core = rng.choice([[], rng.sample(range(n), rng.randint(1, n))])
    length = len(core) or rng.choice([0, n])
    factor = [[rng.randint(-(2**22), 2**22) for _ in range(2)] for _ in range(length)]
    lists = {"fixed": path, "rows": rows, "factor": factor, "core": core}
    return {"part": part, "denominator": 2**52, **lists}


def random_paths(rng, free, twins, depth):
    """Those of a complete tree. Twins by their costs may be told apart by the pairs fixed."""
    if not (depth and free):
        return [[]]
    u, v = pair = rng.choice(free)
    images = [p for t, w in twins if w == u and (p := (min(t, v), max(t, v))) in free and t != v]
    paths = []
    for start in [[v, u, 0], *([*image, 2] for image in images)], [[*pair, 1]]:
        left = [p for p in free if not any({*p} == {*entry[:2]} for entry in start)]
        paths += [start + rest for rest in random_paths(rng, left, twins, rng.randrange(depth))]
    return paths


def random_certificate(rng, network, problem):
    floor = rng.choice([None, -0.5, -2.0]) if problem["objective"] == "cpm" else None
    b, unlimited = (
        plain.matrix(plain.raised(network, problem, floor)[0], problem),
        rng.random() < 0.3,
    )
    size, joins = plain.size_of(network, problem), []
    problem = plain.on_copies(network, problem) | (
        {"min_size": None, "max_size": None} if unlimited else {}
    )
    for _ in range(rng.choice([0, 3, 12])):
        join = [*rng.sample(range(size), 2), rng.randrange(3), rng.randint(1, 2)]
        with suppress(plain.RefusedError):
            plain.groups(b, size, problem, [*joins, join])
            joins.append(join)
    group = home = plain.groups(b, size, problem, joins)
    c = plain.costs(b, group)
    whole = problem["communities"] or problem["max_communities"] or problem["min_size"]
    whole = whole or rng.random() < 0.3
    for u, v in combinations(set(group), 2):
        home = plain.joined(home, u, v) if whole or c[u, v] > 0 else home
    parts = [[g for g in set(group) if home[g] == name] for name in set(home)]
    parts = [rng.sample(part, len(part)) for part in parts if whole or len(part) > 1]
    apart, leaves = [{group[u], group[v]} for u, v in problem["apart"]], []
    for number, part in enumerate(parts):
        pairs = list(combinations(range(len(part)), 2))
        free = [(i, j) for i, j in pairs if {part[i], part[j]} not in apart]
        twins = [
            (j, i)
            for i, j in pairs
            if all(c[part[i], w] == c[part[j], w] for w in set(part) - {part[i], part[j]})
        ]
        paths = random_paths(rng, free, twins, rng.randrange(3))
        sizes = [group.count(name) for name in part]
        leaves += [random_leaf(rng, sizes, problem, number, path) for path in paths]
    rng.shuffle(leaves)
    return {
        "kind": "tree",
        "floor": floor,
        "free": unlimited,
        "joins": joins,
        "parts": parts,
        "leaves": leaves,
    }


def places(value):
    """Each list or object within a value of JSON, with each of its keys."""
    if isinstance(value, list | dict):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from places(value[key])


def damaged(rng, certificate):
    """With one number changed, or one entry of a list dropped or doubled."""
    copy = json.loads(json.dumps(certificate))
    area = rng.choice([copy, copy["parts"], copy["joins"], [x["fixed"] for x in copy["leaves"]]])
    holder, key = rng.choice([*places(area)] or [(copy, "kind")])
    if key == "free":
        holder[key] = not holder[key]
    elif isinstance(holder[key], int):
        holder[key] = rng.choice([0, 1, 2, holder[key] + 1, holder[key] - 1])
    elif isinstance(holder, list):
        holder[key : key + 1] = [holder[key]] * rng.choice([0, 2])
    elif key == "joins":
        holder[key].append([*rng.sample(range(NODES), 2), rng.randrange(2), 1])
    elif key == "kind" and holder is not copy:
        holder[key] = rng.choice(get_args(CutKind))
    return copy


def ours(network, problem, certificate):
    with suppress(CheckError):
        parsed = parse(json.dumps(certificate).encode(), Certificate)
        return proved_bound(network, problem, parsed, parsed.leaves)


def theirs(network, problem, certificate, step):
    with suppress(plain.RefusedError):
        return plain.proved(network, problem, certificate, step)


@pytest.mark.slow
@pytest.mark.parametrize("first", range(0, 240, 12))
def test_both_checkers_refuse_or_prove_the_same_true_bound(first):
    verdicts = Counter()
    for seed in range(first, first + 12):
        rng, posed = random.Random(seed), random_problem(seed)
        stated, objective = msgspec.to_builtins(posed), ExactObjective(*posed)
        b, optimum = plain.matrix(*stated), plain.optimum(*stated)
        labels = rng.choice(oracles.partitions(objective.size))
        assert objective.score(labels) == plain.score(b, labels)
        whole = random_certificate(rng, *stated)
        for certificate in whole, *(damaged(rng, whole) for _ in range(5)):
            bound = ours(*posed, certificate)
            step = objective.with_floor(certificate["floor"]).step
            assert bound == theirs(*stated, certificate, step), (seed, certificate)
            assert bound is None or bound >= optimum
            verdicts[bound is None] += 1
    assert min(verdicts[True], verdicts[False]) >= 10

"""Certificates built by hand: what they prove, and why a broken one is refused."""

from fractions import Fraction

import msgspec
import pytest

from modmax.base.errors import CheckError
from modmax.document.certificate import Certificate, Join, Leaf, RowBlock
from modmax.problem.network import Network, Problem
from modmax.verify.tree import proved_bound

PATH = [(0, 1, 1), (1, 2, 1), (2, 3, 1), (3, 4, 1)]


def network_of(edges):
    source, target, weight = zip(*edges, strict=True)
    names = [str(node) for node in range(max(source + target) + 1)]
    return Network(names, list(source), list(target), [float(w) for w in weight])


def leaf(*rows, fixed=(), factor=(), core=(), part=0, denominator=1000):
    lists = {"fixed": [*fixed], "rows": [*rows], "factor": [*factor], "core": [*core]}
    return Leaf(part=part, denominator=denominator, **lists)


def row(kind, nodes, centres=0, multiplier=1):
    return RowBlock(
        kind=kind, centres=centres, size=len(nodes), nodes=nodes, multipliers=[multiplier]
    )


def prove(*leaves, edges=PATH, parts=([0, 1, 2, 3, 4],), joins=(), proof=None, **problem):
    joins = [Join(*join) for join in joins]
    certificate = Certificate(joins=joins, parts=[*parts], **proof or {})
    texts = [text if isinstance(text, bytes) else msgspec.json.encode(text) for text in leaves]
    return proved_bound(network_of(edges), Problem(**problem), certificate, texts)


def test_a_triangle_row_proves_a_path_of_three_optimal():
    three = {"edges": PATH[:2], "parts": [[0, 1, 2]]}
    assert prove(leaf(), **three) == Fraction(1, 8)
    assert prove(leaf(row("star", [1, 0, 2], 1, 125)), **three) == 0


def test_a_factor_s_rows_belong_to_the_nodes_of_its_core_in_order():
    # With the −2 at the middle node, Z cancels the cost of every pair.
    three, factor = {"edges": PATH[:2], "parts": [[0, 1, 2]]}, [[-2], [1], [1]]
    tight = prove(leaf(factor=factor, core=[1, 0, 2], denominator=8), **three)
    assert tight == prove(leaf(factor=[[1], [-2], [1]], denominator=8), **three) == 0
    assert prove(leaf(factor=factor, core=[0, 1, 2], denominator=8), **three) > 0


def test_joins_and_parts_leave_nothing_to_prove_of_separate_edges():
    edges = [(0, 1, 1), (2, 3, 1), (4, 5, 2)]
    joins = [(1, 0), (2, 3)]
    assert prove(leaf(), edges=edges, joins=joins, parts=[[4, 5]]) == Fraction(5, 8)


def test_pairs_held_together_and_apart_are_placed_by_their_groups():
    held = {"together": [(1, 0), (2, 3)], "apart": [(4, 3), (1, 2)]}
    # {0, 1}, {2, 3}, {4} has 2 of 4 edges inside, and degrees 3, 4 and 1.
    assert prove(leaf(), parts=[[0, 2, 4]], **held) == Fraction(2, 4) - Fraction(26, 64)


def test_a_clique_row_knows_that_the_rest_has_few_pairs():
    triangle = {
        "edges": [(0, 1, 1), (0, 2, 1), (1, 2, 1)],
        "parts": [[0, 1, 2]],
        "objective": "cpm",
    }
    assert prove(leaf(), resolution=0, max_size=2, **triangle) == 3
    assert prove(leaf(row("clique", [0, 1, 2], 0, 500)), resolution=0, max_size=2, **triangle) == 1


def test_size_rows_count_the_nodes_of_each_group():
    posed = {"edges": PATH[:3], "parts": [[0, 2, 3]], "objective": "cpm", "together": [(0, 1)]}
    # Each edge gains 1, which is half the unit. Node 2 does not fit in with 0 and 1.
    full = row("max-size", [1, 0, 0, 2], 1, 250)
    assert prove(leaf(), resolution=0, max_size=2, **posed) == 3
    assert prove(leaf(full), resolution=0, max_size=2, **posed) == 2
    # At the resolution 2, node 3 loses 1 with node 2 and 4 with the group, and may not stay alone.
    lonely = row("min-size", [2, 0, 0, 1], 1, 500)
    assert prove(leaf(), resolution=2, min_size=2, **posed) == -1
    assert prove(leaf(lonely), resolution=2, min_size=2, **posed) == -2


def test_a_proof_of_the_free_problem_keeps_its_joins_and_parts():
    separate = {"edges": [(0, 1, 1), (2, 3, 1)], "joins": [(1, 0), (2, 3)], "parts": []}
    assert prove(**separate, min_size=2, proof={"free": True}) == Fraction(1, 2)


def test_a_floor_sets_the_unit_and_the_step_and_leaves_loops_alone():
    edges = [(0, 1, 3), (1, 2, 3), (0, 2, -1e12), (2, 2, -9)]
    posed = {"edges": edges, "parts": [[0, 1, 2]], "objective": "cpm", "resolution": 0}
    triangle = leaf(row("star", [1, 0, 2], 1, 500))  # λ = 4, where the unit is 8
    assert prove(triangle, **posed, proof={"floor": -6}) == 3 - 9
    assert prove(triangle, **posed) > 10**11


SIGNED = [(0, 1, -1), (2, 3, -1), (3, 4, 1)]
APART, TOGETHER = leaf(fixed=[(0, 1, 0)]), leaf(fixed=[(0, 1, 1)])
REFUSED = {
    "multiplier is negative": lambda: prove(leaf(row("star", [1, 0, 2], 1, -1))),
    "row repeats a node": lambda: prove(leaf(row("star", [1, 0, 0], 1))),
    "outside its part": lambda: prove(leaf(row("star", [1, 0, 5], 1))),
    "no centre": lambda: prove(leaf(row("star", [1, 0, 2], 0))),
    "more centres than": lambda: prove(leaf(row("star", [1, 0, 2], 4))),
    "hub has no weight": lambda: prove(leaf(row("hub", [1, 0, 2], 0))),
    "more weight than": lambda: prove(leaf(row("hub", [1, 0, 2], 4))),
    "a row repeats a node": lambda: prove(leaf(row("hub", [1, 0, 1], 2))),
    "do not match its size": lambda: prove(
        leaf(RowBlock(kind="star", centres=1, size=2**30, nodes=[0], multipliers=[1]))
    ),
    "more than 4096 nodes": lambda: prove(leaf(row("star", [0] * 5000, 1))),
    "crowd row needs a limit": lambda: prove(leaf(row("crowd", [0, 1, 2]))),
    "repeats a node": lambda: prove(leaf(row("crowd", [0, 1, 1])), max_communities=2),
    "crowd row has centres": lambda: prove(leaf(row("crowd", [0, 1, 2], 1)), max_communities=2),
    "needs an exact number": lambda: prove(leaf(row("forest", [0, 1])), max_communities=2),
    "odd number": lambda: prove(leaf(row("forest", [0, 1, 2])), communities=2),
    "has a cycle": lambda: prove(leaf(row("forest", [0, 1, 1, 2, 2, 0])), communities=2),
    "row has a cycle": lambda: prove(leaf(row("forest", [0, 1, 1, 0])), communities=2),
    "forest row has a cycle": lambda: prove(leaf(row("forest", [3, 3])), communities=2),
    "one row for each group": lambda: prove(leaf(factor=[[1]] * 4)),
    "all of one length": lambda: prove(leaf(factor=[[1]] * 4 + [[1, 2]])),
    "core repeats a node": lambda: prove(leaf(factor=[[1]] * 3, core=[0, 2, 0])),
    "core names a node outside": lambda: prove(leaf(factor=[[1]] * 2, core=[0, 5])),
    "each group of its core": lambda: prove(leaf(factor=[[1]] * 5, core=[0, 1])),
    "the factor needs one row": lambda: prove(leaf(core=[0, 1])),
    r"2\*\*63 or more": lambda: prove(leaf(factor=[[2**31, 2**31]] * 5)),
    "denominator is not positive": lambda: prove(leaf(denominator=-1)),
    "no part 1": lambda: prove(leaf(part=1)),
    "part 0 is missing a branch": lambda: prove(),
    "missing a branch": lambda: prove(APART),
    "that of another leaf": lambda: prove(APART, APART),
    "is, or begins": lambda: prove(APART, leaf()),
    "passes through another leaf": lambda: prove(leaf(), APART),
    "where another leaf branches": lambda: prove(APART, leaf(fixed=[(0, 2, 1)])),
    "fixed twice": lambda: prove(leaf(fixed=[(0, 1, 0), (1, 0, 1)])),
    "is fixed twice": lambda: prove(APART, TOGETHER, apart=[(1, 0)]),
    "no pair of its part": lambda: prove(leaf(fixed=[(2, 2, 0)])),
    "is no pair": lambda: prove(leaf(fixed=[(2, 5, 0)])),
    "damaged JSON": lambda: prove(msgspec.json.encode(leaf())[:-3]),
    "node 1 to node 2 is unsafe": lambda: prove(joins=[(1, 2)]),
    "node 0 to node 2 is unsafe": lambda: prove(joins=[(0, 2)]),
    "node 9 to node 2 is unsafe": lambda: prove(joins=[(9, 2)]),
    "the rule fails": lambda: prove(joins=[(0, 1)], edges=[(0, 0, 1), *PATH]),
    "node 0 to node 1 is unsafe": lambda: prove(joins=[(0, 1)], resolution=1.2),
    "node 4 to node 3 is unsafe": lambda: prove(joins=[(4, 3, 5, 1)]),
    "moves a node held apart": lambda: prove(joins=[(0, 1)], apart=[(0, 4)]),
    "a node held apart": lambda: prove(joins=[(0, 1, 1, 9)], apart=[(1, 4)]),
    "an exact number of communities": lambda: prove(joins=[(0, 1)], communities=2),
    "does not name a group": lambda: prove(leaf(), joins=[(0, 1)]),
    "not name a group": lambda: prove(leaf(), parts=[[0, 7]]),
    "is empty": lambda: prove(leaf(), parts=[[]]),
    "lists a group twice": lambda: prove(leaf(), parts=[[0, 1, 2, 3, 3, 4]]),
    "shares a group": lambda: prove(leaf(), parts=[[0, 1, 2], [2, 3, 4]]),
    "different parts would gain": lambda: prove(leaf(), parts=[[0, 1, 2, 3]]),
    "in different parts": lambda: prove(edges=SIGNED, parts=[[0, 1], [2, 3, 4]]),
    "or a least size, needs one part": lambda: prove(
        edges=[(0, 1, 1), (2, 3, 1)], parts=[[0, 1], [2, 3]], min_size=2
    ),
    "no join is safe with limits": lambda: prove(joins=[(0, 1)], max_size=4),
    "max-size row needs that": lambda: prove(leaf(row("max-size", [0, 1], 1)), min_size=2),
    "row needs that limit": lambda: prove(
        leaf(row("max-size", [0, 1], 1)), max_size=2, proof={"free": True}
    ),
    "clique row needs a largest": lambda: prove(leaf(row("clique", [0, 1, 2])), min_size=2),
    "a clique row has centres": lambda: prove(leaf(row("clique", [0, 1, 2], 1)), max_size=2),
    "row repeats a": lambda: prove(leaf(row("clique", [0, 1, 0])), max_size=2),
    "misstates the size": lambda: prove(leaf(row("max-size", [0, 1], 2)), max_size=2),
    "counts a node twice": lambda: prove(leaf(row("max-size", [0, 1, 1], 1)), max_size=2),
    "row counts a node": lambda: prove(leaf(row("min-size", [0, 0, 1, 2, 3], 1)), min_size=2),
    "leaves out a node": lambda: prove(leaf(row("min-size", [0, 1, 2, 3], 1)), min_size=2),
    "only CPM allows a floor": lambda: prove(leaf(), proof={"floor": -1}),
    "one part that holds every": lambda: prove(
        edges=[(0, 1, 1), (2, 3, 1)], parts=[[0, 1], [2, 3]], max_communities=3
    ),
}


@pytest.mark.parametrize("reason", REFUSED)
def test_a_broken_rule_is_refused_with_its_reason(reason):
    with pytest.raises(CheckError, match=reason):
        REFUSED[reason]()

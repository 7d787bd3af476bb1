import pytest

from modmax.problem.network import Problem
from modmax.report.describe import describe_problem


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        (Problem(), "modularity"),
        (Problem(signed=True, directed=True), "signed directed modularity"),
        (Problem(bipartite=True, resolution=0.25), "bipartite modularity, resolution 0.25"),
        (Problem(resolution=10.0, communities=1), "modularity, resolution 10, exactly 1 community"),
        (
            Problem(max_communities=3, together=[(0, 1)], apart=[(1, 2), (2, 3)]),
            "modularity, at most 3 communities, 1 pair held together, 2 pairs held apart",
        ),
        (Problem(min_size=3), "modularity, communities of at least 3 nodes"),
        (Problem(max_size=1), "modularity, communities of at most 1 node"),
        (Problem(min_size=3, max_size=5), "modularity, communities of 3 to 5 nodes"),
        (Problem(min_size=4, max_size=4), "modularity, communities of exactly 4 nodes"),
        (Problem(layers="shared"), "modularity, shared layers"),
    ],
)
def test_a_problem_is_named_by_what_sets_it_apart(problem, words):
    assert describe_problem(problem) == words

"""A problem in words."""

from ..base.figures import counted
from ..problem.network import Problem

_SCORES = {"modularity": "modularity", "cpm": "CPM score", "rubinov-sporns": "modularity"}
_OBJECTIVES = {
    "modularity": "modularity",
    "cpm": "constant Potts model",
    "rubinov-sporns": "modularity of Rubinov and Sporns",
}


def score_name(problem: Problem) -> str:
    """What a partition's value is called in the middle of a sentence."""
    return _SCORES[problem.objective]


def describe_problem(problem: Problem, *, with_resolution: bool = True) -> str:
    """Name the objective, and whatever else differs from the ordinary problem.

    >>> describe_problem(Problem())
    'modularity'
    >>> describe_problem(Problem(directed=True, resolution=2.0, max_communities=3))
    'directed modularity, resolution 2, at most 3 communities'
    >>> describe_problem(Problem(objective="cpm", signed=True))
    'signed constant Potts model, resolution 1'
    """
    kind = "bipartite " if problem.bipartite else "directed " if problem.directed else ""
    phrases = [f"{'signed ' if problem.signed else ''}{kind}{_OBJECTIVES[problem.objective]}"]
    if with_resolution and (problem.resolution != 1 or problem.objective == "cpm"):
        phrases.append(f"resolution {problem.resolution}".removesuffix(".0"))
    if problem.communities:
        phrases.append(f"exactly {counted(problem.communities, 'community', 'communities')}")
    elif problem.max_communities:
        phrases.append(f"at most {counted(problem.max_communities, 'community', 'communities')}")
    for pairs, state in (problem.together, "together"), (problem.apart, "apart"):
        if pairs:
            phrases.append(f"{counted(len(pairs), 'pair')} held {state}")
    return ", ".join(phrases)

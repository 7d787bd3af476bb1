"""A problem in words."""

from ..base.figures import counted, in_full
from ..problem.network import Parameter, Problem
from ..problem.objectives import objective_of


def score_name(problem: Problem) -> str:
    """What a partition's value is called in the middle of a sentence."""
    return objective_of(problem).score_name


def describe_problem(problem: Problem, *, swept: Parameter | None = None) -> str:
    """Name the objective, and whatever else differs from the ordinary problem or is not `swept`.

    >>> describe_problem(Problem())
    'modularity'
    >>> describe_problem(Problem(directed=True, resolution=2.0, max_communities=3))
    'directed modularity, resolution 2, at most 3 communities'
    >>> describe_problem(Problem(objective="cpm", signed=True))
    'signed constant Potts model, resolution 1'
    >>> describe_problem(Problem(layers="ordered", coupling=0.5))
    'modularity, ordered layers, coupling 0.5'
    """
    objective = objective_of(problem)
    kind = "bipartite " if problem.bipartite else "directed " if problem.directed else ""
    phrases = [f"{'signed ' if problem.signed else ''}{kind}{objective.title}"]
    if problem.resolution != objective.default_resolution and swept != "resolution":
        phrases.append(f"resolution {in_full(problem.resolution)}")
    if problem.layers:
        phrases.append(f"{problem.layers} layers")
    if problem.coupled and swept != "coupling":
        phrases.append(f"coupling {in_full(problem.coupling)}")
    if problem.communities:
        phrases.append(f"exactly {counted(problem.communities, 'community', 'communities')}")
    elif problem.max_communities:
        phrases.append(f"at most {counted(problem.max_communities, 'community', 'communities')}")
    if problem.sized:
        phrases.append(f"communities of {_sizes(problem.min_size, problem.max_size)}")
    for pairs, state in (problem.together, "together"), (problem.apart, "apart"):
        if pairs:
            phrases.append(f"{counted(len(pairs), 'pair')} held {state}")
    return ", ".join(phrases)


def _sizes(least: int | None, most: int | None) -> str:
    if most is None:
        return f"at least {counted(least or 1, 'node')}"
    span = "at most" if least is None else "exactly" if least == most else f"{least:,} to"
    return f"{span} {counted(most, 'node')}"

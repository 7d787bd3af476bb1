"""The cost model: what each operation costs, in one unit.

A unit of work is about a second of one core. Work is counted and never timed, so whatever is
decided by it comes out the same on any machine and for any number of threads. A price that is off
by a factor of two shifts time between the solvers, and does no other harm.
"""

Work = float


# The heuristics


def crossover_work(nodes: int, arcs: int) -> Work:
    """One crossover and the local search after it: Python's overhead, and many scans."""
    return 1.7e-3 + 2.5e-6 * nodes + 1.5e-7 * arcs


def annealing_sweep_work(nodes: int, arcs: int) -> Work:
    """One draw for each node, and the updates along the arcs of those that move."""
    return 4e-8 * nodes + 5e-10 * arcs


def region_work(nodes: int, arcs: int) -> Work:
    """Choosing a region of a network of this size to anneal, and cutting it out."""
    return 6e-4 + 4e-8 * (nodes + arcs)


# The flow bound

FLOW_TASK_WORK: Work = 7e-5  # Python's overhead for one task


def flow_arc_work(arcs: int) -> Work:
    """Scanning one arc in a search, which takes longer as the network outgrows the cache."""
    return 2e-9 * min(1 + arcs / 1.5e6, 2.5)


# The vector program


def vector_sweep_work(nodes: int, arcs: int) -> Work:
    """Turning each node's vector once, at the usual rank."""
    return 2e-8 * (nodes + arcs)


def block_sweep_work(nodes: int, arcs: int, blocks: int, rank: int) -> Work:
    """Moving every vector, and the multipliers between all blocks."""
    return 2e-4 + rank * (2e-9 * nodes + 1e-10 * arcs) + blocks**2 * (1.5e-9 + 4e-11 * rank)


def lanczos_step_work(nodes: int, arcs: int) -> Work:
    """One product with the matrix of costs, and the operations on whole vectors around it."""
    return 2e-8 * nodes + 1e-9 * arcs


# The relaxation


def round_work(entries: int, pairs: int) -> Work:
    """Sorting, indexing and pricing the cuts once, with Python's overhead for a round."""
    return 3e-4 + 2e-8 * (entries + pairs)


def sweep_work(entries: int, pairs: int) -> Work:
    """One sweep over the cuts, and the step of the pairs after it."""
    return 1.5e-9 * entries + 1e-9 * pairs


def support_work(arcs: int) -> Work:
    """Looking at so many pairs of the support, in a search for cuts."""
    return 1e-9 * arcs


def star_search_work(moves: int, candidates: int) -> Work:
    """Adding nodes to stars, each the best of many candidates."""
    return 8e-8 * moves + 2e-10 * candidates


LAPACK_WORK: Work = 0.3  # a search that has done less is not worth the time to load it


def projection_work(size: int) -> Work:
    """One step of the semidefinite multiplier: some passes over it, and its eigenvectors."""
    return 1e-4 + 5e-8 * size**2 + 7e-11 * size**3

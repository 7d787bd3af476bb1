"""The cost model: what each operation costs, in one unit.

A unit of work is about a second of one core. Work is counted and never timed, so whatever is
decided by it comes out the same on any machine and for any number of threads. A price that is off
by a factor of two shifts time between the solvers, and does no other harm.
"""

Work = float


# The heuristics


def crossover_work(nodes: int, arcs: int) -> Work:
    """One crossover and the local search after it: Python's overhead, and some 50 scans."""
    return 1.5e-3 + 1e-6 * (nodes + arcs)


def annealing_sweep_work(nodes: int, arcs: int) -> Work:
    """One draw for each node, and the updates along the arcs of those that move."""
    return 4e-8 * nodes + 5e-10 * arcs


def region_work(nodes: int, arcs: int) -> Work:
    """Choosing a region of a network of this size to anneal, and cutting it out."""
    return 6e-4 + 4e-8 * (nodes + arcs)

"""What tunes the heuristics."""

from dataclasses import dataclass

from ..running.work import Work


@dataclass(frozen=True, kw_only=True)
class HeuristicSettings:
    """Settings of local search, annealing and the pool. "Arcs" counts each node as one more."""

    # Off, `polish`, `fresh`, `crossover` and the pool only make partitions obey the constraints.
    local_search: bool = True

    # Kernighan–Lin
    textbook_size: float = 3e7  # nodes × arcs up to which a textbook pass takes under a second
    patience: int = 200  # moves with no new best, after which a quick pass rarely finds one
    least_gain: float = 1e-7  # on large networks, smaller gains trickle in for a very long time

    # Leiden
    refinement_noise: float = 0.5  # a random discount on gains, so that iterations differ
    most_refined: float = 0.95  # subcommunities per node, above which aggregating them is too slow
    iterations: int = 4  # later ones gain too little to be worth their time in a pool

    # The multilevel method
    idle_rounds: int = 4  # in a row with no gain, after which few gain
    idle_dissolvings: int = 20  # the same, for rounds that first dissolve a community
    dissolving_arcs: int = 60_000  # up to here, all those rounds take about a second
    round_arcs: int = 5_000_000  # rounds × arcs, limited since long chains gain a little for ever
    fewest_rounds: int = 10  # on networks too large for that limit to allow any

    # Limits on size. A price of 1 makes the worst misfit cost a node about its whole strength.
    first_price: tuple[float, float] = (-2.5, -0.5)  # powers of ten; low ones let more change
    chain_passes: int = 4  # of ejection chains in one search; later ones gain a little for ever
    price_growth: float = 3.0  # from one search to the next

    # Annealing. A temperature of 1 is the Euclidean length of a typical node's positive weights.
    hottest: tuple[float, float] = (0.1, 0.25)  # to start from: communities melt in this range
    coldest: float = 0.03  # below this, local search finds what is left sooner
    sweeps: tuple[int, int] = (100, 3000)  # of one cooling: weak communities repay the slow ones
    region_communities: tuple[int, int] = (3, 12)  # that are annealed together
    spare_labels: int = 2  # so that new communities can form
    annealing_length: float = 5.0  # the work of annealing an offspring, in crossovers
    longest_annealing: Work = 0.04  # on large networks crossover gains more in the same time

    # The pool
    population: int = 16  # enough for variety, and few enough to be filled on a large network
    fresh_share: float = 0.25  # of offspring with a parent made from nothing, for variety
    random_start_share: float = 0.2  # of those; from single nodes, a large community may never form
    random_labels: int = 8  # of such a start: few enough that its communities are large
    annealed_share: float = 0.25  # of offspring with an annealed parent
    most_parents: int = 4  # more agree on so little that the aggregate network is hardly smaller
    crossover_tries: int = 3  # searches of the aggregate network, which is small

    # Where filling the population would take long, most early offspring cross the best instead.
    slow_crossover: Work = 0.04  # from here on, filling it takes seconds
    quick_parents: int = 2  # of such an offspring; more gain as much in the same time
    most_openings: int = 2  # made at once, which takes the pool past any number of Leiden's passes
    opening_work: Work = 0.5  # unless that would keep a first bound waiting for seconds

    # Coupled layers
    layered_share: float = 0.5  # of offspring that are searched a run of layers at a time
    run_layers: tuple[int, int] = (2, 7)  # shorter runs cannot change much, and longer seldom gain
    layer_passes: int = 6  # for one offspring; by then most runs stay as they are

    # Runners-up, when more than one partition is kept
    runner_up_offspring: int = 16  # for each of them: a population's worth
    most_runner_up_offspring: int = 256  # so that a large --keep does not outlast the proof
    runner_up_tries: int = 20  # short searches for each, where offspring are all alike

    # The pool on its own, with no time limit
    generation: int = 8  # offspring that are made side by side
    pool_work: Work = 30.0  # a wait that users accept
    fewest_offspring: int = 32  # to fill the population twice
    most_offspring: int = 600  # by when a small network's population has stopped improving


DEFAULTS = HeuristicSettings()

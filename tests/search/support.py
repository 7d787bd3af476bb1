"""Settings that force each step of the search to run on small problems, and checks of results."""

import math

import msgspec
import networkx as nx

from modmax.document.certificate import Leaf
from modmax.formats.document.codec import decode, encode
from modmax.heuristics.settings import HeuristicSettings
from modmax.relaxation.fit import SizeLimits
from modmax.relaxation.settings import RelaxationSettings
from modmax.report.summary import summarise
from modmax.running.budget import Budget
from modmax.search.settings import SearchSettings, Stall
from tests.oracles import assert_sound, document_of
from tests.verdict import verify

NO_POOL = {"pool_share": 0, "gaining_pool_share": 0}
HASTY = {
    "root_stall": Stall(1, math.inf),
    "branch_stall": Stall(1, math.inf),
    **NO_POOL,
}
SEMIDEFINITE = {"minor_gap": -1, "minor_wait": -math.inf, "clear_cut": -math.inf}
BAD_START = {"heuristics": HeuristicSettings(local_search=False), **NO_POOL}
NO_RELAXATION = {"limits": SizeLimits(most_nodes=0)}
ANCHORS = RelaxationSettings(joined_pairs=0, first_pairs=0, anchor_growth=1.5)
IN_LANES = {
    "relaxation": RelaxationSettings(
        lane_entries=(1, 1), most_lanes=4, whole_nodes=0, whole_density=1
    )
}


def tuned(*changes, **more):
    return SearchSettings(**{k: v for change in (*changes, more) for k, v in change.items()})


class Countdown(Budget):
    """A budget that ends on being asked so many times, wherever that falls."""

    def __init__(self, questions):
        super().__init__()
        self._questions = questions

    def remaining(self):
        self._questions -= 1
        return self._questions + 0.5


def leaves_of(document):
    return [msgspec.json.decode(leaf, type=Leaf) for leaf in document.bounds[0].certificate.leaves]


def assert_honest(document, best):
    """The bound is valid and checks, and `optimal` is only said of the optimum."""
    assert_sound(document)
    summary = summarise(decode(encode(document), "test"))
    assert summary.upper_bound >= best - 1e-12
    assert summary.score <= best + 1e-12
    assert not summary.optimal or summary.score >= best - summary.tolerance - 1e-12
    assert ("proved optimal" in verify(document)) >= summary.optimal


def assert_proved(document, best):
    assert_honest(document, best)
    summary = summarise(document)
    assert summary.optimal and summary.certified and document.stages[-1].converged
    assert summary.tolerance or summary.upper_bound == summary.score


def tangle(size, edges, seed=1):
    """A random network, whose weak communities make for a hard proof."""
    return document_of(sorted(nx.gnm_random_graph(size, edges, seed=seed).edges), size)

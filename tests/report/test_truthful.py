"""On tiny problems, each figure and verdict that is printed is true by exact enumeration."""

import re
from fractions import Fraction
from operator import mul

import numpy as np
import pytest
from hypothesis import Phase, assume, example, given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

import modmax
from modmax.analysis.cores.stage import find_cores
from modmax.analysis.sweep.stage import sweep
from modmax.base.labels import by_size
from modmax.document.document import new_document
from modmax.export import table
from modmax.formats.document.codec import decode, encode
from modmax.problem.network import Network, Problem
from modmax.problem.posed import ill_posed
from modmax.running.run import Run
from modmax.search.stage import solve
from modmax_cli.report.entry import Entry
from modmax_cli.report.single import as_report
from tests import oracles
from tests.analysis.support import Asked
from tests.verdict import verify

pytestmark = pytest.mark.filterwarnings("ignore::modmax.ModmaxWarning")

WEIGHTS = [1, 1, 1, 2, 5, 0.1, 0.7997471700291946, 1.0000000001, 1e-9, 1e6, 1e12]
NUMBER = r"(-?[0-9.]+(?:e[-+]?[0-9]+)?)"


def decimal(number):
    return Fraction(repr(float(number)))


class Enumeration:
    """Every allowed partition of an undirected problem, and its score in fractions."""

    def __init__(self, document):
        network, self.problem = document.network, document.problem
        self.over = document.sweep.over if document.sweep else "resolution"
        every = oracles.partitions(oracles.copies(document))
        self.every = every[oracles.allowed(document, every)]
        self.layers = np.zeros((len(network.layers) or 1, *[len(network.nodes)] * 2), object)
        for u, v in (network.source, network.target), (network.target, network.source):
            self.layers[network.layer or 0, u, v] = list(map(decimal, network.weight))
        present = self.layers.astype(bool).any(axis=1).astype(int)
        self.couplings = np.zeros((every.shape[1],) * 2, int)
        self.telling = present.T @ present > 0  # the pairs on which two optima count as different
        if self.problem.coupled:  # in two layers
            self.couplings = np.kron([[0, 1], [1, 0]], np.eye(len(network.nodes), dtype=int))
            within = np.kron(np.eye(2), np.ones((len(network.nodes),) * 2))
            near = within + self.couplings * self.problem.coupling
            self.telling = near * np.outer(present, present) > 0

    def scores(self, partitions, at=None):
        posed = {key: decimal(getattr(self.problem, key)) for key in ("resolution", "coupling")}
        resolution, coupling = (posed if at is None else posed | {self.over: at}).values()
        matrix, size = self.couplings.astype(object) * coupling, self.layers.shape[1]
        whole = matrix.sum()
        for number, adjacency in enumerate(self.layers):
            own = slice(number * size, (number + 1) * size) if self.problem.coupled else slice(None)
            mass, terms = self.terms(adjacency, resolution)
            matrix[own, own] += terms * (mass if self.problem.layers else 1)
            whole += mass if self.problem.layers else 1
        whole = 2 if self.problem.objective == "cpm" else whole
        return np.array([matrix[row[:, None] == row].sum() / whole for row in np.array(partitions)])

    def terms(self, adjacency, resolution):
        """What a layer counts for, and what each of its arcs adds to its own score."""
        if self.problem.objective == "cpm":
            return 1, adjacency - resolution * (1 - np.eye(len(adjacency), dtype=int))
        terms, signs = 0, (adjacency * (adjacency > 0), adjacency * (adjacency < 0))
        mass = abs(signs[0] if self.problem.objective == "rubinov-sporns" else adjacency).sum()
        for sign in signs:
            if total := sign.sum():
                null = resolution * np.outer(sign.sum(0), sign.sum(0)) / total
                terms += (sign - null) / (mass if total > 0 else abs(adjacency).sum())
        return mass, terms

    def shortfall(self, membership, at=None):
        return max(self.scores(self.every, at)) - self.scores([membership], at)[0]

    def kind(self, labels):
        return tuple(np.equal.outer(labels, labels)[self.telling])


def figures(pattern, text):
    """Each number that stands in the text where the pattern has a #."""
    return [Fraction(found) for found in re.findall(pattern.replace("#", NUMBER), text)]


def slack(text):
    """By how much a partition may be beaten, if the text calls it optimal."""
    return min(figures("optimal within #", text) + [0] * bool(re.search("optimal(?! w)", text)))


def assert_true_of_the_best(document, truth, report, sentence):
    best = document.partitions[0].membership
    score, shortfall = truth.scores([best])[0], truth.shortfall(best)
    result = modmax.Result(document, document.network.nodes)
    [printed] = figures(r"(?:Modularity|CPM score) +# ", report)
    assert abs(printed - score) <= Fraction(1, 2_000_000) + 1e-12 * abs(truth.layers).sum()
    bounds = figures("Upper bound +#", report) + figures("upper bound #[,>]", repr(result))
    assert all(score + shortfall <= bound for bound in bounds + figures("exceeds #[;.]", sentence))
    assert all(shortfall <= gap for gap in figures("Gap +#", report))
    verdicts = re.findall(r"Gap +\S+ +(optimal[^:]*)", report)
    verdicts += re.findall(r", (optimal[^,>]*)", repr(result))
    verdicts += re.findall(r" and is proved (optimal.*?)(?:;|\.$)", sentence)
    assert all(shortfall <= slack(verdict) for verdict in verdicts)
    assert not result.optimal or shortfall <= result.tolerance


def assert_true_of_the_sweep(document, truth, report):
    rows = re.findall(rf"^ *{NUMBER} +{NUMBER} .*?  (optimal|gap|no bound)(.*)", report, re.M)
    for (low, high, status, rest), piece in zip(rows, document.sweep.pieces, strict=True):
        assert piece.ends[0] <= Fraction(low) < Fraction(high) <= piece.ends[1]
        worst = max(truth.shortfall(piece.membership, end) for end in piece.ends)
        if status != "no bound":
            assert worst <= (slack(status + rest) if status == "optimal" else figures("#", rest)[0])


def assert_true_of_the_cores(document, truth, report, sentence):
    scores, columns = truth.scores(truth.every), table(document, "cores")
    [margin] = figures("within # of it", sentence.replace("Within", "within"))
    assert figures("within # of the best", report) in ([margin], [])
    near = truth.every[scores >= max(scores) - margin]
    cores = by_size(np.unique(near.T, axis=0, return_inverse=True)[1].ravel())
    stated = np.array(columns["core"])
    proved = set(stated[np.array(columns["core_proved"], bool)])
    assert all(len(set(cores[stated == core])) == 1 < sum(stated == core) for core in proved)
    assert figures("of which # (?:is|are) proved to hold", sentence) in ([len(proved)], [])
    if re.search("all proved(?! optimal)", report) or "by a witness" in sentence:
        assert stated.tolist() == cores.tolist()
    optima = set(map(truth.kind, truth.every[scores == max(scores)]))
    if "Unique yes" in report or "no other partition is as good" in sentence:
        assert optima == {truth.kind(document.partitions[0].membership)}
    if "Unique no" in report or "another partition is as good" in sentence:
        assert len(optima) > 1


@st.composite
def problems(draw):
    layers = draw(st.sampled_from([None, None, None, "ordered", "shared"]))
    nodes = 3 if layers == "ordered" else draw(st.integers(3, 6))
    places = [(s, u, v) for s in range(1 + bool(layers)) for v in range(nodes) for u in range(v)]
    objective = draw(st.sampled_from(oracles.OBJECTIVES))
    signs = [1, 1, -1] if objective == "rubinov-sporns" or draw(st.booleans()) else [1]
    weights = st.builds(mul, st.sampled_from(WEIGHTS), st.sampled_from(signs))
    edges = draw(st.dictionaries(st.sampled_from(places), weights, min_size=2, max_size=8))
    assume(max(edges.values()) > 0)
    layer, *columns = map(
        list, zip(*sorted((*at, 1.0 * w) for at, w in edges.items()), strict=True)
    )
    network = Network([*"abcdef"][:nodes], *columns)
    if layers:
        network = replace(network, layers=["x", "y"], layer=layer)
    limits = [{}, {}, {}, {"max_communities": 2}]
    limits += [{"min_size": 2}, {"max_size": 2}] * (layers != "ordered")
    problem = Problem(
        objective=objective,
        signed=-1 in signs,
        resolution=draw(st.sampled_from([1.0, 0.5, 0.8])),
        layers=layers,
        coupling=draw(st.sampled_from([1.0, 0.0, 0.3])) if layers == "ordered" else 1.0,
        **draw(st.sampled_from(limits)),
    )
    assume(not ill_posed(network, problem.at(Fraction(3, 2))))
    return new_document(network, problem)


def sweep_of_either(document, run):
    over = {"over": "coupling"} if document.problem.coupled else {}
    return sweep(document, run, low=0.25, high=1.5, **over)


STAGES = {
    "solve": solve,
    "sweep": sweep_of_either,
    "cores": find_cores,
    "wide cores": lambda document, run: find_cores(document, run, within=0.0999999),
}
stops = st.sampled_from([0, 1, 3, 10, 40, 5000, 5000, 5000])
pipes = st.lists(st.tuples(st.sampled_from(list(STAGES)), stops), min_size=1, max_size=2)
FORBIDDEN = [(0, 1, 5), (0, 2, -1e12), (2, 3, 5)]


@pytest.mark.slow
@settings(max_examples=80, phases=[Phase.explicit, Phase.generate])  # each is small as it is
@given(problems(), pipes)
@example(oracles.document_of(FORBIDDEN, objective="cpm", signed=True), [("cores", 5000)])
def test_what_is_printed_is_true(document, pipe):
    for stage, stop in pipe:
        document = STAGES[stage](document, Run(budget=Asked(stop)))
    document, truth = decode(encode(document), "the output"), Enumeration(document)
    lines = as_report(Entry.of("-", document), document)
    report, sentence = " ".join(" ".join(lines).split()), verify(document, allow_uncertified=True)
    assert_true_of_the_best(document, truth, report, sentence)
    if document.sweep:
        assert_true_of_the_sweep(document, truth, "\n".join(lines))
    if document.cores:
        assert_true_of_the_cores(document, truth, report, sentence)

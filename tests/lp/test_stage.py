"""The triangle LP against CBC with all its inequalities, and against published values."""

import numpy as np
import pytest

from modmax.base.errors import InputError, ModmaxWarning, SolverError
from modmax.formats.document.codec import encode
from modmax.formats.load import load
from modmax.lp.stage import solve_lp
from modmax.relaxation.fit import SizeLimits
from modmax.running import memory
from modmax.running.budget import Budget
from modmax.running.run import Run
from modmax.running.workers import Threads
from tests.oracles import (
    document_of,
    modularity_matrix,
    optimum,
    random_document,
    reference,
    triangle_lp,
    variant_document,
)
from tests.verdict import verify

SOLVERS = ["cbc", "first-order"]
SMALL = ["karate.graph", "dolphins.graph", "lesmis.txt.gz", "polbooks.gml", "football.gml"]


def distances(document):
    """The document's metric on all pairs, by Floyd and Warshall."""
    network = document.network
    distance = 1 - np.eye(len(network.nodes))
    held = [(u, v, 0) for u, v in document.problem.together]
    for u, v, length in [
        *zip(network.source, network.target, document.metric.lengths, strict=True),
        *held,
    ]:
        distance[u, v] = distance[v, u] = min(distance[u, v], length)
    for via in range(len(distance)):
        distance = np.minimum(distance, distance[:, [via]] + distance[[via]])
    return distance


@pytest.mark.slow
@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("seed", range(25))
def test_the_bound_is_the_lp_value(solver, seed):
    pairs = [["together", "apart"], [], []][seed % 3]
    document = variant_document(seed, nodes=8, constraints=pairs)
    solved = solve_lp(document, Run(), solver=solver)
    assert solved.bounds[0].value == pytest.approx(triangle_lp(document), abs=1e-5)
    assert solved.stages[-1].converged and solved.stages[-1].solver == solver
    assert "no partition exceeds" in verify(solved)


@pytest.mark.slow
@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("seed", range(25, 45))
def test_the_bound_covers_every_variant(solver, seed):
    solved = solve_lp(document := variant_document(seed), Run(), solver=solver)
    assert solved.bounds[0].value >= optimum(document) and verify(solved)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("seed", range(8))
def test_the_metric_attains_the_bound(solver, seed):
    document = random_document(seed, nodes=12, weights=True, loops=True)
    solved = solve_lp(document, Run(), solver=solver)
    value = (modularity_matrix(document) * (1 - distances(solved))).sum()
    assert value == pytest.approx(solved.bounds[0].value, abs=2e-5)


@pytest.mark.parametrize("solver", [*SOLVERS, "flow"])
def test_the_bound_holds_with_no_time(solver):
    document = random_document(1, density=0.5)
    with pytest.warns(ModmaxWarning, match="time limit"):
        solved = solve_lp(document, Run(budget=Budget(1e-9)), solver=solver)
    assert solved.bounds[0].value >= optimum(document)
    assert solved.stages[-1].stopped == "time-limit" and not solved.stages[-1].converged


@pytest.mark.slow
@pytest.mark.parametrize("solver", [*SOLVERS, "flow"])
def test_threads_do_not_change_a_byte(solver):
    document = random_document(2, nodes=30, density=0.12)
    with Threads(3) as threads:
        several = solve_lp(document, Run(workers=threads), solver=solver)
    assert encode(several) == encode(solve_lp(document, Run(), solver=solver))


def test_auto_takes_flows_where_rows_do_not_fit():
    document = random_document(2, density=0.5)
    assert solve_lp(document, Run()).stages[-1].solver == "cbc"
    bound = solve_lp(document, Run(), limits=SizeLimits(most_nodes=0)).bounds[0]
    assert (bound.method, bound.certificate) == ("flow", None)
    assert bound.value >= triangle_lp(document) - 1e-7


@pytest.mark.parametrize("program", [None, b"\xcf\xfa\xed\xfe", b"#!/bin/sh\nexit 127"])
def test_auto_goes_on_where_cbc_cannot_start(monkeypatch, tmp_path, program):
    """It is missing, built for another system, or lacks a library."""
    if program:
        (tmp_path / "cbc").write_bytes(program)
        (tmp_path / "cbc").chmod(0o700)
    monkeypatch.setattr("pulp.PULP_CBC_CMD.pulp_cbc_path", str(tmp_path / "cbc"))
    rings = [(start + u, start + (u + 1) % 5, 1) for start in (0, 5) for u in range(5)]
    document = document_of(rings)
    with pytest.warns(ModmaxWarning, match="CBC cannot start.*first-order solver") as notes:
        solved = solve_lp(document, Run())
    assert [note.category for note in notes].count(ModmaxWarning) == 1
    assert solved.stages[-1].converged and solved.stages[-1].solver == "first-order"
    with pytest.raises(SolverError, match=r"CBC cannot start.*use --solver first-order"):
        solve_lp(document, Run(), solver="cbc")
    monkeypatch.undo()
    assert solved.bounds[0].value == pytest.approx(triangle_lp(document), abs=1e-5)


@pytest.mark.slow
def test_a_component_of_almost_no_weight_does_not_overflow():
    edges = [(0, 1, 1), (2, 3, 1e-160), (3, 4, 1e-160), (4, 5, 1e-160)]
    solved = solve_lp(document_of(edges, apart=[(2, 4)]), Run(), solver="first-order")
    assert solved.bounds[0].value == pytest.approx(0, abs=1e-6) and verify(solved)


def test_flows_are_refused_on_a_signed_network():
    with pytest.raises(InputError, match="not negative"):
        solve_lp(random_document(2, density=0.6, signed=True), Run(), solver="flow")


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_solver_that_cannot_fit_is_refused(monkeypatch, solver):
    monkeypatch.setattr(memory, "available", lambda: 1000)
    with pytest.raises(InputError, match=r"would need about .* GB.*use --solver flow"):
        solve_lp(random_document(2, density=0.5), Run(), solver=solver)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "solver"), [*((n, s) for n in SMALL for s in SOLVERS), ("jazz.graph", "first-order")]
)
def test_published_values_are_met(networks, name, solver):
    solved = solve_lp(load(networks / name), Run(), solver=solver)
    expected = float(reference(networks, name)["triangle_lp"])
    assert solved.bounds[0].value == pytest.approx(expected, abs=2e-5)

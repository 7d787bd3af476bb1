"""The table of cores against enumeration."""

import numpy as np
import pytest

from modmax.analysis.cores.stage import find_cores
from modmax.export import table
from modmax.running.run import Run
from tests.oracles import OBJECTIVES, modularity, partitions, variant_document


@pytest.mark.slow
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_a_partition_exists_that_makes_each_move_at_its_cost(objective):
    checked = 0
    for seed in range(4):
        posed = variant_document(seed, objective=objective, nodes=7, constraints=(), density=0.5)
        within = 1.0 if objective == "cpm" else 0.05
        document = find_cores(posed, Run(), within=within)
        columns = {
            title: np.array(cells, object) for title, cells in table(document, "cores").items()
        }
        every = partitions(7)
        loss = modularity(posed, every).max() - modularity(posed, every)
        steady = np.flatnonzero(~columns["wavers"].astype(bool))
        assert table(document, "nodes")["core"] == list(columns["core"])
        assert set(columns["cost"][steady]) == {None}
        for node in np.flatnonzero(columns["cost"] != None):  # noqa: E711
            same_cost = every[abs(loss - columns["cost"][node]) < 1e-9]
            joined = [
                {*columns["community"][steady[row[steady] == row[node]]]} for row in same_cost
            ]
            apart = [each for each in joined if columns["community"][node] not in each]
            assert columns["goes_to"][node] in {min(each, default="new") for each in apart}
            assert columns["cost"][node] <= within + 1e-9
            checked += 1
    assert checked > 2

import numpy as np
import pytest

from modmax.lp._tableau import Tableau


def rows_of(tableau):
    _, sizes, nodes = tableau.shapes()
    members = np.split(nodes, np.cumsum(sizes)[:-1])
    return [
        (row.tolist(), spelled, multiplier)
        for row, spelled, multiplier in zip(
            members, tableau.spelled(), tableau.multipliers(), strict=True
        )
    ]


@pytest.mark.parametrize("regions", [1, 3, 30])
def test_dropping_idle_rows_keeps_the_others_whole_and_sorts_them_by_region(regions):
    rng = np.random.default_rng(regions)
    sizes, centres = rng.integers([[3], [1]], [[10], [3]], (2, 500), np.int32)
    nodes = np.concatenate([rng.permutation(30)[:size] for size in sizes]).astype(np.int32)
    multipliers = np.maximum(rng.normal(size=len(sizes)), 0)
    region = rng.integers(regions, size=30, dtype=np.int32)
    tableau = Tableau(30, 1, 30)
    tableau.extend(centres, sizes, nodes, multipliers)
    before = rows_of(tableau)

    tableau.drop_idle(region)

    after = rows_of(tableau)
    assert sorted(after) == sorted(row for row in before if row[2] > 0)
    visited = [region[row[len(row) // 2]] for row, _, _ in after]
    assert visited == sorted(visited)
    tableau.extend(centres, sizes, nodes, multipliers)
    assert tableau.rows == len(before)

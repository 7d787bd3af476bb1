import numpy as np
import pytest

from modmax.relaxation._cut_pool import CutPool


def rows_of(cut_pool):
    _, sizes, nodes = cut_pool.shapes()
    members = np.split(nodes, np.cumsum(sizes)[:-1])
    return [
        (row.tolist(), inequalities, multiplier)
        for row, inequalities, multiplier in zip(
            members, cut_pool.inequalities(), cut_pool.multipliers(), strict=True
        )
    ]


@pytest.mark.parametrize("regions", [1, 3, 30])
def test_dropping_idle_rows_keeps_the_others_whole_and_sorts_them_by_region(regions):
    rng = np.random.default_rng(regions)
    sizes, centres = rng.integers([[3], [1]], [[10], [3]], (2, 500), np.int32)
    nodes = np.concatenate([rng.permutation(30)[:size] for size in sizes]).astype(np.int32)
    multipliers = np.maximum(rng.normal(size=len(sizes)), 0)
    region = rng.integers(regions, size=30, dtype=np.int32)
    cut_pool = CutPool(30, 1, 30)
    cut_pool.extend(centres, sizes, nodes, multipliers)
    before = rows_of(cut_pool)

    cut_pool.drop_idle(region)

    after = rows_of(cut_pool)
    assert sorted(after) == sorted(row for row in before if row[2] > 0)
    visited = [region[row[len(row) // 2]] for row, _, _ in after]
    assert visited == sorted(visited)
    cut_pool.extend(centres, sizes, nodes, multipliers)
    assert cut_pool.rows == len(before)

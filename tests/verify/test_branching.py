"""Pairs that a path fixes by symmetry."""

import pytest

from modmax.base.errors import CheckError
from tests.verify.test_tree import leaf, prove

CLAW = [(0, 1, 1), (0, 2, 1), (0, 3, 1), (0, 4, 2)]  # 1, 2 and 3 are twins
FORK, OTHER = (0, 1, 0), [(0, 1, 1)]


def tree(*paths, edges=CLAW, **problem):
    return prove(*(leaf(fixed=path) for path in paths), edges=edges, **problem)


def test_twins_are_parted_along_with_the_pair():
    below = [(0, 4, 0)]
    images = [*below, FORK, (0, 2, 2), (3, 0, 2)]
    assert tree(images, below + OTHER, [(0, 4, 1)]) == tree([])


def test_twins_need_equal_sizes_only_where_sizes_are_limited():
    paths, held = [[FORK, (0, 2, 2)], OTHER], {"together": [(1, 5)]}
    held |= {"objective": "cpm", "resolution": 0, "edges": [*CLAW, (5, 5, 1)]}
    assert tree(*paths, **held) == tree([], **held)
    with pytest.raises(CheckError, match="differ in size"):
        tree(*paths, **held, max_size=3)


REFUSED = [
    ("costs tell", [[FORK, (0, 4, 2)], OTHER], {}),
    ("costs tell", [[FORK, (0, 2, 2)], OTHER], {"edges": [(0, 1, 1 + 2**-52), *CLAW[1:]]}),
    ("fixed pairs tell", [[FORK, (0, 2, 2)], OTHER], {"apart": [(1, 4)]}),
    ("fixed pairs tell", [[(2, 4, 1), FORK, (0, 2, 2)]], {}),
    ("fixed pairs tell", [[(2, 4, 1), (1, 4, 0), FORK, (0, 2, 2)]], {}),
    ("follows no fork", [[(0, 1, 2)]], {}),
    ("follows no fork", [[(0, 2, 2)]], {"apart": [(0, 1)]}),
    ("follows no fork", [[FORK], [*OTHER, (0, 2, 2)]], {}),
    ("shares no group", [[FORK, (2, 3, 2)], OTHER], {}),
    ("missing a branch", [[FORK, (0, 2, 2)]], {}),
    ("by symmetry where", [[FORK, (0, 2, 2)], [FORK, (0, 2, 1)]], {}),
    ("by symmetry where", [[FORK, (0, 4, 1)], [FORK, (0, 4, 2)], OTHER], {}),
]


@pytest.mark.parametrize(("reason", "paths", "problem"), REFUSED)
def test_a_false_symmetry_is_refused(reason, paths, problem):
    with pytest.raises(CheckError, match=reason):
        tree(*paths, **problem)

"""Writing multipliers into a certificate, and reading them back."""

import json

import msgspec
import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from modmax.document.certificate import Leaf
from modmax.proof._digits import json_list
from modmax.relaxation.cuts.family import Cuts, Shape
from modmax.relaxation.dual import Dual, Factor, dual_of, leaf_line, root_for


@given(st.lists(st.integers(-(2**63) + 1, 2**63 - 1)))
def test_numbers_are_written_as_json(numbers):
    assert json.loads(json_list(np.array(numbers, np.int64))) == numbers


@given(st.floats(0, 1e12))
def test_numerators_stay_below_what_a_double_holds(largest):
    assert largest * root_for(largest) ** 2 < 2**53


def test_a_dual_comes_back_in_a_block_for_each_shape_without_its_idle_rows():
    cuts = Cuts(
        shapes=(Shape("star", 3, 1), Shape("star", 5, 2), Shape("crowd", 3), Shape("forest", 2)),
        shape=np.array([0, 0, 1, 2, 3, 0], np.int32),
        nodes=np.array([0, 1, 2, 1, 2, 3, 0, 1, 2, 3, 4, 0, 2, 4, 3, 1, 4, 0, 1], np.int32),
        multipliers=np.array([0, 1, 2, 3, 4, 5]) / 16,
    )
    dual = Dual((cuts,), Factor(np.array([4, 0, 2]), np.array([[1, -2]] * 3) / 4), root=4.0)
    line = leaf_line(7, ((0, 4, 1),), dual.encoded())
    leaf = msgspec.json.decode(line, type=Leaf)
    assert (leaf.part, leaf.fixed, leaf.denominator) == (7, [(0, 4, 1)], 16)
    assert [(block.kind, block.nodes, block.multipliers) for block in leaf.rows] == [
        ("star", [1, 2, 3, 4, 0, 1], [1, 5]),
        ("star", [0, 1, 2, 3, 4], [2]),
        ("crowd", [0, 2, 4], [3]),
        ("forest", [3, 1], [4]),
    ]
    back = Dual.of(leaf)
    assert leaf.core == [4, 0, 2] and (back.factor.matrix == dual.factor.matrix).all()
    assert back.encoded() == dual_of(line) == dual.encoded()

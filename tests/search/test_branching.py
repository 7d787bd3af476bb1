from types import SimpleNamespace

import numpy as np
import pytest

from modmax.relaxation.cuts.family import Cuts, Shape
from modmax.search import branching
from modmax.search.node import Node
from modmax.search.settings import DEFAULTS

PAIRS = [(0, 1), (3, 4)]  # one in each of two triangles


@pytest.mark.parametrize(
    ("together", "multipliers", "free", "chosen"),
    [
        ([0.5, 0.5], [1, 2], [1, 1], (3, 4)),
        ([0.5, 0.9], [1, 1], [1, 1], (0, 1)),
        ([0.5, 1e-6], [1, 1e12], [1, 1], (0, 1)),  # a huge penalty does not magnify an error in y
        ([0.0, 1.0], [0, 0], [0, 1], (3, 4)),  # with nothing to go by, the pair is still a free one
    ],
)
def test_the_pair_is_in_doubt_where_the_bound_rests(
    monkeypatch, together, multipliers, free, chosen
):
    monkeypatch.setattr(branching, "twins_of", lambda *_: [])
    cuts = Cuts.alike(Shape("star", 3, 1), np.arange(6), np.array(multipliers, float))
    index = SimpleNamespace(ends=lambda: np.transpose(PAIRS))
    relaxation = SimpleNamespace(
        instance=SimpleNamespace(size=6),
        cut_set=SimpleNamespace(cuts=lambda: (cuts,)),
        variables=SimpleNamespace(index=index, mean=np.array(together), step=np.array(free)),
    )
    paths = branching.branches(relaxation, Node(0, (), 1.0), 0.0, DEFAULTS)
    assert paths == [((*chosen, 0),), ((*chosen, 1),)]

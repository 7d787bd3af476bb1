import warnings

import numpy as np

import modmax


def test_what_the_caller_tells_numpy_does_not_reach_the_solvers(tmp_path):
    (path := tmp_path / "net.txt").write_text("a b 1\nb c 1\nc d 1e-300\nd e 1e-300\ne c 1e-310\n")
    with np.errstate(all="raise"), warnings.catch_warnings(action="error"):
        assert modmax.verify_proof(modmax.solve(path, weight="3", threads=2)).optimal
        assert np.geterr()["under"] == "raise"

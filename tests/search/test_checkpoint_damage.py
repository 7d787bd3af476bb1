"""A checkpoint that was changed and given a new digest is refused before a kernel reads it."""

import hashlib
import json

import pytest

from modmax.base.errors import InputError
from modmax.running.run import Run
from modmax.search.stage import solve
from tests.search.support import Countdown, tangle

HEADING, LEAF = 0, 1  # lines of a checkpoint with one open leaf


def rows(kind, nodes, multipliers, size=3, centres=1):
    block = {"kind": kind, "centres": centres, "size": size}
    return {"rows": [{**block, "nodes": nodes, "multipliers": multipliers}]}


@pytest.mark.parametrize(
    ("line", "change", "reason"),
    [
        (LEAF, rows("star", [0, 1, 2] * 9, [1]), "do not match its size"),
        (LEAF, rows("star", [0, 1, 1], [1]), "repeats a node"),
        (LEAF, rows("star", [0, 1, 99], [1]), "outside its part"),
        (LEAF, rows("star", [0, 1, 2], [-1]), "negative"),
        (LEAF, rows("hub", [0, 1, 2], [1], centres=9), "more weight than nodes"),
        (LEAF, rows("forest", [0, 1, 2], [1], centres=0), "exact number of communities"),
        (LEAF, {"factor": [[1]] * 99}, "one row for each group"),
        (LEAF, {"factor": [[1], [1]], "core": [0, 0]}, "repeats a node"),
        (LEAF, {"denominator": 0}, "not positive"),
        (LEAF, {"fixed": [[3, 3, 1]]}, "a pair that its part does not have"),
        (HEADING, {"partitions": [[0]]}, "each node one community"),
        (HEADING, {"closed": [[7, 0.5]]}, "a part that does not exist"),
        (HEADING, {"open": [0.5, 0.5]}, "lacks a leaf"),
    ],
)
@pytest.mark.filterwarnings("ignore::modmax.base.errors.ModmaxWarning")
def test_a_sealed_checkpoint_with_a_fault(tmp_path, line, change, reason):
    document, path = tangle(14, 36), tmp_path / "saved"
    solve(document, Run(budget=Countdown(0)), checkpoint=path)
    *contents, _ = map(json.loads, path.read_bytes().splitlines())
    contents[line].update(change)
    lines = [json.dumps(each).encode() for each in contents]
    seal = b'{"sha256":"%s"}' % hashlib.sha256(b"".join(lines)).hexdigest().encode()
    path.write_bytes(b"\n".join([*lines, seal, b""]))
    with pytest.raises(InputError, match=f"is damaged .*{reason}"):
        solve(document, Run(), checkpoint=path)

"""Signatures, docstrings and messages speak Python, and agree with the commands."""

import inspect
import pickle
import re
import subprocess
import sys

import igraph
import networkx
import pytest

import modmax
from modmax.api.wording import in_python
from modmax.base.options import options
from modmax.formats.options import Posing, Reading
from modmax.lp.stage import solve_lp
from modmax_cli import parsing
from modmax_cli.commands import command_of
from tests.cli.support import ROOT

FUNCTIONS = [name for name in modmax.__all__ if name.islower()]
OPTIONS = [*options(Reading), *options(Posing), *options(solve_lp)]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_help_is_enough(name):
    function = getattr(modmax, name)
    parameters, text = inspect.signature(function).parameters, inspect.getdoc(function)
    assert all(each.kind is each.KEYWORD_ONLY for each in list(parameters.values())[1:])
    assert re.findall(r"^(\w+) : .+\n    \S", text, re.MULTILINE) == list(parameters)
    assert "\nReturns\n" in text and ">>> " in text
    assert not re.search(r"--[a-z]|modmax-", text)
    assert pickle.loads(pickle.dumps(function)) is function  # as a pool of processes needs


def test_the_stub_is_current(tmp_path):
    subprocess.run([sys.executable, ROOT / "scripts/stub", tmp_path / "fresh.pyi"], check=True)
    kept = (ROOT / "modmax/api/signatures.pyi").read_text()
    assert (tmp_path / "fresh.pyi").read_text() == kept, "run scripts/stub"


def test_python_and_the_command_take_the_same_numbers():
    assert modmax.solve_sdp(igraph.Graph.Ring(6), rank=6000).two_way_bound >= 1 / 6
    [rank] = [each for each in options(command_of("modmax-sdp")) if each.name == "rank"]
    assert rank.in_range(6000)
    with pytest.raises(modmax.InputError, match=rank.expected):
        modmax.solve_sdp(igraph.Graph.Ring(6), rank=2**31)
    with pytest.raises(modmax.InputError, match=rank.expected):
        parsing.call(command_of("modmax-sdp"), {"rank": str(2**31)})


@pytest.mark.parametrize(
    ("message", "reworded"),
    [
        ("pass --unweighted to ignore it", "pass unweighted=True to ignore it"),
        ("--directed, or --undirected.", "directed=True, or directed=False."),
        ("use --solver first-order", "use solver='first-order'"),
        ("pass --target 3 if so", "pass target='3' if so"),
        ("pass --source 'from'", "pass source='from'"),
        ("--communities 7 and --resolution 1e-05", "communities=7 and resolution=1e-05"),
        ("--max-communities is impossible", "`max_communities` is impossible"),
        ("modmax-solve --certificate FILE keeps", "modmax.solve certificate=FILE keeps"),
        ("the node '--signed' isn't --signed's", "the node '--signed' isn't signed=True's"),
        ("the file's --weight and node's", "the file's `weight` and node's"),
        ("modmax-solve.txt, a/--signed, a--b", "modmax-solve.txt, a/--signed, a--b"),
    ],
)
def test_flags_become_arguments_and_the_users_text_stays(message, reworded):
    assert in_python(message, OPTIONS) == reworded


def test_errors_and_warnings_name_arguments():
    with pytest.raises(modmax.InputError, match=r"from '--signed' to 'b' .* pass signed=True"):
        modmax.solve([("--signed", "b", -1)])
    with pytest.warns(modmax.ModmaxWarning, match="pass directed=False to ignore") as notes:
        modmax.solve(networkx.DiGraph([(0, 1), (1, 2)]))
    assert notes[0].filename == __file__

"""Every name that a script or a program could use in a release still exists."""

import inspect
import json
import subprocess
import tomllib
from functools import cache
from operator import attrgetter
from pathlib import Path

import pytest

import modmax
from modmax.base.options import options
from modmax.formats.document.codec import schema
from modmax_cli.commands import command_of
from tests.cli.support import KARATE, ROOT, environment

pytestmark = pytest.mark.filterwarnings("ignore::modmax.ModmaxWarning")

RELEASED = tomllib.loads(Path(__file__).with_name("interface.toml").read_text())


def each(section):
    return pytest.mark.parametrize(
        ("owner", "released"), RELEASED[section].items(), ids=list(RELEASED[section])
    )


def report(flags):
    command = ["modmax-bound", KARATE, "--partition", "club", *flags.split()]
    return subprocess.run(command, env=environment(), capture_output=True, check=True).stdout


@cache
def analysed(layered):
    if not layered:
        return modmax.find_cores(KARATE, threads=1)
    cores = modmax.find_cores([[(0, 1), (2, 3)], [(0, 1), (1, 2)]], layers="ordered", threads=1)
    return modmax.bootstrap(cores, samples=2, threads=1)


@each("commands")
def test_commands_flags_and_choices(owner, released):
    assert owner in tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["scripts"]
    declared = [(flag, option) for option in options(command_of(owner)) for flag in option.flags]
    present = {flag for flag, _ in declared}
    present |= {f"{flag} {choice}" for flag, option in declared for choice in option.choices}
    assert set(released) - present == set()


@each("json-keys")
def test_keys_of_the_report(owner, released):
    assert set(released) - json.loads(report(owner)).keys() == set()


@each("tsv-columns")
def test_columns_keep_their_places(owner, released):
    header = report(owner).decode().splitlines()[0].split("\t")
    assert header[: len(released)] == released


@each("table-columns")
def test_columns_of_tables_keep_their_places(owner, released):
    to, _, layered = owner.partition(" in ")
    assert list(analysed(bool(layered)).table(to))[: len(released)] == released


@each("document-keys")
def test_keys_of_the_document(owner, released):
    assert set(released) - schema()["$defs"][owner]["properties"].keys() == set()


@each("python-names")
def test_python_names(owner, released):
    holder = modmax if owner == "modmax" else analysed(False)
    assert [name for name in released if not hasattr(holder, name)] == []


@each("python-arguments")
def test_python_arguments_and_their_defaults(owner, released):
    parameters = inspect.signature(attrgetter(owner)(modmax)).parameters
    present = {*parameters, *(f"{name}={each.default!r}" for name, each in parameters.items())}
    assert set(released) - present == set()
    assert next(iter(parameters)) == released[0].partition("=")[0]

"""What the tests of whole files share."""

import csv
import io
import re
import shlex
import sys
import zipfile
from pathlib import Path

import numpy as np

from modmax.problem.constraints import violation
from modmax.problem.objective import Objective

CASES = Path(__file__).parents[1] / "cases"
FAULTS = CASES.with_name("faults")


def table(path):
    return list(csv.DictReader(path.read_text().splitlines(), delimiter="\t"))


def keywords(options):
    """Options of a command as keywords of Reading and Posing."""
    kinds = {"resolution": float, "communities": int, "max_communities": int}
    kinds |= dict.fromkeys(("together", "apart"), CASES.joinpath)
    found = {}
    for option in f" {options}".split(" --")[1:]:
        flag, *value = shlex.split(option)
        name = flag.replace("-", "_")
        found[name] = kinds.get(name, str)(*value) if value else True
    return found


def partitions(size):
    found = [[0]]
    for _ in range(size - 1):
        found = [[*labels, label] for labels in found for label in range(max(labels) + 2)]
    return np.array(found, np.int32)


def optimum(document):
    names, problem = document.network.nodes, document.problem
    objective, labels = Objective.of(document.network, problem), partitions(len(names))
    if problem.constrained:
        labels = labels[[violation(names, problem, row) is None for row in labels]]
    together = labels[:, :, None] == labels[:, None, :]
    return objective.constant + (together * objective.dense()).sum(axis=(1, 2)).max() / 2


def piped(monkeypatch, path):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(path.read_bytes())))
    return "-"


def written(write, *arguments, **options):
    """The bytes that a library's function writes to a file."""
    write(stream := io.BytesIO(), *arguments, **options)
    return stream.getvalue()


def zipped(files):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return stream.getvalue()


def offered(message):
    """The first option that a refusal offers with a value, as keywords."""
    return keywords(re.search(r"--[a-z]+ ('[^']*'|\w+)", message.rpartition("; ")[2])[0])

"""Files that are easy to read wrongly, with what tests/faults/expected.tsv says of each.

A row that `must` be `read` has that many nodes and that exact optimum. One to `refuse` gets a
line that names the cause. Where `either` will do, the tables below say which it is.
"""

import shlex
import time
from contextlib import suppress
from fractions import Fraction

import pytest

from modmax.base.errors import InputError
from modmax.formats.partitions.partition import read_partition
from modmax.record.results import with_given
from tests.formats.support import FAULTS, keywords, optimum, piped, table

ROWS = table(FAULTS / "expected.tsv")
# By file and options: words of the refusal, and options in it with which the file is then read.
REFUSALS = {
    "T-multi.sif --source 1 --target 3": ("line 1: 'c' seems to be one more", "--format sif"),
    "T.xgmml": ("XGMML; export", None),
    "T.g6": ("graph6 or sparse6; convert", None),
    "T.parquet": ("Parquet file; convert", None),
    "T-sociopatterns.dat": ("column 1 holds rising numbers", "--source 2 --target 3"),
    "T-biogrid.tab3.txt": (
        "Interaction ID' identifies the rows",
        "--source 'Entrez Gene Interactor A' --target 'Entrez Gene Interactor B'",
    ),
    "matrix-header-only.csv": ("no edges", None),
    "formula-unsaved.xlsx": ("line 2: a formula has no saved value", None),
    "mtx-array-pattern.mtx": ("no array of the type pattern", None),
    "T.txt --partition part-NA.csv": ("line 2: 'a' has no community, but 'NA'", None),
    "infomap-intra.net": ("it has the layers '1', '2'; pass --layers", None),
    "npy-nan-absent.npy --unweighted": ("write 0 where there is no edge", None),
    "layers-first.edges": ("column 1 has few values, as layers do", "--source 2 --target 3"),
    "nominations.csv": ("both seem to list neighbours", "--format adjlist"),
    "R-NA-end.csv": ("line 9: the edge from 'y' to 'NA' has 'NA' for a missing name", None),
    "xlsx-error-cell.xlsx": ("line 9: the edge from 'a' to '#N/A'", None),
    "zip-citation-edges.zip": ("holds 'citation_edges.csv', 'coauthor_edges.csv'", None),
    "mat-stack.mat": ("shared for the layers in 'networks'", None),
    "cyjs-edge-no-target.cyjs": ("an edge lacks its source or target", None),
    "pace-half.gr": ("promises 8 edges, but 4 follow", None),
    "dimacs-min.min": ("a flow problem in DIMACS", "--weight capacity"),
}


def title(row):
    return f"{row['file']} {row['options']}".strip()


@pytest.mark.filterwarnings("ignore::modmax.base.errors.ModmaxWarning")
@pytest.mark.parametrize("row", ROWS, ids=title)
@pytest.mark.parametrize("named", [True, False], ids=["file", "pipe"])
def test_fault(row, named, read, refusal, monkeypatch):
    def given():
        return FAULTS / row["file"] if named else piped(monkeypatch, FAULTS / row["file"])

    monkeypatch.chdir(FAULTS)
    options = row["options"]
    if row["command"] == "bound":
        check_partition(row, read(given()).document)
        return
    if row["must"] == "refuse" or (row["must"] == "either" and title(row) in REFUSALS):
        words, remedy = REFUSALS[title(row)]
        message = refusal(given(), **keywords(options))
        assert words in message
        assert not any(word in message for word in shlex.split(options) if word[:2] == "--")
        if remedy is None:
            return
        assert remedy in message
        options = remedy
    document = read(given(), **keywords(options)).document
    assert len(document.network.nodes) == int(row["nodes"])
    assert optimum(document) == pytest.approx(float(Fraction(row["modularity"])), abs=1e-12)


def check_partition(row, document):
    spec = keywords(row["options"])["partition"]
    if row["must"] == "refuse":
        with pytest.raises(InputError, match=REFUSALS[title(row)][0]):
            read_partition(spec, document)
        return
    score = with_given(document, read_partition(spec, document), "it").given.score
    assert len(document.network.nodes) == int(row["nodes"])
    assert score == pytest.approx(float(Fraction(row["modularity"])))


def test_the_remedy_for_a_stack(read):
    document = read(FAULTS / "mat-stack.mat", layers="shared").document
    assert optimum(document) == pytest.approx(5 / 14)


def test_what_the_faults_say_besides(read):
    assert read(FAULTS / "pajek-entity.net").nodes[0] == "Čuk"
    assert read(FAULTS / "T-netzschleuder.csv.zip").nodes == list("abcdef")
    assert read(FAULTS / "T-R-checknames.csv").nodes[:3] == ["HLA-A", "b b", "3c"]
    assert read(FAULTS / "T-string.tsv").noted("choose from 'combined_score'")
    assert read(FAULTS / "corr-unit-diagonal.csv").noted("--loops drop")
    assert read(FAULTS / "corr-unit-diagonal.csv", loops="twice").notes == []
    assert not read(FAULTS / "mtx-duplicate-general.mtx").document.problem.directed


@pytest.mark.parametrize("path", sorted(FAULTS.glob("slow/*")), ids=lambda path: path.name)
def test_a_slow_file_thirty_times_as_long(path, read):
    """In quadratic time this takes many minutes, and in linear time a fraction of a second."""
    text = path.read_text()
    began = time.process_time()
    with suppress(InputError):
        read(text[:420] + text[420:840] * (30 * len(text) // 420) + text[420:])
    assert time.process_time() - began < 20

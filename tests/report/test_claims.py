"""Documents that are consistent, and of which it is easy to say something false."""

import csv
import json
from pathlib import Path

import pytest

from tests.cli.conftest import modmax  # noqa: F401
from tests.cli.support import CASES

# ruff: noqa: F811

CLAIMS = Path(__file__).parent / "claims"


def said(modmax, name, options=""):
    """The checker's sentence, the report in one line, and the figures for programs."""
    status, document, sentence = modmax(f"verify {options}", CLAIMS / name)
    assert status == 0, sentence
    report = " ".join(modmax("bound", stdin=document).out.decode().split())
    return sentence, report, json.loads(modmax("bound --json", stdin=document).out)


def test_a_forbidding_weight_does_not_widen_the_tolerance(modmax):
    sentence, report, fields = said(modmax, "wide-tolerance.json")
    assert "no partition exceeds 8.0" in sentence
    assert "Upper bound 8.000000" in report and "Gap 8.000000 not proved optimal" in report
    assert not fields["optimal"]
    assert modmax("bound --max-gap 0", CLAIMS / "wide-tolerance.json").status == 1


def test_a_wide_tolerance_hides_no_gap(modmax):
    Path("net.txt").write_text("a b 1000000000000.5\nc d 5.123\n")
    Path("mine.txt").write_text("a b\nc\nd\n")
    posed = "net.txt --objective cpm --resolution 1"
    document = json.loads(modmax(f"refine {posed} --partition mine.txt | solve").out)
    worse = {"modularity": 999999999999.5, "found_by": "given", "membership": [0, 0, 1, 2]}
    Path("a.json").write_text(json.dumps(document | {"partitions": [worse]}))
    status, out, err = modmax("bound a.json --max-gap 0")
    assert status == 1 and "is above --max-gap 0" in err
    label, gap, *verdict = out.decode().splitlines()[3].split()
    assert (label, verdict[:3]) == ("Gap", ["optimal", "within", "550:"]) and float(gap) >= 4.123


def test_the_rounding_of_real_weights_passes_max_gap_and_keeps_its_qualifier(modmax):
    Path("a.json").write_bytes(modmax("solve --signed", CLAIMS / "margin.txt").out)
    status, out, _ = modmax("bound a.json --max-gap 0")
    assert status == 0 and b" 1e-9  optimal within 1e-9" in out
    assert modmax("bound a.json a.json").out.count(b"optimal within 1e-9, certified") == 2


@pytest.mark.parametrize("name", ["not-unique.json", "stale-cores.json"])
def test_nothing_is_said_of_cores_whose_partition_is_beaten(modmax, name):
    sentence, _, fields = said(modmax, name)
    assert "proved to hold" not in sentence and "as good" not in sentence
    assert (fields["cores"], fields["cores_proved"], fields["unique"]) == (None, None, None)
    assert "Cores outdated" in " ".join(modmax("bound", CLAIMS / name).out.decode().split())
    assert "since been beaten" in modmax("export --to cores", CLAIMS / name).complaint()
    assert b"core_proved" not in modmax("export --to nodes", CLAIMS / name).out
    renewed = json.loads(modmax(f"cores {CLAIMS / name} | verify | bound --json").out)
    assert len(renewed["cores"]) == 2 and renewed["cores_proved"] and renewed["unique"]


def test_a_better_partition_drops_the_cores(modmax):
    document = json.loads((CLAIMS / "stale-cores.json").read_text())
    worse = {"modularity": -1 / 18, "found_by": "cores", "membership": document["cores"]["best"]}
    Path("a.json").write_text(json.dumps(document | {"partitions": [worse], "bounds": []}))
    _, out, err = modmax("solve a.json")
    assert json.loads(out).get("cores") is None and "cores" in err and "dropped" in err


def test_single_nodes_are_not_proved_cores(modmax):
    Path("ring.txt").write_text("a b\nb c\nc d\nd a\nx y\n")
    _, document, sentence = modmax("cores ring.txt --within 0.1 | verify")
    assert "5 cores (4 of one node), each larger one proved to hold" in sentence
    lines = modmax("export --to cores", stdin=document).out.decode().splitlines()
    proved = [row["core_proved"] for row in csv.DictReader(lines, delimiter="\t")]
    assert proved == ["", "", "", "", "true", "true"]


def test_a_margin_is_not_rounded(modmax):
    sentence, report, _ = said(modmax, "rounded-margin.json")
    assert "within 0.9999999 of it" in sentence and "within 0.9999999 of the best" in report


def test_directions_that_the_document_ignores_are_named(modmax):
    sentence, _, _ = said(modmax, "undirected.json", f"--network {CLAIMS / 'directed.gml'}")
    assert "direct" in sentence.replace(str(CLAIMS), "")


def test_groups_without_edges_count_as_communities(modmax):
    assert "unique" in modmax("verify", CLAIMS / "counted-groups.json").complaint(1)


def test_a_core_at_the_very_limit_of_the_margin_does_not_hide_a_unique_optimum(modmax):
    options = "--signed --resolution 0.8 --within 0.08036596345927874"
    fields = json.loads(modmax(f"cores {CLAIMS / 'margin.txt'} {options} | bound --json").out)
    assert fields["unique"] and (fields["cores_gap"] or 0) < 1e-8


def test_a_certificate_for_the_free_problem_is_named(modmax):
    Path("net.txt").write_text("a b\na c\nb c\nc d\nd e\nd f\ne f\n")
    for most, free in (3, True), (2, False):
        _, document, sentence = modmax(f"solve net.txt --max-size {most} | verify")
        assert ("without the limits on size" in sentence) == free
        assert (b"of any sizes" in modmax("bound", stdin=document).out) == free


@pytest.mark.parametrize(("most", "is_free"), [(3, True), (2, False)])
def test_a_certificate_in_a_file_is_called_free_only_if_it_is(most, is_free, modmax):
    solve = f"solve --max-size {most} --certificate proof --threads 1"
    document = json.loads(modmax(solve, CASES / "triangles.txt").out)
    document["bounds"][0]["certificate"]["free"] = True
    stated = json.dumps(document).encode()
    status, _, sentence = modmax("verify --certificate proof", stdin=stated)
    assert status == (0 if is_free else 1)
    assert ("holds even without" if is_free else "rests on the limits") in sentence
    assert "even without" not in modmax("verify --allow-uncertified", stdin=stated).err

import csv
import json
from pathlib import Path

import pytest
from msgspec.structs import replace

from modmax.formats.document.codec import encode
from modmax.formats.load import load
from modmax.model.certificate import CertificateFile
from modmax.model.document import Bound, Stage
from modmax.model.figures import percentage, upward
from modmax.model.record import scored
from tests.cli.support import CASES

PROOF = CertificateFile("0" * 64)  # modmax-bound does not look into it


def written(name, *bounds, labels=(0, 0, 0, 1, 1, 1), stages=()):
    """Two triangles, on which the best partition scores 5/14."""
    document = load(CASES / "triangles.txt")
    partitions = scored(document, [labels], "test") if labels else []
    document = replace(document, partitions=partitions, bounds=list(bounds), stages=list(stages))
    Path(name).write_bytes(encode(document))
    return name


def test_the_report_of_a_proof(modmax):
    assert modmax("bound", written("a.json", Bound(0.36, "all", "lp", PROOF))).out.decode() == (
        "a.json: 6 nodes, 7 edges; ordinary modularity\n"
        "Modularity   0.357143  2 communities of sizes 3, 3\n"
        "Upper bound  0.357143  on all partitions; certified (lp)\n"
        "Gap                 0  optimal: no partition is better\n"
    )


def test_the_report_of_a_gap_rounds_against_itself(modmax):
    stages = [Stage("lp", {}, stopped="time-limit")]
    file = written("a.json", Bound(0.4000001, "all", "flow"), stages=stages)
    assert modmax("bound", file).out.decode().splitlines()[2:] == [
        "Upper bound  0.400001  on all partitions; rests on floating point (flow)",
        "Gap          0.042858  89.28% of the bound; not proved optimal",
        "Stopped         early  at the time limit; a longer --time-limit may narrow the gap",
    ]


def test_rounding_is_exact_for_short_decimals_and_never_shows_minus_zero():
    assert [upward(x) for x in (0.08, 0.1234561, -0.1234569, -1e-9)] == [
        *("0.080000", "0.123457", "-0.123456", "0.000000")
    ]
    assert percentage(0.999999) == "99.99%"


def test_a_two_way_bound_is_never_a_bound_on_all_partitions(modmax):
    file = written("a.json", Bound(5 / 14, "two-way", "sdp"))
    report = modmax("bound", file).out.decode()
    assert "Upper bound        none" in report and "on splits in two only" in report
    assert "optimal" not in report and "Gap" not in report
    fields = json.loads(modmax("bound --json", file).out)
    assert (fields["upper_bound"], fields["gap"], fields["optimal"]) == (None, None, False)
    assert fields["two_way_bound"] == 5 / 14


def test_the_report_names_the_problem(modmax):
    report = modmax("bound --directed --resolution .5 --max-communities 2", CASES / "arcs.txt").out
    assert b"directed modularity, resolution 0.5, at most 2 communities\n" in report


def test_json_has_the_promised_keys(modmax):
    data = Path(written("a.json", Bound(0.5, "all", "lp", PROOF))).read_bytes()
    assert json.loads(modmax("bound --json", stdin=data).out) == {
        "file": "-",
        "nodes": 6,
        "edges": 7,
        "communities": 2,
        "modularity": 5 / 14,
        "upper_bound": 0.5,
        "two_way_bound": None,
        "gap": 0.5 - 5 / 14,
        "optimal": False,
        "tolerance": 0,
        "certified": True,
        "method": "lp",
        "stopped": None,
        "sizes": [3, 3],
        "problem": "modularity",
        "objective": "modularity",
        "resolution": 1,
        "score": 5 / 14,
        "given_score": None,
    }


def test_many_files_give_a_table_json_lines_or_tsv(modmax):
    files = [
        written("a.json", Bound(0.36, "all", "lp", PROOF)),
        written("b\tc.json", Bound(0.5, "all", "flow"), labels=None),
    ]
    assert modmax("bound", *files).out.decode().splitlines() == [
        "file       nodes  edges  communities  modularity     bound  gap  status",
        "a.json         6      7            2    0.357143  0.357143    0  optimal, certified",
        r"b\tc.json      6      7            -           -  0.500000    -  uncertified",
    ]
    lines = modmax("bound --json", *files).out.splitlines()
    assert [json.loads(line)["file"] for line in lines] == files
    rows = csv.DictReader(modmax("bound --tsv", *files).out.decode().splitlines(), delimiter="\t")
    assert [(row["file"], row["modularity"], row["optimal"]) for row in rows] == [
        ("a.json", repr(5 / 14), "true"),
        (r"b\tc.json", "", "false"),
    ]
    assert "not both" in modmax("bound --json --tsv", *files).complaint()


@pytest.mark.parametrize(
    ("bounds", "limit", "reason"),
    [
        ([0.36], 0, None),
        ([0.5], 0.15, None),
        ([0.5], 0.14, "a.json: the gap 0.142858 is above --max-gap 0.14"),
        ([], 9, "a.json: --max-gap needs a partition and a bound"),
    ],
)
def test_max_gap_decides_the_status_and_still_reports(modmax, bounds, limit, reason):
    file = written("a.json", *(Bound(value, "all", "lp") for value in bounds))
    status, out, err = modmax("bound -q --max-gap", limit, file)
    assert out.startswith(b"a.json: 6 nodes")
    assert (status, err) == (0, "") if reason is None else status == 1 and reason in err


def test_truth_gives_its_modularity_and_its_likeness(modmax):
    Path("truth.tsv").write_text("a\tx\nb\tx\nc\ty\nd\ty\ne\tz\nf\tz\n")
    fields = json.loads(modmax("bound --json --truth truth.tsv", written("a.json")).out)
    assert fields["truth_communities"] == 3
    assert fields["truth_modularity"] == pytest.approx(3 / 7 - (4**2 + 6**2 + 4**2) / 14**2)
    assert fields["nmi"] == pytest.approx(0.515804, abs=1e-6)  # 2·(2/3)·ln 2 / ln 6
    assert fields["adjusted_rand"] == pytest.approx(8 / 33)


def test_truth_may_be_an_attribute_and_break_the_constraints(modmax, karate):
    report = modmax("bound karate.gml --communities 3 --truth club").out.decode()
    assert report.endswith("0.358235  2 known groups\n")


def test_one_community_agrees_fully_with_one_group(modmax):
    Path("truth.tsv").write_text("".join(f"{name}\tx\n" for name in "abcdef"))
    file = written("a.json", labels=[0] * 6)
    assert b"NMI 1.0000, adjusted Rand index 1.0000" in modmax("bound --truth truth.tsv", file).out


def test_a_given_partition_that_loses_is_still_scored(modmax):
    Path("mine.tsv").write_text("a\t1\nb\t1\nc\t1\nd\t1\ne\t2\nf\t2\n")
    _, out, err = modmax("bound --partition mine.tsv", written("a.json"))
    assert b"0.357143" in out and "mine.tsv scores 0.122449" in err

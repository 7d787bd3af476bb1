import csv
import json
from pathlib import Path

import pytest
from igraph import compare_communities
from msgspec.structs import replace

from modmax.base.figures import percentage, upward
from modmax.document.certificate import CertificateFile
from modmax.document.document import Bound, Stage
from modmax.formats.document.codec import encode
from modmax.formats.load import load
from modmax.record.results import scored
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
        "Stopped         early  at the time limit; a longer --time-limit may help",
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
        **dict.fromkeys(("sweep", "sweep_gaps", "cores", "cores_proved", "cores_gap", "unique")),
        **dict.fromkeys(("layers", "coupling", "persistence", "layer_scores")),
        **dict.fromkeys(("null_model", "null_samples", "null_mean", "null_sd", "z")),
        **dict.fromkeys(("p", "p_least", "bootstrap_samples", "stability")),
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


def given_rows(modmax, line, groups, network=CASES / "triangles.txt"):
    Path("mine.txt").write_text(groups)
    Path("net.txt").write_bytes(Path(network).read_bytes())
    report = modmax(line).out.decode()
    return [" ".join(row.split()) for row in report[report.index("Given") :].splitlines()]


def test_a_given_partition_gets_a_straight_answer_at_the_end_of_any_pipe(modmax):
    pipe = "solve net.txt --partition mine.txt | verify | refine | bound"
    assert given_rows(modmax, pipe, "a b\nc d\ne f\n") == [
        "Given 0.081633 0.275511 below the optimum, in 3 communities",
        "NMI 0.5158, adjusted Rand index 0.2424",
    ]
    assert json.loads(modmax(f"{pipe} --json").out)["given_score"] == pytest.approx(4 / 49)
    assert given_rows(modmax, pipe, "d e f\na b c\n") == [
        "Given 0.357143 optimal: it is the partition above"
    ]
    assert given_rows(modmax, "bound net.txt --partition mine.txt", "a b c\nd e f\n") == [
        "Given 0.357143 modmax-solve tells whether a better one exists"
    ]


def test_a_given_partition_may_tie_with_the_optimum(modmax):
    Path("ring.txt").write_text("a b\nb c\nc d\nd e\ne f\nf a\n")
    verdicts = {
        given_rows(modmax, "solve net.txt --partition mine.txt | bound", groups, "ring.txt")[0]
        for groups in ("a b c\nd e f\n", "b c d\ne f a\n", "a b\nc d\ne f\n")
    }
    assert all(verdict.startswith("Given 0.166667 optimal") for verdict in verdicts)


def test_a_bound_is_rounded_up_also_where_it_is_the_score(modmax):
    Path("path.txt").write_text("a b\nc d\ne f\ng h\ni j\nk l\n")  # 5/6
    Path("a.json").write_bytes(modmax("solve path.txt").out)
    assert modmax("bound a.json").out.decode().splitlines()[1:] == [
        "Modularity   0.833333  6 communities of sizes 2, 2, 2, 2, 2, 2",
        "Upper bound  0.833334  on all partitions; certified (branch-and-cut); rounded up",
        "Gap                 0  optimal: no partition is better",
    ]
    assert modmax("bound a.json a.json").out.count(b"0.833333  0.833334    0  optimal") == 2


def test_the_longest_report_fits_80_columns(modmax):
    Path(name := "n" * 90).write_text("".join(f"a{k} b{k}\n" for k in range(1200)))
    Path("t").write_text("".join(f"a{k} {k % 300}\nb{k} {k % 7}\n" for k in range(1200)))
    options = "--resolution 1.23456789 --directed --max-communities 1000 --partition t"
    document = load(name)
    document = replace(
        document,
        partitions=scored(document, [[k // 200 for k in range(2400)]], "test"),
        bounds=[Bound(1, "all", "branch-and-cut"), Bound(0.5, "two-way", "sdp")],
        stages=[Stage("solve", {}, stopped="time-limit")],
    )
    Path("long.json").write_bytes(encode(document))
    for line in (f"bound {name} {options}", "bound long.json --partition t", f"bound {name}"):
        status, out, _ = modmax(line, "--truth", "t")
        assert status == 0 and max(map(len, out.decode().splitlines())) <= 80


def test_bad_files_among_many_are_named_and_the_good_ones_reported(modmax):
    Path("cut.json").write_bytes(Path(written("a.json")).read_bytes()[:-9])
    status, out, err = modmax("bound cut.json a.json gone.json --tsv --max-gap 0")
    assert status == 2 and [row[:6] for row in out.splitlines()[1:]] == [b"a.json"]
    assert [line.split(": ")[1] for line in err.splitlines()] == ["cut.json", "gone.json", "a.json"]
    assert modmax("bound cut.json a.json").out.startswith(b"file ")
    status, out, err = modmax("bound a.json a.json --truth club")
    assert (status, out, err.count("modmax-bound: a.json: 'club' is neither")) == (2, b"", 2)


def test_truth_is_compared_with_each_piece_of_a_sweep(modmax, karate):
    Path("a.json").write_bytes(modmax("sweep karate.gml --low 0.5 --high 0.9").out)
    fields = json.loads(modmax("bound a.json --json --truth club").out)
    lines = modmax("bound a.json --truth club").out.decode().splitlines()[-5:]
    assert lines[0].split()[4:7] == ["communities", "NMI", "ARI"]
    clubs = load("karate.gml").network.attributes["club"]
    clubs = [clubs.index(club) for club in clubs]
    for position, piece in enumerate(load("a.json").sweep.pieces):
        nmi, rand = (
            compare_communities(clubs, piece.membership, by) for by in ("nmi", "adjusted_rand")
        )
        assert fields["sweep_nmi"][position] == pytest.approx(nmi)
        assert fields["sweep_adjusted_rand"][position] == pytest.approx(rand)
        assert lines[1 + position].split()[4:6] == [f"{nmi:.4f}", f"{rand:.4f}"]

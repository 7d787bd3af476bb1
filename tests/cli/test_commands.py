"""The pipelines, what is each command's own, and the umbrella."""

import json
import logging
import sys
import time
import warnings
from pathlib import Path

import pytest

from modmax import __version__
from modmax.base.errors import SolverError, note
from modmax_cli.commands import NAMES
from modmax_cli.output import Output
from modmax_cli.signals import Watch
from tests.cli.support import CASES, KARATE_OPTIMUM, endless_network, stages_of

pytestmark = pytest.mark.usefixtures("karate")


@pytest.mark.parametrize("pipe", ["lp karate.gml | round", "sdp karate.gml | cut"])
def test_the_papers_pipelines_find_the_optimum(modmax, pipe):
    report = json.loads(modmax(f"{pipe} | refine | bound --json").out)
    assert report["modularity"] == KARATE_OPTIMUM
    assert report["optimal"] == pipe.startswith("lp")


def test_options_reach_the_library(modmax):
    pipe = (
        "lp karate.gml --solver first-order | round --trials 3 --pivot largest"
        "| sdp --solver low-rank --rank 5"
        "| cut --trials 4 --splits 1 --epsilon .01 --rounding charikar-wirth"
        "| refine --method kl | solve --gap 0.1"
    )
    lp, rounded, sdp, cut, refined, solved = json.loads(modmax(pipe).out)["stages"]
    assert (lp["solver"], sdp["solver"], sdp["options"]["rank"]) == ("first-order", "low-rank", 5)
    assert rounded["options"].items() >= {"trials": 3, "pivot": "largest"}.items()
    expected = {"trials": 4, "splits": 1, "epsilon": 0.01, "rounding": "charikar-wirth"}
    assert cut["options"].items() >= expected.items()
    assert (refined["options"]["method"], solved["options"]["gap"]) == ("kl", 0.1)


def test_a_time_limit_is_an_answer_with_one_note(modmax, tmp_path):
    status, out, err = modmax("solve --time-limit 0.2", endless_network(tmp_path))
    assert (status, stages_of(out)) == (0, [("solve", "time-limit")])
    assert err.count("the time limit was reached") == 1


@pytest.mark.parametrize(
    ("line", "limit"),
    [
        ("lp", 60),
        ("solve", 60),
        ("solve --checkpoint c", 0),
        ("solve --time-limit 0", 0),
        ("sdp", 0),
    ],
)
def test_the_default_time_limits(modmax, monkeypatch, line, limit):
    asked, budget = [], Watch.budget
    monkeypatch.setattr(Watch, "budget", lambda self, limit: asked.append(limit) or budget(self))
    assert modmax(line, CASES / "triangles.txt").status == 0
    assert asked == [limit]


def test_the_time_limit_counts_from_the_start_of_the_process(monkeypatch):
    watch, later = Watch(), time.monotonic() + 50
    monkeypatch.setattr(time, "monotonic", lambda: later)
    assert watch.budget(60).remaining() == pytest.approx(10, abs=1)


def test_a_certificate_file_and_the_network_are_verified(modmax):
    assert modmax("solve karate.gml --certificate proof.gz -o net.json").status == 0
    status, out, err = modmax("verify net.json --certificate proof.gz --network karate.gml")
    assert (status, out) == (0, Path("net.json").read_bytes()) and "0.4197" in err
    assert "--certificate" in modmax("verify net.json").complaint(1)
    modmax("verify net.json --certificate proof.gz --network", CASES / "clique.txt").complaint(1)


def test_verify_reads_the_network_as_the_document_did(modmax):
    network = CASES / "arcs.txt"
    pipe = f"solve {network} --directed --unweighted | verify --unweighted --network {network}"
    assert modmax(pipe).status == 0


def test_a_false_claim_fails_the_check_and_nothing_passes(modmax):
    document = json.loads(modmax("solve karate.gml").out)
    document["partitions"][0]["modularity"] = 0.42
    assert "0.42" in modmax("verify", stdin=json.dumps(document).encode()).complaint(1)


def test_the_files_of_a_solve_must_differ(modmax):
    assert "of their own" in modmax("solve karate.gml --checkpoint a -o ./a").complaint()
    assert "no folder" in modmax("solve karate.gml --certificate missing/a").complaint()


def test_merge_joins_a_partition_and_a_bound_into_a_proof(modmax):
    modmax("lp karate.gml -o bound.json")
    modmax("sdp karate.gml | cut | refine -o partition.json")
    assert modmax("merge partition.json bound.json | verify | bound --max-gap 0").status == 0
    modmax("lp karate.gml --resolution 2 -o other.json")
    assert "other.json with bound.json" in modmax("merge bound.json other.json").complaint()


def test_export_gives_names_and_picks_among_the_kept(modmax):
    assert modmax(f"solve {CASES / 'triangles.txt'} | export").out == (
        b"a\t0\nb\t0\nc\t0\nd\t1\ne\t1\nf\t1\n"
    )
    modmax("refine karate.gml --partition club --keep 2 -o two.json")
    groups = [modmax("export two.json --to groups --nth", nth).out.splitlines() for nth in (1, 2)]
    kept = json.loads(Path("two.json").read_bytes())["partitions"]
    assert groups[0] != groups[1]
    assert list(map(len, groups)) == [len(set(each["membership"])) for each in kept]


def test_export_says_when_the_name_suggests_another_format(modmax):
    export = "export karate.gml --partition club -o"
    assert "--to csv" in modmax(export, "a.b.csv.gz").err
    assert modmax(export, "a.csv", "--to", "csv").err == modmax(export, "a.tsv").err == ""


@pytest.mark.slow
@pytest.mark.parametrize(("name", "start"), [("a.PNG", b"\x89PNG"), ("a.pdf", b"%PDF")])
def test_the_name_of_a_picture_gives_its_format(modmax, name, start):
    assert modmax("plot karate.gml --partition club --truth club -o", name).status == 0
    assert Path(name).read_bytes().startswith(start)
    assert ".svg, .png or .pdf" in modmax("plot karate.gml -o a.jpg").complaint()


def test_notes_follow_quiet_and_the_log_follows_verbose(modmax, monkeypatch):
    def chatter(output, data):
        note("a guess")
        note("a guess")
        logging.getLogger("modmax.lp").info("a step of 100%")
        logging.getLogger("distributed").error("noise")
        warnings.warn("overflow", RuntimeWarning, stacklevel=1)

    monkeypatch.setattr(Output, "write", chatter)
    said = [modmax("bound karate.gml", *more).err for more in (["-q"], [], ["-v"])]
    assert said[:2] == ["", "modmax-bound: a guess\n" * 2]
    read = "modmax-bound: read 34 nodes and 78 edges\n"
    assert said[2] == f"{read}{said[1]}modmax-bound: a step of 100%\n"


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (SolverError("CBC failed"), "CBC failed"),
        (MemoryError(), "memory"),
        (KeyError(1), "internal"),
    ],
)
def test_a_failure_of_ours_is_one_line_and_status_3(modmax, monkeypatch, error, words):
    def fail(output, data):
        raise error

    monkeypatch.setattr(Output, "write", fail)
    assert words in modmax("bound karate.gml").complaint(3)
    assert "Traceback" in modmax("bound karate.gml -v").err


@pytest.mark.slow
def test_a_failed_stage_fails_the_rest_of_the_pipe(processes):
    pipe = "modmax-lp missing.txt | modmax-round | modmax-bound; echo ${PIPESTATUS[*]}"
    ended = processes.shell(pipe)
    assert (ended.stdout, len(ended.stderr.splitlines())) == (b"2 2 2\n", 3)


def test_the_umbrella_lists_the_commands(modmax):
    status, out, _ = modmax("")
    assert status == 0 and all(f"\n  {name}  ".encode() in out for name in NAMES)
    assert modmax("--help").out == out
    assert modmax("--version").out == f"modmax {__version__}\n".encode()
    assert "not 'slove'" in modmax("slove karate.gml").complaint()
    assert "also given 'b'" in modmax("solve a b").complaint()


@pytest.mark.slow
def test_every_way_of_calling_gives_the_same(processes):
    ways = [["modmax-bound"], ["modmax", "bound"], [sys.executable, "-m", "modmax_cli", "bound"]]
    [report] = {processes.run(*way, "karate.gml").stdout for way in ways}
    assert report.startswith(b"karate.gml: 34 nodes, 78 edges")


@pytest.mark.slow
@pytest.mark.parametrize("name", ["bound", "verify", "solve"])
def test_a_small_run_imports_nothing_heavy(modmax, processes, name):
    modmax("solve karate.gml -o net.json")
    file = "karate.gml" if name == "solve" else "net.json"
    ended = processes.run(f"modmax-{name}", file, env={"PYTHONPROFILEIMPORTTIME": 1})
    imported = {line.rpartition("|")[2].strip() for line in ended.stderr.decode().splitlines()}
    assert ended.returncode == 0 and "numpy" in imported
    heavy = {"cvxpy", "distributed", "igraph", "matplotlib", "pulp", "pydantic", "scipy.sparse"}
    assert not imported & {*heavy, "rich"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("modmax r", "round refine"),
        ("modmax lp --solver f", "first-order flow"),
        ("modmax-cut --ep", "--epsilon"),
    ],
)
def test_bash_completes(processes, words, expected):
    script = f"""
        eval "$(modmax --completion bash)"
        COMP_WORDS=({words}) COMP_CWORD={words.count(" ")}
        $(complete -p $COMP_WORDS | grep -o '_modmax[a-z_]*') $COMP_WORDS
        echo ${{COMPREPLY[*]}}
    """
    assert processes.shell(script).stdout.decode() == f"{expected}\n"

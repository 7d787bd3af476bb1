"""The habits that every command shares."""

import gzip
import json
import os
import shlex
import signal
import subprocess
from pathlib import Path

import pytest

from modmax import __version__
from modmax.analysis.sampling.bootstrap import bootstrap
from modmax.analysis.sampling.significance import significance
from modmax.base.options import options
from modmax.document.version import VERSION
from modmax.formats.document.codec import encode
from modmax.formats.load import load
from modmax.lp.stage import solve_lp
from modmax.running.run import Run
from modmax.sdp.stage import solve_sdp
from modmax.search.stage import solve
from modmax_cli.commands import NAMES, command_of
from modmax_cli.manual import Manual
from modmax_cli.parsing import split
from tests.cli.support import CASES, KARATE

STAGES = (
    "lp",
    "round",
    "sdp",
    "cut",
    "refine",
    "solve",
    "sweep",
    "cores",
    "significance",
    "bootstrap",
)

every_command = pytest.mark.parametrize("name", NAMES)


@pytest.fixture(scope="module")
def document():
    """A document that holds all that any command needs."""
    solved = solve(solve_sdp(solve_lp(load(CASES / "triangles.txt"), Run()), Run()), Run())
    return encode(bootstrap(significance(solved, Run(), samples=2), Run(), samples=2))


@every_command
def test_help_and_version(modmax, name):
    status, out, err = modmax(f"{name} --help")
    assert (status, err) == (0, "")
    assert out.startswith(f"Usage: modmax-{name} ".encode())
    assert f"modmax-{name} ".encode() in out.partition(b"Examples:")[2]
    assert max(map(len, out.decode().splitlines())) < 80
    assert modmax(f"{name} -h").out == out
    assert modmax(f"{name} --version") == (0, f"modmax-{name} {__version__}\n".encode(), "")


@every_command
def test_the_examples_use_options_that_exist(name):
    for example in Manual.of(f"modmax-{name}").examples:
        for stage in example.partition("&&")[0].partition(">")[0].split("|"):
            program, *arguments = shlex.split(stage)
            assert split(command_of(program), arguments)[1] == []


@pytest.mark.slow
@every_command
def test_a_file_a_pipe_and_gzip_give_one_answer_and_little_else(modmax, name, document):
    Path("in.json").write_bytes(document)
    Path("in.gz").write_bytes(gzip.compress(document))
    status, out, err = modmax(name, stdin=document)
    assert status == 0 and out
    assert len(err.splitlines()) == (name == "verify")
    for file in ("-", "in.json", "in.gz"):
        again = modmax(name, file, "-q", stdin=document)
        assert (again.out.replace(f"{file}: ".encode(), b""), again.err) == (out, "")


@pytest.mark.slow
@every_command
def test_output_goes_to_a_file_and_may_be_compressed(modmax, name, document):
    expected = modmax(name, stdin=document).out
    assert modmax(f"{name} -q -o out.svg", stdin=document) == (0, b"", "")
    assert modmax(f"{name} -q --output out.svg.gz", stdin=document) == (0, b"", "")
    assert Path("out.svg").read_bytes() == expected
    assert gzip.decompress(Path("out.svg.gz").read_bytes()) == expected
    assert sorted(os.listdir()) == ["out.svg", "out.svg.gz"]


@every_command
def test_bad_input_gets_one_line_and_spares_the_old_output(modmax, name, document):
    Path("out.svg").write_bytes(b"old")
    later = document.replace(b'"version":%d' % VERSION, b'"version":99', 1)
    inconsistent = document.replace(b'"source":[0,', b'"source":[99,', 1)
    for data, reason in (
        (b"", "empty"),
        (document[:-40], "cut off"),
        (later, "version 99"),
        (inconsistent, "inconsistent"),
    ):
        line = modmax(f"{name} -o out.svg", stdin=data).complaint()
        assert line.startswith(f"modmax-{name}: standard input") and reason in line
    assert "missing.txt" in modmax(f"{name} missing.txt").complaint()
    assert Path("out.svg").read_bytes() == b"old"


@every_command
def test_wrong_usage_gets_one_line(modmax, name, document):
    assert "--qiet" in modmax(f"{name} --qiet").complaint()
    assert "--format" in modmax(f"{name} --format").complaint()
    assert "edgelist" in modmax(f"{name} --format doc").complaint()
    assert "--output is empty" in modmax(name, "-o", "").complaint()
    assert "no folder" in modmax(f"{name} -o missing/out.svg").complaint()
    assert "--resolution" in modmax(f"{name} --resolution 2", stdin=document).complaint()


@every_command
def test_every_number_is_checked(modmax, name):
    for option in options(command_of(f"modmax-{name}")):
        if option.kind in (int, float):
            absurd = [] if option.most is None else ["9" * 30]
            for word in ["nan", "inf", "-1", "many", "1e999", *absurd]:
                line = modmax(name, option.flags[0], word).complaint()
                assert f"{option.flags[0]} takes a" in line and line.endswith(f"'{word}'")


@every_command
def test_no_message_obeys_control_codes_or_markup(modmax, name):
    line = modmax(name, "--format", "\x1b[31m[bold]\n").complaint()
    assert line.endswith(r"'\x1b[31m[bold]\n'")


@pytest.mark.slow
@every_command
def test_at_a_terminal_it_shows_usage_rather_than_wait(processes, name):
    keyboard, terminal = os.openpty()
    with open(keyboard, "wb"), open(terminal, "rb") as stdin:
        ended = processes.run(f"modmax-{name}", stdin=stdin)
    assert (ended.returncode, ended.stdout) == (2, b"")
    assert f"Usage: modmax-{name}".encode() in ended.stderr


@pytest.mark.slow
@every_command
def test_a_closed_pipe_ends_it_quietly(processes, name, document):
    process = processes.start(f"modmax-{name}", "-q", stdin=subprocess.PIPE)
    process.stdout.close()
    process.stdin.write(document)
    process.stdin.close()
    assert process.stderr.read() == b""
    assert process.wait() == -signal.SIGPIPE


@every_command
def test_a_full_device_is_a_system_failure(modmax, name, document):
    line = modmax(f"{name} -q -o /dev/full", stdin=document).complaint(3)
    assert line == f"modmax-{name}: /dev/full: No space left on device"


@pytest.mark.slow
@pytest.mark.parametrize("name", STAGES)
def test_the_bytes_depend_on_the_seed_and_not_on_the_threads(modmax, name):
    before = {"round": "lp", "cut": "sdp", "refine": "lp | round --trials 1"}.get(name, "merge")
    given = modmax(before, stdin=KARATE.read_bytes()).out
    few = "--samples 12" if name in ("significance", "bootstrap") else ""
    one, three = (modmax(f"{name} {few} --seed 7 --threads {n}", stdin=given) for n in (1, 3))
    assert one == three
    stage = json.loads(one.out)["stages"][-1]
    assert (stage["name"], stage["options"]["seed"]) == (name, 7)


@pytest.mark.parametrize("name", [*STAGES, "merge"])
def test_no_stage_loses_a_proof(modmax, name, document):
    report = json.loads(modmax(f"{name} | verify | bound --json", stdin=document).out)
    assert (report["modularity"], report["optimal"], report["certified"]) == (5 / 14, True, True)


@pytest.mark.parametrize(
    ("name", "supplier"),
    [
        ("round", "modmax-lp"),
        ("cut", "modmax-sdp"),
        ("refine", "modmax-round"),
        ("export", "modmax-solve"),
        ("plot --kind tree", "modmax-cut"),
    ],
)
def test_a_stage_out_of_order_names_the_one_that_it_needs(modmax, name, supplier):
    assert supplier in modmax(name, CASES / "triangles.txt").complaint()


@every_command
def test_help_is_a_word_too(modmax, name):
    assert modmax(f"help {name}") == modmax(f"help modmax-{name}") == modmax(f"{name} --help")


def test_help_alone_lists_the_commands(modmax):
    assert modmax("help") == modmax("--help")
    assert "not 'slove'" in modmax("help slove").complaint()


@pytest.mark.parametrize("name", [name for name in NAMES if name not in ("plot", "export")])
def test_a_name_that_suggests_another_format_gets_one_note(modmax, name, document):
    status, _, err = modmax(f"{name} -o out.CSV.gz", stdin=document)
    assert status == 0 and err.count("out.CSV.gz will hold") == 1 and "--to csv" in err


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("merge -o out.json", None),
        ("merge -o out.0.5", None),
        ("merge -o out.json.xz", "a JSON document despite its name"),
        ("export --to nodes -o out.csv", None),
        ("export --to groups -o out.tsv", None),
        ("export --to gexf -o out.xml", None),
        ("export --to nodes -o out.xlsx", "tsv despite its name"),
        ("export --to gexf -o out.graphml", "gexf despite its name; --to graphml changes that"),
        ("bound -o out.txt", None),
        ("bound -o out.json", "a report despite its name; --json changes that"),
        ("bound --json -o out.jsonl", None),
        ("bound --tsv -o out.png", "tsv despite its name; modmax-plot writes png"),
    ],
)
def test_which_names_get_a_note(modmax, document, line, words):
    status, _, err = modmax(line, stdin=document)
    assert status == 0 and (err.endswith(f"{words}\n") if words else err == "")

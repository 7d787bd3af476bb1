"""The commands modmax-sweep and modmax-cores, and what the report says of them."""

import json
from pathlib import Path
from signal import SIGUSR1

import pytest

from tests.cli.support import CASES, PATIENCE, await_work, endless_network, summary_of


def test_the_report_of_a_sweep(modmax, karate):
    document = modmax("sweep karate.gml --low 0.8 --high 1.4 | verify").out
    assert modmax("bound", stdin=document).out.decode().splitlines()[4:] == [
        "Sweep               4  partitions from resolution 0.8 to 1.4; all proved optimal",
        "",
        "    from        to  from exactly  communities  status   range",
        "0.800000  0.825396           4/5            3  optimal",
        "0.825397  0.859504         52/63            4  optimal",
        "0.859505   1.26829       104/121            4  optimal  widest",
        " 1.26830   1.40000         52/41            5  optimal  2nd widest",
    ]
    fields = json.loads(modmax("bound --json", stdin=document).out)
    assert fields["sweep"][-1] == {"low": 52 / 41, "high": 1.4, "communities": 5, "optimal": True}
    assert "sweep" not in modmax("bound --tsv", stdin=document).out.decode()


def test_the_report_of_cores(modmax, karate):
    document = modmax("cores karate.gml --within 0.001 | verify").out
    report = " ".join(modmax("bound", stdin=document).out.decode().split())
    assert "sizes 11, 11, 6, 5, and 1 single node; all proved Unique yes" in report
    assert report.endswith("goes to nodes moved cost 10 0 1 1 0.000986")
    fields = json.loads(modmax("bound --json", stdin=document).out)
    assert [fields[key] for key in ("cores", "cores_proved", "unique")] == [
        [11, 11, 6, 5, 1],
        True,
        True,
    ]


def test_a_sweep_of_cpm_needs_its_range_and_no_resolution(modmax):
    sweep = f"sweep {CASES / 'triangles.txt'} --objective cpm"
    assert "needs both --low and --high" in modmax(sweep).complaint()
    fields = json.loads(modmax(f"{sweep} --low 0.05 --high 2 | verify | bound --json").out)
    assert [(piece["high"], piece["communities"]) for piece in fields["sweep"]] == [
        (1 / 9, 1),
        (1, 2),
        (2, 6),
    ]
    assert fields["resolution"] == 0.05


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "unproved"), [("sweep", "0 are proved optimal"), ("cores", "not proved")]
)
def test_a_signal_gets_an_honest_partial_answer(modmax, processes, tmp_path, command, unproved):
    network = endless_network(tmp_path)
    process = processes.start("modmax", command, network, "--time-limit", 0, "-v", "-o", "out")
    await_work(process)
    process.send_signal(SIGUSR1)
    assert process.wait(PATIENCE) == 0
    assert process.stderr.read().decode().count("this is the best answer so far") == 1
    assert summary_of(Path("out")).stopped == "signal"
    report = " ".join(modmax("verify out | bound").out.decode().split())
    assert unproved in report and "Stopped early" in report

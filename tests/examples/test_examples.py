"""The Makefile and the Slurm scripts, run as they stand."""

import csv
import os
import shutil
import signal

import pytest

from modmax.formats.load import load
from tests.cli.support import (
    CASES,
    KARATE,
    KARATE_OPTIMUM,
    PATIENCE,
    ROOT,
    Processes,
    await_work,
    branching_network,
    endless_network,
    environment,
    living,
    random_network,
    summary_of,
    until,
)

EXAMPLES = ROOT / "examples"
MAKE = ("make", "-f", EXAMPLES / "Makefile", "-j2")

needs_make = pytest.mark.skipif(not shutil.which("make"), reason="needs make")


@pytest.fixture
def processes(tmp_path):
    with Processes(tmp_path) as started:
        yield started


@pytest.fixture
def sbatch(processes, tmp_path):
    """Start a script's body with Slurm's variables, and with stand-ins for its commands."""
    (tools := tmp_path / "bin").mkdir()
    for name, body in {
        "srun": 'shift; echo $$ >step; exec "$@"',
        "scontrol": 'echo "$@" >>scontrol.log',
    }.items():
        (tools / name).write_text(f"#!/bin/sh\n{body}\n")
        (tools / name).chmod(0o755)

    def start(script, *arguments, **variables):
        job = {"SLURM_JOB_ID": 7, "SLURM_CPUS_PER_TASK": 2, "TMPDIR": tmp_path, **variables}
        job["PATH"] = f"{tools}{os.pathsep}{environment()['PATH']}"
        return processes.start("bash", EXAMPLES / script, *arguments, env=job)

    return start


def output_of(job):
    out, err = job.communicate(timeout=PATIENCE)
    assert job.returncode == 0, err.decode()
    return out.decode()


def table_in(folder):
    lines = (folder / "results/table.tsv").read_text().splitlines()
    return list(csv.DictReader(lines, delimiter="\t"))


@pytest.mark.slow
@needs_make
def test_make_builds_a_table_and_plots_and_then_nothing(processes, tmp_path):
    (tmp_path / "networks").mkdir()
    for network in (KARATE, CASES / "triangles.txt"):
        shutil.copy(network, tmp_path / "networks")
    output_of(processes.start(*MAKE))
    rows = table_in(tmp_path)
    assert all(list(row)[-1] == "seconds" and float(row["seconds"]) > 0 for row in rows)
    assert {(row["file"], float(row["modularity"]), row["optimal"]) for row in rows} == {
        ("results/karate.gml.json.gz", KARATE_OPTIMUM, "true"),
        ("results/triangles.txt.json.gz", 5 / 14, "true"),
    }
    assert len(list(tmp_path.glob("results/*.svg"))) == 2
    assert "modmax" not in output_of(processes.start(*MAKE))


@needs_make
@pytest.mark.slow
@pytest.mark.parametrize(
    ("send", "number"),
    [(os.killpg, signal.SIGINT), (os.killpg, signal.SIGTERM), (os.kill, signal.SIGTERM)],
)
def test_an_interrupted_make_goes_on_from_what_it_has(processes, tmp_path, send, number):
    (tmp_path / "networks").mkdir()
    endless_network(tmp_path / "networks")
    target = "results/endless.txt.json.gz"
    make = processes.start(*MAKE, "OPTIONS=-v --time-limit 0", target)
    await_work(make)
    send(make.pid, number)
    assert make.wait(PATIENCE) != 0
    until(lambda: not any(process.group == make.pid for process in living()))
    assert os.listdir(tmp_path / "results") == ["work"]
    assert processes.run(*MAKE, "OPTIONS=--time-limt 1", target).returncode  # a slip loses nothing
    [saved] = tmp_path.glob("results/work/*.checkpoint")
    shutil.copy(saved, tmp_path / "copy")
    resume = "modmax-solve networks/endless.txt --checkpoint copy --time-limit 1e-6 -o reached.json"
    assert processes.shell(resume).returncode == 0
    output_of(processes.start(*MAKE, "OPTIONS=--time-limit 1e-6", target))
    resumed, reached = summary_of(tmp_path / target), summary_of(tmp_path / "reached.json")
    assert (resumed.score, resumed.upper_bound) == (reached.score, reached.upper_bound)
    assert len((tmp_path / "results/endless.txt.seconds").read_text().split()) == 2


@needs_make
@pytest.mark.slow
def test_a_new_limit_goes_to_the_unproved_and_a_new_problem_to_all(processes, tmp_path):
    (tmp_path / "networks").mkdir()
    shutil.copy(KARATE, tmp_path / "networks")

    def make(options):
        """How many searches ran, and the row of the table."""
        said = output_of(processes.start(*MAKE, f"OPTIONS={options}", "results/table.tsv"))
        return said.count("modmax-solve"), table_in(tmp_path)[0]

    searches, early = make("--time-limit 1e-6")
    assert (searches, early["optimal"]) == (1, "false")
    assert make("--time-limit=1e-6") == (0, early)
    searches, proved = make("--time-limit 600")
    assert (searches, proved["optimal"]) == (1, "true")
    assert float(proved["seconds"]) > float(early["seconds"])
    assert make("--time-limit 900") == (0, proved)
    searches, other = make("--time-limit 900 --max-communities 2")
    assert (searches, other["communities"]) == (1, "2")


@needs_make
def test_a_file_that_is_no_network_fails_the_make(processes, tmp_path):
    (tmp_path / "networks").mkdir()
    (tmp_path / "networks/empty.txt").touch()
    ended = processes.run(*MAKE)
    assert ended.returncode and b"modmax-solve: networks/empty.txt" in ended.stderr


@pytest.mark.slow
def test_an_array_is_merged(sbatch, tmp_path):
    for job in [sbatch("array.sbatch", KARATE, "seeds", SLURM_ARRAY_TASK_ID=n) for n in (1, 2)]:
        output_of(job)
    assert "optimal: no partition" in output_of(sbatch("merge.sbatch", "seeds", "best.json.gz"))
    stages = load(tmp_path / "best.json.gz").stages
    assert [stage.options.get("seed") for stage in stages] == [1, 2, None]


@pytest.mark.slow
def test_a_long_proof_requeues_itself_until_it_is_done(sbatch, tmp_path):
    network = branching_network(tmp_path)
    job = sbatch("proof.sbatch", network, "net", "-v")
    await_work(job)
    os.kill(int((tmp_path / "step").read_text()), signal.SIGUSR1)
    output_of(job)
    assert summary_of(tmp_path / "net.json.gz").stopped == "signal"
    assert "optimal: no partition" in output_of(sbatch("proof.sbatch", network, "net"))
    assert (tmp_path / "scontrol.log").read_text() == "requeue 7\n"


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl")
def test_a_proof_runs_on_a_private_dask_cluster(sbatch, processes, tmp_path):
    pytest.importorskip("distributed")
    network = random_network(tmp_path / "net.txt", 40, 110)
    job = sbatch("dask.sbatch", network, "net", INTERFACE="lo", SLURM_CPUS_PER_TASK=1)
    output_of(job)
    check = "modmax-verify net.json.gz --certificate net.proof.gz | modmax-bound --max-gap 0"
    assert processes.shell(check).returncode == 0
    assert not list(tmp_path.glob("dask.*"))
    until(lambda: not any(process.group == job.pid for process in living()))

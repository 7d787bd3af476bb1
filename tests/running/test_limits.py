"""The processors and the memory of a job, on machines that are laid out in a folder."""

import os
import resource

import pytest

from modmax.base.errors import InputError
from modmax.running import memory
from modmax.running.workers import Threads, usable_processors

MB = 2**20
HOST = os.uname().nodename.partition(".")[0]


@pytest.fixture
def machine(tmp_path, monkeypatch):
    """8 processors and 1000 MB. The process has mapped 300 MB, 200 of them data, and holds 100."""
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(0, 16, 2)), raising=False)
    monkeypatch.setattr(os, "sysconf", {"SC_PAGE_SIZE": MB, "SC_PHYS_PAGES": 1000}.get)
    monkeypatch.setattr(resource, "getrlimit", lambda _: (resource.RLIM_INFINITY,) * 2)
    monkeypatch.chdir(tmp_path)
    for name in list(os.environ):
        if name.startswith(("SLURM_", "PBS_", "LSB_", "PE_", "NSLOTS", "NCPUS")):
            monkeypatch.delenv(name)

    def laid_out(settings):
        """Names in capitals are variables, and the others are files."""
        for name, content in {"statm": "300 100 0 0 0 200 0", **settings}.items():
            if name.isupper():
                monkeypatch.setenv(name, str(content))
                continue
            path = (
                tmp_path / ("proc/self" if name in ("statm", "cgroup") else "sys/fs/cgroup") / name
            )
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(f"{content}\n")
        return tmp_path

    return laid_out


def version_1(quota):
    files = {"cpu.cfs_quota_us": quota, "cpu.cfs_period_us": 50_000}
    return {"cgroup": "4:cpu,cpuacct:/docker/1f", **{f"cpu,cpuacct/{k}": files[k] for k in files}}


@pytest.mark.parametrize(
    ("settings", "usable"),
    [
        ({}, 8),
        ({"cgroup": "0::/", "cpu.max": "200000 100000"}, 2),
        ({"cgroup": "0::/", "cpu.max": "10000 100000"}, 1),
        ({"cgroup": "0::/a/b", "a/b/cpu.max": "max 100000", "a/cpu.max": "250000 100000"}, 3),
        ({"cgroup": "0::/a", "b/cpu.max": "100000 100000"}, 8),
        (version_1(150_000), 3),
        (version_1(-1), 8),
        (version_1(150_000) | {"cgroup": "4:cpuacct,cpu:/docker/1f"}, 3),
        ({"SLURM_CPUS_PER_TASK": 2, "SLURM_CPUS_ON_NODE": 6}, 2),
        ({"SLURM_CPUS_ON_NODE": 6}, 6),
        *(({"SLURM_CPUS_PER_TASK": odd}, 8) for odd in ("", "0", "x", "-1", "9")),
        ({"PBS_JOBID": "7.head", "NCPUS": 3, "PBS_NUM_PPN": 1}, 3),
        ({"PBS_JOBID": "7.head", "PBS_NUM_PPN": 4}, 4),
        ({"NCPUS": 3}, 8),
        ({"NSLOTS": 5}, 5),
        (
            {
                "NSLOTS": 7,
                "PE_HOSTFILE": "sys/fs/cgroup/hosts",
                "hosts": f"far 4 a.q UNDEFINED\n\n{HOST}.lan 2 a.q UNDEFINED\n{HOST} 1 b.q 0,0",
            },
            3,
        ),
        ({"NSLOTS": 7, "PE_HOSTFILE": "missing"}, 7),
        ({"LSB_DJOB_NUMPROC": 6}, 6),
        ({"LSB_DJOB_NUMPROC": 6, "LSB_MCPU_HOSTS": f"far 4 {HOST} 2 "}, 2),
        ({"NSLOTS": 5, "cgroup": "0::/", "cpu.max": "400000 100000"}, 4),
    ],
)
def test_the_fewest_processors_count(machine, settings, usable):
    assert usable_processors(machine(settings)) == usable


def test_threads_follow_the_grant(machine):
    machine({"NSLOTS": 1})
    assert (Threads().count, Threads(3).count) == (1, 3)


@pytest.mark.parametrize(
    ("settings", "left"),
    [
        ({}, 900),
        ({"cgroup": "0::/", "memory.max": 500 * MB}, 400),
        ({"cgroup": "0::/", "memory.max": 500 * MB, "memory.high": 400 * MB}, 300),
        ({"cgroup": "0::/a/b", "a/b/memory.max": "max", "a/memory.max": 200 * MB}, 100),
        ({"cgroup": "2:cpu:/b\n1:memory:/a", "memory/a/memory.limit_in_bytes": 300 * MB}, 200),
        ({"cgroup": "2:cpu:/b", "memory/b/memory.limit_in_bytes": 300 * MB}, 900),
        ({"cgroup": "0::/", "memory.max": 50 * MB}, 0),
        ({"SLURM_MEM_PER_NODE": 600}, 500),
        ({"SLURM_MEM_PER_NODE": 0}, 900),
        ({"SLURM_MEM_PER_CPU": 100, "SLURM_CPUS_ON_NODE": 4}, 300),
        ({"PBS_RESC_MEM": 700 * MB}, 600),
    ],
)
def test_the_least_memory_counts(machine, settings, left):
    assert memory.available(machine(settings)) == left * MB


@pytest.mark.parametrize(("name", "left"), [("AS", 400), ("DATA", 500), ("RSS", 600)])
def test_each_ulimit_counts_its_own_kind_of_use(machine, monkeypatch, name, left):
    limits, none = {getattr(resource, f"RLIMIT_{name}"): 700 * MB}, resource.RLIM_INFINITY
    monkeypatch.setattr(resource, "getrlimit", lambda kind: (limits.get(kind, none), none))
    assert memory.available(machine({})) == left * MB


def test_a_system_without_proc_has_the_whole_machine(machine, tmp_path):
    assert (usable_processors(tmp_path), memory.available(tmp_path)) == (8, 1000 * MB)


def test_a_refusal_gives_the_estimate_and_the_alternative(monkeypatch):
    monkeypatch.setattr(memory, "available", lambda: 9e8)
    memory.require(9e8, "This", "that")
    with pytest.raises(InputError, match=r"This would need about 2\.5 GB.* 0\.9 GB; use that"):
        memory.require(25e8, "This", "that")

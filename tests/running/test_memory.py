import resource

import pytest

from modmax.model.errors import InputError
from modmax.running import memory

MB = 10**6


@pytest.fixture
def system(tmp_path, monkeypatch):
    """Write the files of a process that has mapped 300 pages and holds 100."""
    monkeypatch.setattr(memory, "_PROCESS", tmp_path)
    monkeypatch.setattr(memory, "_CGROUPS", tmp_path / "fs")
    monkeypatch.setattr(memory, "_MACHINE", 1000 * MB)
    monkeypatch.setattr(memory, "_PAGE", MB)
    monkeypatch.setattr(resource, "getrlimit", lambda _: (resource.RLIM_INFINITY,) * 2)

    def write(files):
        for name, content in {"statm": "300 100 0", **files}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{content}\n")

    return write


@pytest.mark.parametrize(
    ("files", "left"),
    [
        ({}, 900),
        ({"cgroup": "0::/", "fs/memory.max": 500 * MB}, 400),
        ({"cgroup": "0::/a/b", "fs/a/b/memory.max": "max", "fs/a/memory.max": 200 * MB}, 100),
        ({"cgroup": "2:cpu:/b\n1:memory:/a", "fs/memory/a/memory.limit_in_bytes": 300 * MB}, 200),
        ({"cgroup": "2:cpu:/b", "fs/memory/b/memory.limit_in_bytes": 300 * MB}, 900),
        ({"cgroup": "0::/", "fs/memory.max": 50 * MB}, 0),
    ],
)
def test_the_tightest_limit_counts(system, files, left):
    system(files)
    assert memory.available() == left * MB


def test_ulimit_counts_what_is_mapped(system, monkeypatch):
    system({})
    monkeypatch.setattr(resource, "getrlimit", lambda _: (700 * MB, resource.RLIM_INFINITY))
    assert memory.available() == 400 * MB


def test_a_system_without_proc_has_the_memory_of_the_machine(system):
    assert memory.available() == 1000 * MB


def test_a_refusal_gives_the_estimate_and_the_alternative(system):
    system({})
    memory.require(900 * MB, "This", "that")
    with pytest.raises(InputError, match=r"This would need about 2\.5 GB.* 0\.9 GB; use that"):
        memory.require(2500 * MB, "This", "that")

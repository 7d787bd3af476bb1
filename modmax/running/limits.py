"""What this job was granted, by its cgroups and by a batch system.

Each function yields every limit that it finds, and the least of them holds. `root` is the folder
that holds `proc` and `sys`.
"""

import math
import os
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

ROOT = Path("/")
_MEBIBYTE = 2**20


def processor_limits(root: Path = ROOT) -> Iterator[int]:
    """Numbers of processors. A quota of one and a half keeps two threads busy, so counts as two."""
    for folder in _cgroups("cpu", root):
        version_1 = _words(folder / "cpu.cfs_quota_us") + _words(folder / "cpu.cfs_period_us")
        for words in (_words(folder / "cpu.max"), version_1):
            if len(numbers := _positive(words)) == 2:  # no quota is "max" or -1
                yield math.ceil(numbers[0] / numbers[1])
    # Slurm, Grid Engine and LSF.
    yield from _variables("SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE", "NSLOTS", "LSB_DJOB_NUMPROC")
    if "PBS_JOBID" in os.environ:  # elsewhere, a name as plain as NCPUS may mean anything
        yield from _variables("NCPUS", "PBS_NUM_PPN")[:1]  # PBS Professional, or else Torque
    yield from _slots_on_this_host()


def memory_limits(root: Path = ROOT) -> Iterator[int]:
    """Bytes of resident memory. Above `memory.high` a job is not killed, but barely runs."""
    for file in _memory_files(root):
        yield from _positive(_words(file))
    yield from (size * _MEBIBYTE for size in _variables("SLURM_MEM_PER_NODE"))
    if len(factors := _variables("SLURM_MEM_PER_CPU", "SLURM_CPUS_ON_NODE")) == 2:
        yield math.prod(factors) * _MEBIBYTE
    yield from _variables("PBS_RESC_MEM")  # which some sites set


@cache  # a search asks for each part of a network, of which there may be thousands
def _memory_files(root: Path) -> list[Path]:
    names = ("memory.max", "memory.high", "memory.limit_in_bytes")
    files = (folder / name for folder in _cgroups("memory", root) for name in names)
    return [file for file in files if _text(file)]


def _cgroups(controller: str, root: Path) -> Iterator[Path]:
    """The folders of this process's cgroup and of those above it, in version 1 or 2."""
    for line in _text(root / "proc/self/cgroup").splitlines():
        controllers, _, name = line.partition(":")[2].partition(":")
        if not controllers or controller in controllers.split(","):
            # In version 2 no controller is named, and all share one tree.
            mounts, group = [root / "sys/fs/cgroup"], Path(name.lstrip("/"))
            if controllers:  # those listed as cpuacct,cpu may be mounted as cpu,cpuacct, or as cpu
                mounts = [m for m in mounts[0].glob("*") if controller in m.name.split(",")]
            yield from (mount / folder for mount in mounts for folder in (group, *group.parents))


def _slots_on_this_host() -> list[int]:
    """This host's share of a job of Grid Engine or LSF, whose totals count all of its hosts."""
    hostfile = os.environ.get("PE_HOSTFILE")
    rows = [line.split() for line in _text(Path(hostfile)).splitlines()] if hostfile else []
    words = os.environ.get("LSB_MCPU_HOSTS", "").split()
    hosts = [
        *(row[:2] for row in rows if len(row) > 1),
        *zip(words[::2], words[1::2], strict=False),
    ]
    here = os.uname().nodename.partition(".")[0]
    slots = _positive(count for host, count in hosts if host.partition(".")[0] == here)
    return [sum(slots)] if slots else []


def _variables(*names: str) -> list[int]:
    return _positive(os.environ.get(name, "") for name in names)


def _positive(words: Iterable[str]) -> list[int]:
    """Those of the words that are positive integers. Any other stands for no limit."""
    return [int(word) for word in words if word.isdecimal() and int(word) > 0]


def _words(path: Path) -> list[str]:
    return _text(path).split()


def _text(path: Path) -> str:
    try:
        return os.fsdecode(path.read_bytes())
    except OSError:
        return ""

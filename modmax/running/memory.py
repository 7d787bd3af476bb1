"""How much memory this job may still take."""

import os
import resource
from collections.abc import Iterator
from pathlib import Path

from ..model.errors import InputError

_PROCESS = Path("/proc/self")
_CGROUPS = Path("/sys/fs/cgroup")
_PAGE = os.sysconf("SC_PAGE_SIZE")
_MACHINE = os.sysconf("SC_PHYS_PAGES") * _PAGE


def available() -> int:
    """Bytes left under the tightest of the machine's memory, its cgroups and `ulimit -v`."""
    try:
        mapped, resident = (int(n) * _PAGE for n in (_PROCESS / "statm").read_text().split()[:2])
    except OSError:
        mapped = resident = 0
    left = [limit - resident for limit in (_MACHINE, *_cgroup_limits())]
    address_space = resource.getrlimit(resource.RLIMIT_AS)[0]
    if address_space != resource.RLIM_INFINITY:
        left.append(address_space - mapped)
    return max(0, min(left))


def require(needed: float, what: str, alternative: str) -> None:
    """Refuse at once what is estimated not to fit."""
    if needed > (left := available()):
        raise InputError(
            f"{what} would need about {needed / 1e9:,.1f} GB here, and this job has "
            f"{left / 1e9:,.1f} GB; use {alternative}"
        )


def _cgroup_limits() -> Iterator[int]:
    """The limits of this process's cgroup and of those above it, in version 1 or 2."""
    try:
        lines = (_PROCESS / "cgroup").read_text().splitlines()
    except OSError:
        return
    for line in lines:
        _, controllers, name = line.split(":", 2)
        if controllers and "memory" not in controllers.split(","):
            continue
        group = Path(name.lstrip("/"))
        for folder in (group, *group.parents):
            for file in (folder / "memory.max", "memory" / folder / "memory.limit_in_bytes"):
                try:
                    yield int((_CGROUPS / file).read_text())
                except (OSError, ValueError):  # absent, or "max"
                    continue

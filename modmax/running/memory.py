"""How much memory this job may still take."""

import os
import resource
from pathlib import Path

from ..base.errors import InputError
from .limits import ROOT, memory_limits


def available(root: Path = ROOT) -> int:
    """Bytes left under the tightest of the machine's memory, the job's grant and `ulimit`."""
    page = os.sysconf("SC_PAGE_SIZE")
    try:
        pages = (root / "proc/self/statm").read_text().split()
        mapped, resident, data = (int(pages[field]) * page for field in (0, 1, 5))
    except OSError:
        mapped = resident = data = 0
    left = [
        limit - resident for limit in (os.sysconf("SC_PHYS_PAGES") * page, *memory_limits(root))
    ]
    # Grid Engine, PBS and LSF state their grants in these. Linux itself enforces no limit on
    # resident memory, but the batch system ends a job that passes it.
    for kind, used in (
        (resource.RLIMIT_AS, mapped),
        (resource.RLIMIT_DATA, data),
        (resource.RLIMIT_RSS, resident),
    ):
        if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
            left.append(limit - used)
    return max(0, min(left))


def require(needed: float, what: str, alternative: str) -> None:
    """Refuse at once what is estimated not to fit."""
    if needed > (left := available()):
        raise InputError(
            f"{what} would need about {needed / 1e9:,.1f} GB here, and this job has "
            f"{left / 1e9:,.1f} GB; use {alternative}"
        )

"""Whether a Dask cluster runs the versions that this machine does.

Versions that differ often work together, so they are named only when the cluster fails.
"""

import asyncio
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

Versions = Mapping[str, Any]  # as Dask's `get_versions` gives them for one process


def mismatch(scheduler: Versions, workers: Mapping[str, Versions]) -> str | None:
    """The first difference in Dask or in Python, worded to follow the scheduler's name."""
    from distributed.versions import get_versions

    ours = _relevant(get_versions())
    others = [("runs", scheduler), *(("has a worker with", each) for each in workers.values())]
    for verb, versions in others:
        for name, version in _relevant(versions).items():
            if version != ours[name]:
                return (
                    f"{verb} {name} {version}, and this machine has {ours[name]}: "
                    "install the same version everywhere"
                )
    return None


def ask_scheduler(located: Mapping[str, str], timeout: float) -> Versions:
    """The scheduler's versions, asked without a client, which another version may not admit."""
    from distributed import Security, rpc

    file = located.get("scheduler_file")
    address = json.loads(Path(file).read_bytes())["address"] if file else located["address"]

    async def ask() -> Versions:
        secured = Security().get_connection_args("client")  # type: ignore[no-untyped-call]
        async with rpc(address, connection_args=secured, timeout=timeout) as scheduler:  # type: ignore[no-untyped-call]
            versions: Versions = await scheduler.versions()
        return versions

    return asyncio.run(ask())


def _relevant(versions: Versions) -> dict[str, str]:
    packages = versions["packages"]
    python = ".".join(packages["python"].split(".")[:2])  # patch releases pickle alike
    return {"Dask": packages["distributed"], "Python": python}

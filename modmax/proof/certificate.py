"""From the bounds and leaves of the parts to a bound in the document."""

import hashlib
from collections.abc import Iterable
from itertools import chain
from pathlib import Path

import msgspec
import numpy as np

from ..base.arrays import Floats
from ..base.errors import note
from ..document.certificate import Certificate, CertificateFile, Join
from ..presolve.reduction import Reduction
from ..problem.steps import ROUNDING, Steps
from ..running.files import replacing

INLINE_BYTES = 100_000_000  # of a certificate in a document; more would take seconds to pass on


def total_bound(reduction: Reduction, bounds: Floats, steps: Steps) -> float:
    """The bound on modularity, from one on each part. With steps, each is rounded down to one."""
    objective = reduction.instance.objective
    if steps.step:
        whole_steps = np.floor(bounds / steps.step + 1e-6).sum()
        return steps.snap(objective.constant + float(whole_steps) * steps.step)
    return objective.constant + float(bounds.sum()) + ROUNDING * (1 + objective.magnitude)


def heading(reduction: Reduction, *, free: bool = False) -> Certificate:
    """A certificate's reductions, without its leaves. If `free`, limits on size were left out."""
    joins = [Join(*join) for join in reduction.joins.tolist()]
    parts = [reduction.first[part].tolist() for part in reduction.parts]
    return Certificate(joins=joins, parts=parts, floor=reduction.floor, free=free)


def inline(
    reduction: Reduction, leaves: Iterable[bytes], size: int, remedy: str, *, free: bool = False
) -> Certificate | None:
    """The certificate for a document, unless its leaves, of this many bytes, are too long."""
    if size > INLINE_BYTES:
        note(
            f"the certificate takes {size / 1e6:,.0f} MB, over the {INLINE_BYTES / 1e6:g} MB that "
            f"a document holds, and is left out; {remedy}"
        )
        return None
    lines = list(map(msgspec.Raw, leaves))
    return msgspec.structs.replace(heading(reduction, free=free), leaves=lines)


def in_file(
    reduction: Reduction, leaves: Iterable[bytes], path: Path, *, free: bool
) -> CertificateFile:
    """Write the certificate to a file, and give what stands for it in the document."""
    digest = hashlib.sha256()
    with replacing(path) as file:
        for line in chain([msgspec.json.encode(heading(reduction, free=free))], leaves):
            for piece in (line, b"\n"):
                digest.update(piece)
                file.write(piece)
    return CertificateFile(digest.hexdigest(), free)

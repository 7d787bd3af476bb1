"""Keeping BLAS to one thread, so that results do not depend on how many there are."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

_VARIABLES = (
    "OPENBLAS_NUM_THREADS",
    "OMP_NUM_THREADS",
    "MKL_NUM_THREADS",
    "BLIS_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)

_limited_from_start = False
_limits: list[ExitStack] = []  # of the stages that are running, outermost first


def limit_blas_from_start() -> None:
    """Have each BLAS load with one thread, which is quicker than limiting it later."""
    global _limited_from_start
    os.environ.update(dict.fromkeys(_VARIABLES, "1"))
    _limited_from_start = "numpy" not in sys.modules


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Keep BLAS to one thread within the block."""
    with ExitStack() as limits:
        _limit(limits)
        _limits.append(limits)
        try:
            yield
        finally:
            _limits.remove(limits)


def limit_new_blas() -> None:
    """Extend `one_blas_thread` to a library that has been loaded since it began."""
    for limits in _limits[:1]:
        _limit(limits)


def _limit(limits: ExitStack) -> None:
    if not _limited_from_start:
        from threadpoolctl import threadpool_limits

        limits.enter_context(threadpool_limits(1, "blas"))

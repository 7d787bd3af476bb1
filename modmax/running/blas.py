"""Keeping BLAS to one thread, so that results do not depend on how many there are."""

import os
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

_VARIABLES = (
    "OPENBLAS_NUM_THREADS",
    "OMP_NUM_THREADS",
    "MKL_NUM_THREADS",
    "BLIS_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)

_limited_from_start = False


def limit_blas_from_start() -> None:
    """Have each BLAS load with one thread, which is quicker than limiting it later."""
    global _limited_from_start
    os.environ.update(dict.fromkeys(_VARIABLES, "1"))
    _limited_from_start = "numpy" not in sys.modules


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Keep BLAS to one thread within the block."""
    with nullcontext() if _limited_from_start else limit_blas():
        yield


def limit_blas() -> AbstractContextManager[object]:
    """Keep BLAS to one thread from now on, or to the end of a `with` block on the result."""
    # SciPy has a BLAS of its own, which can be limited only once it is loaded. That cannot wait
    # until a task needs it, since threadpoolctl heeds only the thread that first set a limit.
    import scipy.linalg  # noqa: F401
    from threadpoolctl import threadpool_limits

    limits: AbstractContextManager[object] = threadpool_limits(1, "blas")
    return limits

"""The end of a message, which says what to do. It never names an option that cannot help."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_ruled_out: ContextVar[frozenset[str]] = ContextVar("flags ruled out", default=frozenset())


@contextmanager
def ruling_out(flags: Iterable[str]) -> Iterator[None]:
    """Keep flags out of the remedies that are offered within the block."""
    token = _ruled_out.set(frozenset(flags))
    try:
        yield
    finally:
        _ruled_out.reset(token)


def remedies(*choices: str) -> str:
    """The choices that remain, to be appended to a message.

    >>> with ruling_out(["--format"]):
    ...     remedies("mend it", "pass --format csv", "pass --unweighted")
    '; mend it, or pass --unweighted'
    """
    left = [c for c in choices if c and _ruled_out.get().isdisjoint(re.findall(r"--[a-z]+", c))]
    return "; " + ", or ".join(left) if left else ""

"""The closed leaves of a proof, which wait on disk once they are many."""

import math
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from tempfile import SpooledTemporaryFile

from .certificate import INLINE_BYTES


class ClosedLeaves:
    """Leaves in JSON, with their bounds.

    Only the worst bounds are kept of the leaves that come after `room` bytes. Past the size that a
    document may hold, the others go to a nameless file in `folder`.
    """

    def __init__(self, room: float = INLINE_BYTES, folder: Path | None = None) -> None:
        self.size = 0
        self.bounds: list[tuple[int, float]] = []  # the part and bound of each leaf
        self.worst: dict[int, float] = {}  # the highest bound in each part
        self._room = room
        where = str(folder) if folder else None
        self._file = SpooledTemporaryFile(INLINE_BYTES, dir=where)  # noqa: SIM115

    def add(self, part: int, bound: float, line: bytes) -> None:
        """Record a leaf. If that fails, nothing has changed."""
        if self.size + len(line) < self._room:
            self._file.seek(self.size)  # past what a failed write may have left
            self._file.write(line + b"\n")
            self._file.flush()
            self.bounds.append((part, bound))
        self.size += len(line) + 1
        self.worst[part] = max(bound, self.worst.get(part, -math.inf))

    def lines(self) -> Iterator[bytes]:
        """The leaves, in the order of `bounds`."""
        self._file.seek(0)
        return (self._file.readline()[:-1] for _ in self.bounds)

    def close(self) -> None:
        """Give up the file."""
        with suppress(OSError):  # what a full disk would not take is not needed any more
            self._file.close()

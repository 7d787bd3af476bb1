"""Saying where in the input a fault or a surprise lies."""

from dataclasses import dataclass

from ..model.errors import InputError, note
from ..model.network import MAX_EDGES, MAX_NODES

MAX_NESTING = 64  # real GML and XML nest about ten deep


@dataclass(frozen=True)
class Origin:
    """An input, by the name that messages give it."""

    name: str

    def error(self, message: str, line: int | None = None) -> InputError:
        """An error that names the input, and the line if it is known."""
        return InputError(self._locate(message, line))

    def note(self, message: str, line: int | None = None) -> None:
        """Tell of a guess or a surprise in this input."""
        note(self._locate(message, line))

    def check_size(self, nodes: int, edges: int = 0, line: int | None = None) -> None:
        """Refuse counts past the limits. Call this before allocating for what a header claims."""
        for count, limit, kind in ((nodes, MAX_NODES, "nodes"), (edges, MAX_EDGES, "edges")):
            if count > limit:
                raise self.error(f"{count:,} {kind} are more than the limit of {limit:,}", line)

    def _locate(self, message: str, line: int | None) -> str:
        return f"{self.name}: {message}" if line is None else f"{self.name}, line {line}: {message}"

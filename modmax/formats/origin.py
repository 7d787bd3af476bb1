"""Saying where in the input a fault or a surprise lies."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from ..base.errors import InputError, note
from ..problem.network import MAX_EDGES, MAX_LAYERS, MAX_NODES

MAX_NESTING = 64  # real GML and XML nest about ten deep
MAX_ATTRIBUTES = 1000  # each takes a value for every node
MAX_VALUES = 50_000_000  # of all attributes together; a default in the file stands for many

# For each note, the inputs of which it is told, each with its place there.
_held: ContextVar[dict[str, dict[str, str]] | None] = ContextVar("held notes", default=None)


@contextmanager
def notes_on_success() -> Iterator[None]:
    """Hold notes back until the block ends well, so that a refusal is a single line.

    What holds for several inputs, such as the files of the layers, is said once.
    """
    notes: dict[str, dict[str, str]] = {}
    token = _held.set(notes)
    try:
        yield
    finally:
        _held.reset(token)
    for message, places in notes.items():
        first, *others = places.values()
        note(f"{first} and {len(others):,} more: {message}" if others else f"{first}: {message}")


@dataclass(frozen=True)
class Origin:
    """An input, by the name that messages give it."""

    name: str

    def error(self, message: str, line: int | None = None) -> InputError:
        """An error that names the input, and the line if it is known."""
        return InputError(f"{self._place(line)}: {message}")

    def note(self, message: str, line: int | None = None) -> None:
        """Tell of a guess or a surprise in this input."""
        if (held := _held.get()) is None:
            note(f"{self._place(line)}: {message}")
        else:
            held.setdefault(message, {}).setdefault(self.name, self._place(line))

    def check_size(self, nodes: int, edges: int = 0, line: int | None = None) -> None:
        """Refuse counts past the limits. Call this before allocating for what a header claims."""
        self.check_count(nodes, MAX_NODES, "nodes", line)
        self.check_count(edges, MAX_EDGES, "edges", line)

    def check_attributes(self, attributes: int, nodes: int = 0) -> None:
        """Refuse attributes past the limits, before each gets a value for every node."""
        self.check_count(attributes, MAX_ATTRIBUTES, "attributes")
        self.check_count(attributes * nodes, MAX_VALUES, "values of attributes")

    def check_layers(
        self, layers: int, nodes: int, kind: str | None = None, window: str | None = None
    ) -> None:
        """Refuse layers past the limits, before anything is made for each."""
        pairs = layers * (layers - 1) // 2 if kind == "categorical" else 0
        advice = "a wider --window" if window else "fewer layers, or --window if they are times"
        for count, limit, what in (
            (layers, MAX_LAYERS, "layers"),
            (layers * nodes, MAX_NODES, "copies of nodes"),
            (pairs * nodes, MAX_EDGES, "couplings"),
        ):
            if count > limit:
                raise self.error(
                    f"{count:,} {what} are more than the limit of {limit:,}; give {advice}"
                )

    def check_count(self, count: int, limit: int, kind: str, line: int | None = None) -> None:
        """Refuse more things of a kind than their limit."""
        if count > limit:
            raise self.error(f"{count:,} {kind} are more than the limit of {limit:,}", line)

    def _place(self, line: int | None) -> str:
        return self.name if line is None else f"{self.name}, line {line}"

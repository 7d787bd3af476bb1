"""Rows of cells, as the rules for columns see those of a file or a frame."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate, islice

from ...base.arrays import Floats
from ..names import shown
from ..numbers import weights
from ..origin import Origin
from .fields import Row

_SAMPLE = 20_000  # rows


class Cells(ABC):
    """Columns of text, perhaps below headings."""

    origin: Origin
    headings: list[str]
    is_typed = False  # whether numbers are kept apart from text, as in a frame

    @property
    @abstractmethod
    def width(self) -> int:
        """The number of cells in the widest row."""

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def column(self, index: int, step: int = 1) -> list[str]:
        """One cell of each row, or of every `step`th, empty where there is none."""

    @abstractmethod
    def weights(self, index: int, *, optional: bool = True) -> Floats:
        """The numbers in a column. If they are `optional`, --unweighted can do without them."""

    def sample(self, index: int) -> list[str]:
        """A column in some rows that are spread over the table."""
        return self.column(index, len(self) // _SAMPLE + 1)

    def heading(self, index: int) -> str:
        """Empty if there is none."""
        return self.headings[index] if index < len(self.headings) else ""

    def title(self, index: int) -> str:
        """A column as an option can name it. A heading also says which row is the header."""
        heading = self.heading(index)
        usable = heading and self.headings.count(heading) == 1 and repr(heading) == shown(heading)
        return shown(heading) if usable else str(index + 1)


@dataclass(frozen=True)
class Table(Cells):
    """Rows that are not empty, kept flat so that a million are quick to build and to slice."""

    origin: Origin
    cells: list[str]
    widths: list[int]
    lines: Sequence[int]
    spaced: bool = False  # blanks separate the cells, so none can be left empty
    caption: tuple[str, ...] = ()  # the cells of the last comment above the rows
    headings: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, rows: Iterable[Row], origin: Origin) -> "Table":
        """Gather rows."""
        cells: list[str] = []
        widths, lines = [], []
        for line, row in rows:
            cells += row
            widths.append(len(row))
            lines.append(line)
        return cls(origin, cells, widths, lines)

    def __len__(self) -> int:
        return len(self.widths)

    def __iter__(self) -> Iterator[list[str]]:
        cells = iter(self.cells)
        return (list(islice(cells, width)) for width in self.widths)

    @cached_property
    def width(self) -> int:
        return max(self.widths, default=0)

    @property
    def ragged(self) -> bool:
        """Whether the rows differ in width."""
        return len(self.cells) != self.width * len(self)

    def head(self, count: int) -> list[list[str]]:
        """The first rows."""
        return list(islice(self, count))

    def column(self, index: int, step: int = 1) -> list[str]:
        if self.ragged or index >= self.width:
            starts = accumulate(self.widths, initial=0)
            rows = islice(zip(starts, self.widths, strict=False), 0, None, step)
            return [self.cells[start + index] if index < width else "" for start, width in rows]
        return self.cells[index :: self.width * step]

    def weights(self, index: int, *, optional: bool = True) -> Floats:
        return weights(self.column(index), self.lines, self.origin, optional=optional)

    def interleaved(self, one: int, other: int) -> list[str]:
        """Two cells of each row, row after row."""
        if (one, other, self.width) == (0, 1, 2) and not self.ragged:
            return self.cells
        cells = [""] * (2 * len(self))
        cells[::2], cells[1::2] = self.column(one), self.column(other)
        return cells

    def trimmed(self) -> "Table":
        """The table without the empty columns that a spreadsheet may leave on either side."""
        top = self.head(1)[0]
        if top[0] and top[-1]:
            return self
        used = {index for row in self for index, cell in enumerate(row) if cell}
        kept = slice(min(used), max(used) + 1)
        rows = Table.of(zip(self.lines, (row[kept] for row in self), strict=True), self.origin)
        return replace(self, cells=rows.cells, widths=rows.widths)

    def below(self, count: int) -> "Table":
        """The table without its first rows."""
        if not count:
            return self
        cells = self.cells[sum(self.widths[:count]) :]
        return replace(self, cells=cells, widths=self.widths[count:], lines=self.lines[count:])

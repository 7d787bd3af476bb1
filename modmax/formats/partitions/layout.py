"""One way to read a partition's file. Each is tried against the names of the network."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..tables.fields import Row


@dataclass(frozen=True)
class Layout:
    """The names that are found in a file, and the community of each."""

    names: list[str]
    groups: list[str]
    lines: Sequence[int]  # 0 in a file without lines
    remark: str | None = None
    objection: str | None = None  # what is wrong even if the names are right
    row_names: bool = False  # the names' column has no heading, as in R and pandas
    columns_left: bool = False  # nothing marks its column among several as the communities

    @classmethod
    def of(cls, rows: list[Row], name: int, group: int, remark: str | None = None) -> "Layout":
        """Take the names from one column, and the communities from another."""
        names, groups = ([row[k] if k < len(row) else "" for _, row in rows] for k in (name, group))
        return cls(names, list(map(str.strip, groups)), [line for line, _ in rows], remark)

    @classmethod
    def of_members(cls, rows: list[Row]) -> "Layout":
        """Take each row for the members of one community."""
        members = [
            (line, [name, str(line or number)])
            for number, (line, row) in enumerate(rows)
            for name in row
            if name
        ]
        return cls.of(members, 0, 1)

    def guessed(self, column: str) -> "Layout":
        """Object to a column that nothing marks as the communities, if no two nodes share one."""
        if not 2 < len(self.groups) == len(set(self.groups)):
            return self
        doubt = f"{column} has another value for every node, so holds no communities"
        return replace(self, objection=f"{doubt}; if it does, head it 'community'")

    def misfit(self, nodes: set[str]) -> int:
        """How many names are missing, unknown or repeated."""
        return len(nodes) + len(self.names) - 2 * len(nodes.intersection(self.names))

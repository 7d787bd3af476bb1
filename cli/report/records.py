"""--json and --tsv: the figures at full precision, for programs."""

import json
from typing import Any

from msgspec.structs import asdict

from ..messages import printable
from .entry import Entry

# Scripts count on the positions of these. Any other key comes after them.
_FIRST = (
    *("file", "nodes", "edges", "communities", "modularity", "upper_bound", "two_way_bound", "gap"),
    *("optimal", "tolerance", "certified", "method", "stopped", "sizes", "problem"),
    *("truth_communities", "truth_modularity", "nmi", "adjusted_rand"),
    *("objective", "resolution", "score", "given_score", "sweep", "sweep_gaps", "cores"),
    *("cores_proved", "cores_gap", "unique", "truth_score"),
)
_LISTS = (  # which no cell of a table holds
    *("sizes", "sweep", "sweep_gaps", "cores", "layer_scores", "stability"),
    *("sweep_nmi", "sweep_adjusted_rand"),
)


def as_json(entries: list[Entry]) -> list[str]:
    """One object per line."""
    return [json.dumps(_fields(entry)) for entry in entries]


def as_tsv(entries: list[Entry]) -> list[str]:
    """A header, and a row for each input. A missing value is an empty cell."""

    def cell(value: object) -> str:
        if isinstance(value, str):
            return printable(value)
        return "" if value is None else json.dumps(value)

    rows = list(map(_fields, entries))
    columns = [key for key in rows[0] if key not in _LISTS]
    cells = [columns, *([cell(row[key]) for key in columns] for row in rows)]
    return ["\t".join(line) for line in cells]


def _fields(entry: Entry) -> dict[str, Any]:
    truth = entry.truth._asdict() if entry.truth else {}
    fields = {"file": entry.file, **asdict(entry.summary), "problem": entry.problem, **truth}
    return {key: fields[key] for key in _FIRST if key in fields} | fields

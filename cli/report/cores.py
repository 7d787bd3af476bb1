"""The part of a report that is about cores."""

from modmax.analysis.tables.cores import moves
from modmax.base.figures import counted, nearest, upward
from modmax.base.labels import members
from modmax.document.document import Document
from modmax.report.cores_summary import CoresSummary
from modmax.report.summary import Summary

from ..messages import printable
from .rows import Row, tabulated

_SIZES_SHOWN, _WAVERERS_SHOWN = 8, 10  # more tell a reader little; --to cores lists them all
_NAMES_WIDTH = 30
_UNIQUE = {
    True: ("yes", "no other partition is as good"),
    False: ("no", "another partition is as good"),
    None: ("unknown", "no other partition is known to be as good"),
}


def cores_rows(cores: CoresSummary | None, summary: Summary) -> list[Row]:
    """The cores' sizes, which of them are proved, and whether the optimum is unique."""
    if cores is None:
        return []
    scope = f"within {cores.within:g} of the best" if cores.within else "in every best partition"
    remark = f"{scope}: {_sizes(cores.sizes)}"
    if summary.cores_proved:
        rows = [Row("Cores", f"{len(cores.sizes):,}", f"{remark}; all proved")]
    else:
        rows = [Row("Cores", f"{len(cores.sizes):,}", remark), _candidates(cores, summary)]
    return [*rows, Row("Unique", *_UNIQUE[summary.unique])]


def waverers_table(cores: CoresSummary | None, document: Document) -> list[str]:
    """The cores that most cheaply part from the largest of their communities, and where they go."""
    if cores is None:
        return []
    nodes, names = members(cores.membership), document.network.nodes
    known = moves(cores)
    rows: list[dict[str, str | None]] = [
        {
            "wavering": _names([names[node] for node in nodes[move.core][:_NAMES_WIDTH]]),
            "community": str(move.home),
            "goes to": str(move.destination),
            "nodes moved": f"{move.moved:,}",
            "cost": nearest(move.cost),
        }
        for move in known[:_WAVERERS_SHOWN]
    ]
    rest = len(known) - len(rows)
    more = [f"and {rest:,} more, which modmax-export --to cores lists"] * (rest > 0)
    return ["", *tabulated(rows, words=("wavering",)), *more] if rows else []


def _sizes(sizes: list[int]) -> str:
    groups, singles = [size for size in sizes if size > 1], sizes.count(1)
    shown = ", ".join([*map(str, groups[:_SIZES_SHOWN]), *["..."] * (len(groups) > _SIZES_SHOWN)])
    phrases = [f"{'size' if len(groups) == 1 else 'sizes'} {shown}"] * bool(groups)
    return ", and ".join(phrases + [counted(singles, "single node")] * bool(singles))


def _candidates(cores: CoresSummary, summary: Summary) -> Row:
    sizes = [size for size, proved in zip(cores.sizes, cores.proved, strict=True) if not proved]
    phrases = [f"not proved to hold: {_sizes(sizes)}"] if sizes else []
    if sizes and summary.cores_gap is not None:
        phrases.append(f"their gap is {upward(summary.cores_gap)}")
    if not (sizes and summary.optimal):
        phrases.append("the splits rest on a best partition that is not proved optimal")
    return Row("Candidates", f"{len(sizes):,}", "; ".join(phrases))


def _names(names: list[str]) -> str:
    listed = printable(", ".join(names))
    return listed if len(listed) <= _NAMES_WIDTH else f"{listed[: _NAMES_WIDTH - 3]}..."

"""The part of a report that is about cores."""

from modmax.base.figures import counted, nearest, upward
from modmax.base.labels import members
from modmax.problem.layers import copy_names
from modmax.report import wording
from modmax.report.claims import Claims
from modmax.report.cores import CoreClaims

from ..messages import printable
from .rows import Row, tabulated

_SIZES_SHOWN, _WAVERERS_SHOWN = 8, 10  # more tell a reader little; --to cores lists them all
_NAMES_WIDTH = 30


def cores_rows(claims: Claims) -> list[Row]:
    """The cores' sizes, which of them are proved, and whether the optimum is unique."""
    if (cores := claims.cores) is None:
        outdated = "a better partition has since been found; run modmax-cores again"
        return [Row("Cores", "outdated", outdated)] if claims.document.cores else []
    remark = f"{wording.margin(cores)}: {_sizes(cores.sizes)}"
    if cores.settled:
        rows = [Row("Cores", f"{len(cores.sizes):,}", f"{remark}; {wording.cores_verdict(cores)}")]
    else:
        rows = [Row("Cores", f"{len(cores.sizes):,}", remark), _candidates(claims, cores)]
    return [*rows, _unique(claims, cores)]


def waverers_table(claims: Claims) -> list[str]:
    """The cores that most cheaply part from the largest of their communities, and where they go."""
    if (cores := claims.cores) is None:
        return []
    names = copy_names(claims.document.network, claims.document.problem)
    nodes, known = members(cores.membership), cores.moves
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


def _candidates(claims: Claims, cores: CoreClaims) -> Row:
    sizes = cores.candidates
    phrases = [
        f"not proved to hold: {_sizes(sizes)}" if sizes else None,
        None if cores.gap is None else f"their gap is {upward(cores.gap)}",
        wording.doubt(claims),
    ]
    return Row("Candidates", f"{len(sizes):,}", "; ".join(filter(None, phrases)))


def _unique(claims: Claims, cores: CoreClaims) -> Row:
    if proved := wording.uniqueness(claims):
        return Row("Unique", "yes" if cores.unique else "no", proved)
    if cores.tied:
        return Row("Unique", "unknown", "two partitions tie, but a better one is not ruled out")
    return Row("Unique", "unknown", "no other partition is known to be as good")


def _names(names: list[str]) -> str:
    listed = printable(", ".join(names))
    return listed if len(listed) <= _NAMES_WIDTH else f"{listed[: _NAMES_WIDTH - 3]}..."

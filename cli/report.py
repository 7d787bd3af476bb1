"""What documents amount to, for a person or for a program."""

import json
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from msgspec.structs import asdict
from typer import style

from modmax.model.describe import describe_problem, score_name
from modmax.model.document import Document
from modmax.model.figures import counted, nearest, percentage, upward
from modmax.model.network import Problem
from modmax.model.summary import Summary, summarise

from .messages import printable
from .truth import Agreement, agreement

_SIZES_SHOWN = 8  # so that the line fits in 80 columns
_ORDINARY = describe_problem(Problem())
# Scripts count on the positions of the other columns.
_LAST = ("objective", "resolution", "score", "given_score", "truth_score")
_STOPS = {
    "time-limit": "at the time limit; a longer --time-limit may narrow the gap",
    "signal": "by a signal",
    "memory": "for want of memory",
    "scheduler": "for want of the cluster",
}


@dataclass(frozen=True)
class Entry:
    """All that is reported of one input."""

    file: str
    problem: str
    score_name: str
    summary: Summary
    truth: Agreement | None

    @classmethod
    def of(cls, file: str, document: Document, truth: list[str] | None = None) -> "Entry":
        """Sum up a document, and compare it with the known groups."""
        compared = agreement(document, truth) if truth else None
        problem = document.problem
        return cls(
            file, describe_problem(problem), score_name(problem), summarise(document), compared
        )

    def fields(self) -> dict[str, Any]:
        """The keys of --json, which are the columns of --tsv."""
        truth = self.truth._asdict() if self.truth else {}
        fields = {"file": self.file, **asdict(self.summary), "problem": self.problem, **truth}
        last = {key: fields.pop(key) for key in _LAST if key in fields}
        return fields | last


def as_json(entries: list[Entry]) -> bytes:
    """One object per line."""
    return _joined([json.dumps(entry.fields()) for entry in entries])


def as_tsv(entries: list[Entry]) -> bytes:
    """A header, and a row for each input. A missing value is an empty cell."""

    def cell(value: object) -> str:
        if isinstance(value, str):
            return printable(value)
        return "" if value is None else json.dumps(value)

    rows = [entry.fields() for entry in entries]
    columns = [key for key in rows[0] if key != "sizes"]
    cells = [columns, *([cell(row[key]) for key in columns] for row in rows)]
    return _joined(["\t".join(line) for line in cells])


def readable(entries: list[Entry], *, styled: bool) -> bytes:
    """A report on one input, or a table of several."""
    heading, *lines = _report(entries[0]) if len(entries) == 1 else _table(entries)
    if styled and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb":
        heading = style(heading, bold=True)
    return _joined([heading, *lines])


def _joined(lines: list[str]) -> bytes:
    return "".join(f"{line}\n" for line in lines).encode()


def _report(entry: Entry) -> list[str]:
    summary, truth = entry.summary, entry.truth
    called = entry.score_name[0].upper() + entry.score_name[1:]
    rows = [(called, *_partition(summary)), ("Upper bound", *_bound(summary))]
    if summary.gap is not None:
        rows.append(("Gap", *_gap(summary, summary.gap)))
    if summary.two_way_bound is not None:
        remark = "on splits in two only; more communities may score higher"
        rows.append(("Two-way bound", upward(summary.two_way_bound), remark))
    if truth:
        remark = counted(truth.truth_communities, "known group")
        if truth.nmi is not None and truth.adjusted_rand is not None:
            remark += f"; NMI {truth.nmi:.4f}, adjusted Rand index {truth.adjusted_rand:z.4f}"
        rows.append(("Truth", nearest(truth.truth_score), remark))
    if summary.stopped and not summary.optimal:  # a later stage may have finished the work
        rows.append(("Stopped", "early", _STOPS[summary.stopped]))
    name = "" if entry.file == "-" else f"{printable(entry.file)}: "
    size = f"{counted(summary.nodes, 'node')}, {counted(summary.edges, 'edge')}"
    problem = f"ordinary {_ORDINARY}" if entry.problem == _ORDINARY else entry.problem
    return [f"{name}{size}; {problem}", *_aligned(rows, "<><")]


def _partition(summary: Summary) -> tuple[str, str]:
    if summary.score is None:
        return "none", "modmax-solve finds a partition, or give one with --partition"
    sizes = ", ".join(map(str, summary.sizes[:_SIZES_SHOWN]))
    more = ", ..." if len(summary.sizes) > _SIZES_SHOWN else ""
    count = counted(len(summary.sizes), "community of size", "communities of sizes")
    return nearest(summary.score), f"{count} {sizes}{more}"


def _bound(summary: Summary) -> tuple[str, str]:
    if summary.upper_bound is None:
        return "none", "modmax-lp or modmax-solve bounds all partitions"
    evidence = "certified" if summary.certified else "rests on floating point"
    method = printable(summary.method or "")
    return upward(summary.upper_bound), f"on all partitions; {evidence} ({method})"


def _gap(summary: Summary, gap: float) -> tuple[str, str]:
    if summary.optimal:
        slack = f" by more than {summary.tolerance:g}" if summary.tolerance else ""
        return "0", f"optimal: no partition is better{slack}"
    score, bound = summary.score or 0, summary.upper_bound or 0
    share = f"{percentage(score / bound)} of the bound; " if score > 0 else ""
    return upward(gap), f"{share}not proved optimal"


def _table(entries: list[Entry]) -> list[str]:
    names = {entry.score_name for entry in entries}
    called = names.pop() if len(names) == 1 else "score"
    rows = [_table_row(entry, called) for entry in entries]
    columns = [key for key in rows[0] if any(row[key] for row in rows)]
    sides = "".join("<" if key in ("file", "status", "problem") else ">" for key in columns)
    cells = [tuple(row[key] or "-" for key in columns) for row in rows]
    return _aligned([tuple(columns), *cells], sides)


def _table_row(entry: Entry, called: str) -> dict[str, str | None]:
    summary, truth = entry.summary, entry.truth
    evidence = "certified" if summary.certified else "uncertified"
    status = [
        "optimal" if summary.optimal else None,
        None if summary.upper_bound is None else evidence,
        summary.stopped,
    ]

    def shown(value: float | None, form: Callable[[float], str] = nearest) -> str | None:
        return None if value is None else form(value)

    return {
        "file": printable(entry.file),
        "nodes": str(summary.nodes),
        "edges": str(summary.edges),
        "communities": shown(summary.communities, str),
        called: shown(summary.score),
        "bound": shown(summary.upper_bound, upward),
        "gap": "0" if summary.optimal else shown(summary.gap, upward),
        "two-way": shown(summary.two_way_bound, upward),
        "truth": shown(truth.truth_score if truth else None),
        "NMI": shown(truth.nmi if truth else None),
        "ARI": shown(truth.adjusted_rand if truth else None),
        "status": ", ".join(filter(None, status)),
        "problem": None if entry.problem == _ORDINARY else entry.problem,
    }


def _aligned(rows: Sequence[tuple[str, ...]], sides: str) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    form = "  ".join(f"{{:{side}{width}}}" for side, width in zip(sides, widths, strict=True))
    return [form.format(*row).rstrip() for row in rows]

"""The report on one document, for a person."""

import textwrap

from modmax.base.figures import counted, nearest, percentage, upward
from modmax.document.document import Document
from modmax.report.cores_summary import summarise_cores
from modmax.report.summary import Summary
from modmax.report.sweep_summary import summarise_sweep

from ..messages import printable
from .cores import cores_rows, waverers_table
from .entry import ORDINARY, Entry
from .rows import WIDTH, Row, aligned
from .sweep import sweep_rows, sweep_table
from .truth import Agreement, likeness

_REMARK = 54  # the columns that the longest label and a negative modularity leave
_STOPS = {
    "time-limit": "at the time limit; a longer --time-limit may help",
    "signal": "by a signal",
    "memory": "for want of memory",
    "scheduler": "for want of the cluster",
}


def as_report(entry: Entry, document: Document) -> list[str]:
    """The heading, and then the rows."""
    summary = entry.summary
    rows = [_partition(entry), _bound(entry)]
    if entry.gap:
        rows.append(Row("Gap", entry.gap, _verdict(summary)))
    if summary.two_way_bound is not None:
        remark = "on splits in two only; rests on floating point"
        rows.append(Row("Two-way bound", upward(summary.two_way_bound), remark))
    rows += _given(summary, document)
    if entry.truth:
        rows.append(_truth(entry.truth))
    pieces, cores = summarise_sweep(document), summarise_cores(document)
    rows += [*sweep_rows(pieces), *cores_rows(cores, summary)]
    finished = summary.optimal and all(piece.optimal for piece in pieces)
    finished &= not cores or (bool(summary.cores_proved) and summary.unique is not None)
    if summary.stopped and not finished:  # a later stage may have finished the work
        rows.append(Row("Stopped", "early", _STOPS[summary.stopped]))
    tables = [*sweep_table(pieces), *waverers_table(cores, document)]
    return [*_heading(entry), *aligned(rows), *tables]


def _heading(entry: Entry) -> list[str]:
    size = f"{counted(entry.summary.nodes, 'node')}, {counted(entry.summary.edges, 'edge')}"
    text = f"{size}; {'ordinary ' * (entry.problem == ORDINARY)}{entry.problem}"
    name = "" if entry.file == "-" else f"{printable(entry.file)}: "
    if len(name + text) <= WIDTH:
        return [name + text]
    if len(name) > WIDTH:
        name = "..." + name[3 - WIDTH :]
    return [*filter(None, [name.rstrip()]), *textwrap.wrap(text, WIDTH)]


def _partition(entry: Entry) -> Row:
    summary, label = entry.summary, entry.score_name[0].upper() + entry.score_name[1:]
    if summary.score is None:
        return Row(label, "none", "modmax-solve finds one, or give yours with --partition")
    count = counted(len(summary.sizes), "community of size", "communities of sizes")
    sizes = f"{count} {', '.join(map(str, summary.sizes[:_REMARK]))}"
    return Row(label, nearest(summary.score), textwrap.shorten(sizes, _REMARK, placeholder=" ..."))


def _bound(entry: Entry) -> Row:
    if entry.bound is None:
        return Row("Upper bound", "none", "modmax-solve or modmax-lp bounds all partitions")
    evidence = "certified" if entry.summary.certified else "rests on floating point"
    method = printable(entry.summary.method or "")
    return Row("Upper bound", entry.bound, f"on all partitions; {evidence} ({method})")


def _verdict(summary: Summary) -> str:
    if summary.optimal:
        slack = f" by more than {summary.tolerance:.2g}" if summary.tolerance else ""
        return f"optimal: no partition is better{slack}"
    score, bound = summary.score or 0, summary.upper_bound or 0
    share = f"{percentage(score / bound)} of the bound; " if score > 0 else ""
    return f"{share}not proved optimal"


def _given(summary: Summary, document: Document) -> list[Row]:
    """How the partition of --partition compares with the best."""
    if not document.given or summary.given_score is None or summary.score is None:
        return []
    given, best = document.given.membership, document.partitions[0].membership
    shortfall, same = summary.score - summary.given_score, given == best
    if shortfall > 0:
        verdict = f"{upward(shortfall)} below the {'optimum' if summary.optimal else 'best found'}"
        verdict += f", in {counted(max(given) + 1, 'community', 'communities')}"
    elif summary.optimal:
        verdict = "optimal: it is the partition above" if same else "optimal too: a tie"
    elif any(stage.name == "solve" for stage in document.stages):
        verdict = "no better partition was found"
    else:
        verdict = "modmax-solve tells whether a better one exists"
    rows = [Row("Given", nearest(summary.given_score), verdict)]
    if not same:
        rows.append(Row("", "", _alike(*likeness(given, best))))
    return rows


def _truth(truth: Agreement) -> Row:
    remark = counted(truth.truth_communities, "known group")
    if truth.nmi is not None and truth.adjusted_rand is not None:
        remark += f"; {_alike(truth.nmi, truth.adjusted_rand)}"
    return Row("Truth", nearest(truth.truth_score), remark)


def _alike(nmi: float, adjusted_rand: float) -> str:
    return f"NMI {nmi:.4f}, adjusted Rand index {adjusted_rand:z.4f}"

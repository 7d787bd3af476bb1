"""The report on one document, for a person."""

import textwrap

from modmax.base.figures import counted, nearest, percentage, upward
from modmax.document.document import Document
from modmax.report import wording
from modmax.report.claims import Claims

from ..messages import printable
from .bootstrap import bootstrap_rows
from .cores import cores_rows, waverers_table
from .entry import ORDINARY, Entry
from .layers import layer_rows, layers_table
from .rows import WIDTH, Row, aligned
from .significance import significance_rows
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
    summary, claims = entry.summary, Claims.of(document)
    rows = [_partition(entry), _bound(entry, claims)]
    if entry.gap:
        rows.append(Row("Gap", entry.gap, _verdict(claims)))
    if summary.two_way_bound is not None:
        remark = "on splits in two only; rests on floating point"
        rows.append(Row("Two-way bound", upward(summary.two_way_bound), remark))
    rows += [*layer_rows(claims), *_given(claims)]
    if entry.truth:
        rows.append(_truth(entry.truth))
    pieces, cores = claims.pieces, claims.cores
    rows += [*sweep_rows(claims), *cores_rows(claims)]
    rows += [*significance_rows(claims.significance), *bootstrap_rows(claims.bootstrap)]
    finished = summary.optimal and all(piece.optimal for piece in pieces)
    finished &= not cores or (cores.settled and cores.unique is not None)
    finished &= all(each.finished for each in (claims.significance, claims.bootstrap) if each)
    if summary.stopped and not finished:  # a later stage may have finished the work
        rows.append(Row("Stopped", "early", _STOPS[summary.stopped]))
    tables = [*sweep_table(claims, entry.truth), *waverers_table(claims), *layers_table(claims)]
    return [*_heading(entry), *aligned(rows), *tables]


def _heading(entry: Entry) -> list[str]:
    size = f"{counted(entry.summary.nodes, 'node')}, {counted(entry.summary.edges, 'edge')}"
    if entry.summary.layers:
        size += f" in {counted(entry.summary.layers, 'layer')}"
    text = f"{size}; {'ordinary ' * (entry.problem == ORDINARY)}{entry.problem}"
    name = "" if entry.file == "-" else f"{printable(entry.file)}: "
    if len(name + text) <= WIDTH:
        return [name + text]
    if len(name) > WIDTH:
        name = "..." + name[3 - WIDTH :]
    return [*filter(None, [name.rstrip()]), *textwrap.wrap(text, WIDTH)]


def _partition(entry: Entry) -> Row:
    summary, label = entry.summary, entry.score_name[0].upper() + entry.score_name[1:]
    if entry.score is None:
        return Row(label, "none", "modmax-solve finds one, or give yours with --partition")
    count = counted(len(summary.sizes), "community of size", "communities of sizes")
    sizes = f"{count} {', '.join(map(str, summary.sizes[:_REMARK]))}"
    return Row(label, entry.score, textwrap.shorten(sizes, _REMARK, placeholder=" ..."))


def _bound(entry: Entry, claims: Claims) -> Row:
    if entry.bound is None:
        return Row("Upper bound", "none", "modmax-solve or modmax-lp bounds all partitions")
    evidence = "certified" if entry.summary.certified else "rests on floating point"
    method = printable(entry.summary.method or "")
    remark = f"on all partitions{', of any sizes' * claims.free}; {evidence} ({method})"
    if claims.exactly_optimal and entry.bound != entry.score:  # which would look like a gap
        remark += "; rounded up"
    return Row("Upper bound", entry.bound, remark)


def _verdict(claims: Claims) -> str:
    if claims.optimal:
        slack = " by more" if claims.tolerance else ""
        return f"{wording.optimal(claims.tolerance)}: no partition is better{slack}"
    score, bound = claims.score or 0, claims.bound or 0
    share = f"{percentage(score / bound)} of the bound; " if score > 0 else ""
    return f"{share}not proved optimal"


def _given(claims: Claims) -> list[Row]:
    """How the partition of --partition compares with the best."""
    document = claims.document
    if not document.given or claims.given_score is None or claims.score is None:
        return []
    given, best = document.given.membership, document.partitions[0].membership
    shortfall, same = claims.score - claims.given_score, given == best
    if shortfall > 0:
        verdict = f"{upward(shortfall)} below the "
        verdict += "optimum" if claims.exactly_optimal else "best found"
        verdict += f", in {counted(max(given) + 1, 'community', 'communities')}"
    elif claims.optimal:
        verdict = wording.optimal(claims.tolerance)
        verdict += ": it is the partition above" if same else " too: a tie"
    elif any(stage.name == "solve" for stage in document.stages):
        verdict = "no better partition was found"
    else:
        verdict = "modmax-solve tells whether a better one exists"
    rows = [Row("Given", nearest(claims.given_score), verdict)]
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

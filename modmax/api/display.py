"""How a Result shows itself: in a line, and in a notebook."""

from html import escape

import numpy as np

from ..base.figures import counted, nearest, upward
from ..document.document import Document
from ..report import wording
from ..report.claims import Claims
from ..report.describe import describe_problem, score_name
from ..report.summary import Summary

# So that the table fits a screen, whatever the network's size.
_COMMUNITIES_SHOWN = 10
_NODES_SHOWN = 8
_CHARACTERS_SHOWN = 24
# Jupyter would set what lies between two dollars as a formula.
_NO_FORMULAS = 'class="tex2jax_ignore mathjax_ignore"'


def as_line(claims: Claims, summary: Summary) -> str:
    """The figures that matter most."""
    parts = [counted(summary.nodes, "node")]
    if summary.layers:
        parts.append(counted(summary.layers, "layer"))
    if summary.communities is not None:
        parts.append(counted(summary.communities, "community", "communities"))
    figures = _figures(claims)
    if claims.optimal:
        del figures["upper bound"]
    parts += [f"{name} {figure}" for name, figure in figures.items()]
    parts += [wording.optimal(claims.tolerance)] * claims.optimal
    if claims.pieces:
        parts.append(f"sweep of {counted(len(claims.pieces), 'partition')}")
    if claims.cores:
        parts.append(counted(len(claims.cores.sizes), "core"))
    if claims.significance:
        parts.append(claims.significance.p_phrase)
    if claims.bootstrap:
        parts.append(f"bootstrap of {counted(claims.bootstrap.samples, 'sample')}")
    return f"<modmax.Result: {', '.join(parts)}>"


def as_html(claims: Claims, summary: Summary, proved: str | None) -> str:
    """The figures, and the largest communities with some of their nodes."""
    document = claims.document
    facts = {
        "network": f"{counted(summary.nodes, 'node')}, {counted(summary.edges, 'edge')}",
        "problem": describe_problem(document.problem),
        **_figures(claims),
    }
    if gap := wording.gap(claims):
        verdict = f": the partition is {wording.optimal(claims.tolerance)}" * claims.optimal
        facts["gap"] = ("none" if claims.exactly_optimal else gap) + verdict
    if summary.layers:
        facts["network"] += f" in {counted(summary.layers, 'layer')}"
    if summary.persistence is not None:
        facts["persistence"] = nearest(summary.persistence)
    if pieces := claims.pieces:
        facts["sweep"] = (
            f"{counted(len(pieces), 'partition')} from {wording.swept_range(claims)}; "
            f"{wording.sweep_verdict(pieces)}"
        )
    if cores := claims.cores:
        facts["cores"] = f"{len(cores.sizes):,}, {wording.cores_verdict(cores)}"
        facts["unique optimum"] = {True: "yes", False: "no", None: "not known"}[cores.unique]
    if null := claims.significance:
        facts["significance"] = "; ".join([f"{null.p_phrase} in {null.source}", *null.caveats])
    if bootstrap := claims.bootstrap:
        facts["bootstrap"] = f"{bootstrap.source}; {bootstrap.verdict}"
    if summary.stopped:
        facts["stopped by"] = summary.stopped
    if proved:
        facts["verified"] = proved
    rows = [_cells("th", name) + _cells("td", text) for name, text in facts.items()]
    return f"<div {_NO_FORMULAS}>{_table(rows)}{_communities(document, summary)}</div>"


def _figures(claims: Claims) -> dict[str, str]:
    figures = {}
    if claims.score is not None:
        figures[score_name(claims.document.problem)] = nearest(claims.score)
    if claims.bound is not None:
        figures["upper bound"] = upward(claims.bound)
    elif claims.two_way_bound is not None:
        figures["two-way bound"] = upward(claims.two_way_bound)
    return figures


def _communities(document: Document, summary: Summary) -> str:
    if not document.partitions:
        return ""
    labels, names = np.array(document.partitions[0].membership), document.network.nodes
    rows = [_cells("th", "community", "size", "nodes")]
    for community, size in enumerate(summary.sizes[:_COMMUNITIES_SHOWN]):
        nodes = np.unique(np.flatnonzero(labels == community) % len(names))  # in any layer
        members = [_short(names[node]) for node in nodes[:_NODES_SHOWN]]
        listed = ", ".join(members + ["…"] * (len(nodes) > _NODES_SHOWN))
        rows.append(_cells("td", str(community), f"{size:,}", listed))
    if rest := summary.sizes[_COMMUNITIES_SHOWN:]:
        rows.append(_cells("td", f"{len(rest):,} more", f"{sum(rest):,}", "…"))
    return _table(rows)


def _short(name: str) -> str:
    kept = "".join(c if c.isprintable() else "\ufffd" for c in name[:_CHARACTERS_SHOWN])
    return kept + "…" * (len(name) > _CHARACTERS_SHOWN)


def _cells(tag: str, *cells: str) -> str:
    return "".join(f'<{tag} style="text-align: left">{escape(cell)}</{tag}>' for cell in cells)


def _table(rows: list[str]) -> str:
    return f"<table>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"

"""Files that put each node in a community: the choice among the layouts that other tools write."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import compress

from ...base.errors import InputError
from ...base.figures import counted
from ...document.document import Document
from ...problem.layers import copy_count
from ..json_text import parse_json
from ..names import listed, shown
from ..numbers import without_decimals
from ..source import Source
from ..tables.fields import Row
from .absent import filled, without_edges
from .infomap import infomap_text
from .json_values import json_layouts, looks_like_json
from .layered import copy_name, layered_layouts
from .layout import Layout
from .listing import respelling, splittings
from .node_table import Wanted, with_header
from .unnamed import NUMPY_MAGIC, bare_values, by_row_number, from_matlab, numpy_array
from .values import missing

_TITLE_ROWS = 3  # a header is sought this far down


def read_memberships(source: Source, document: Document, wanted: Wanted) -> list[str]:
    """The community of each node, in each of any coupled layers.

    The layout is the first in which the file names each of them exactly once.
    """
    nodes, layers = document.network.nodes, document.network.layers
    if source.data.startswith(b"MATLAB 5.0 MAT-file"):
        sizes = {len(nodes), copy_count(document.network, document.problem)}
        source, wanted = from_matlab(source, wanted.column, sizes), Wanted("", wanted.truth)
    if not document.problem.coupled:
        return _groups(_fitting(source, nodes, wanted), nodes, source)
    copies = [copy_name(node, layer) for layer in layers for node in nodes]
    optional = set(compress(copies, without_edges(document.network)))
    closest, least, named = None, 0, copies
    for found in layered_layouts(source, nodes, layers, wanted):
        layout = _without_gaps(found, optional, source)
        left_out = optional.difference(layout.names)
        own = [copy for copy in copies if copy not in left_out]
        misfit = layout.misfit(set(own))
        if closest is None or misfit < least or not (misfit or layout.objection):
            closest, least, named = layout, misfit, own
        if not (misfit or layout.objection):
            break
    if closest and not least:
        group = dict(zip(named, _groups(closest, named, source), strict=True))
        return filled(list(map(group.get, copies)), document, source)
    try:
        layout = _fitting(source, nodes, wanted)
    except InputError:
        if closest is None:
            raise
        raise source.error(_complaint(closest, named, " in each layer")) from None
    if layout.columns_left and not wanted.column:
        raise source.error(
            f"it has a row for each node, but no column for each of the layers {listed(layers)}; "
            "head the columns so, or choose one for all layers with FILE:COLUMN"
        )
    return _groups(layout, nodes, source) * len(layers)


def _without_gaps(layout: Layout, optional: set[str], source: Source) -> Layout:
    """Without the empty cells of those that need no community."""
    gaps = set(missing(layout.groups, quoted_na=b'"NA"' in source.data))
    kept = [k not in gaps or name not in optional for k, name in enumerate(layout.names)]
    return replace(
        layout,
        names=list(compress(layout.names, kept)),
        groups=list(compress(layout.groups, kept)),
        lines=list(compress(layout.lines, kept)),
    )


def _groups(layout: Layout, nodes: list[str], source: Source) -> list[str]:
    if layout.objection:
        raise source.error(layout.objection)
    spelling = {group: without_decimals(group) for group in set(layout.groups)}
    groups = [spelling[group] for group in layout.groups]
    if absent := missing(groups, quoted_na=b'"NA"' in source.data):
        first, more = absent[0], len(absent) - 1
        fault = f"{shown(layout.names[first])} has no community"
        fault += f", but {shown(groups[first])}" if groups[first] else ""
        fault += f"; the same goes for {counted(more, 'more node')}" if more else ""
        raise source.error(fault, layout.lines[first] or None)
    if layout.remark:
        source.note(layout.remark)
    if groups.count("-1") > 1 and "0" in groups:
        source.note("-1 is read as one community, though some tools mean by it that there is none")
    if layout.names == nodes:
        return groups
    group = dict(zip(layout.names, groups, strict=True))
    return [group[node] for node in nodes]


def _fitting(source: Source, nodes: list[str], wanted: Wanted) -> Layout:
    known, respelled = set(nodes), respelling(nodes)
    closest, least, objected = None, 0, None
    for layout in _layouts(source, nodes, wanted):
        layout = replace(layout, names=respelled(layout.names))
        misfit = layout.misfit(known)
        if not misfit and not layout.objection:
            return layout
        if not misfit:
            objected = objected or layout
        elif closest is None or misfit < least:
            closest, least = layout, misfit
    if objected:
        return objected
    if closest is None and wanted.column:
        raise source.error(f"it has no header, and so no column {shown(wanted.column)}")
    if closest is None:
        raise source.error("the file is empty")
    if (
        not source.is_zip
        and source.starts_with(r'\s*(\{\s*"|\[\s*[\[{"])')
        and "NaN" not in source.text
    ):
        parse_json(source.utf8, object, source)  # says how it is broken, if it is
    raise source.error(_complaint(closest, nodes))


def _layouts(source: Source, nodes: list[str], wanted: Wanted) -> Iterator[Layout]:
    if source.data.startswith(NUMPY_MAGIC):
        yield numpy_array(source, nodes)
        return
    if not source.is_zip:
        if looks_like_json(source) and (layouts := json_layouts(source, nodes, wanted)):
            yield from layouts
            return
        if not wanted.column:
            yield from infomap_text(source, nodes)
    splits = []
    for rows in filter(None, splittings(source)):
        splits.append(rows)
        yield from _below_header(rows, wanted) if wanted.column else _by_name(rows, wanted)
    for rows in splits:
        if not wanted.column:
            yield from bare_values(rows, nodes)
        for layout in _below_header(rows, wanted):
            if layout.row_names:
                yield from by_row_number(layout, nodes)


def _by_name(rows: list[Row], wanted: Wanted) -> Iterator[Layout]:
    widths = {len(row) for _, row in rows}
    width = max(widths)
    if widths == {2}:
        yield Layout.of(rows, 0, 1)
    yield Layout.of_members(rows)
    if width < 2:
        return
    yield from _below_header(rows, wanted)
    if width > 2:
        layout = Layout.of(rows, 0, 1, "read column 2 as the community").guessed("column 2")
        yield replace(layout, columns_left=True)
    else:
        yield Layout.of(rows, 0, 1)
        yield Layout.of(rows, 1, 0, "read the columns as community, then name").guessed("column 1")


def _below_header(rows: list[Row], wanted: Wanted) -> Iterator[Layout]:
    top = next((index for index, (_, row) in enumerate(rows) if any(row[1:])), len(rows))
    if top < _TITLE_ROWS and rows[top + 1 :]:
        yield from with_header(rows[top][1], rows[top + 1 :], wanted)
    if 0 < top < min(_TITLE_ROWS + 1, len(rows)) and len(rows[top][1]) == 2:
        yield from with_header(
            rows[top - 1][1][:1], rows[top:], wanted
        )  # R's write.table of a vector


def _complaint(layout: Layout, nodes: list[str], where: str = "") -> str:
    mentions, known = Counter(layout.names), set(nodes)
    faults = {
        "missing": [node for node in nodes if node not in mentions],
        "unknown": [name for name in mentions if name not in known],
        "repeated": [name for name, count in mentions.items() if count > 1 and name in known],
    }
    found = (f"{counted(len(n), f'{kind} name')} ({listed(n)})" for kind, n in faults.items() if n)
    return f"a partition names each node once{where}, but this has {' and '.join(found)}"

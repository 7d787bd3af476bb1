"""A table with a header and a row for each node, as Gephi, scanpy, Seurat, R and pandas write."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from ..names import listed, shown
from ..numbers import is_word
from ..tables.fields import Row
from ..tables.headings import find, folded
from .layout import Layout

_NAMES = ("name", "node", "id", "label", "vertex", "nodeid")
_COMMUNITIES = (
    *("community", "modularityclass", "cluster", "membership", "module", "partition"),
    *("communityid", "clusterid", "moduleid", "clusters"),
)
_KNOWN_GROUPS = ("group", "class", "block", "truth", "gt")
# Seurat's latest clustering; scanpy's default columns; and theirs for each resolution.
_CLUSTERINGS = ("seuratclusters", "leiden|louvain", r"(leiden|louvain).*|.*snnres\d+")


@dataclass(frozen=True)
class Wanted:
    """Which column to take: one by its heading, or else one that suits the purpose."""

    column: str = ""
    truth: bool = False  # known groups are wanted, rather than what an algorithm found


def with_header(header: list[str], body: list[Row], wanted: Wanted) -> Iterator[Layout]:
    """Each column that may hold the names, with the column that holds the communities."""
    if len(body[0][1]) == len(header) + 1:
        header = ["", *header]  # R's write.table has no heading for the row names
    plain = list(map(folded, header))
    if {"path", "flow"} <= set(plain) and not wanted.column:  # Infomap's, with paths such as 2:1:7
        path = plain.index("path")
        body = [
            (n, [c.partition(":")[0] if k == path else c for k, c in enumerate(row)])
            for n, row in body
        ]
        wanted = Wanted(header[path])
    naming = [plain.index(heading) for heading in _NAMES if heading in plain]
    unheaded = [plain.index("")] if "" in plain else []
    ranks = _ranked_columns(header, wanted)
    grouping = [column for rank in ranks for column in rank]
    for name in dict.fromkeys([*naming, 0, 1, *unheaded]):
        if name in grouping or name >= len(header) or len(header) < 2:
            continue
        if wanted.column and not ranks:
            lack = f"there is no column {shown(wanted.column)}; there are {listed(header)}"
            layout = replace(Layout.of(body, name, name), objection=lack)
        elif len(header) == 2:
            layout = Layout.of(body, name, 1 - name)
            if not grouping:
                layout = layout.guessed(shown(header[1 - name]))
            if not (naming or grouping or not header[0]):
                if not is_word(header[1 - name]) or header[1 - name] in layout.groups:
                    continue  # so the first row is no header
                layout = replace(layout, remark=f"read {listed(header)} as a header")
        else:
            spare = [k for k in range(len(header)) if k != name and k not in naming and plain[k]]
            layout = _among_columns(header, body, name, ranks, spare)
        remark = None if wanted.column else layout.remark
        yield replace(layout, remark=remark, row_names=not header[name])


def _among_columns(
    header: list[str], body: list[Row], name: int, ranks: list[list[int]], spare: list[int]
) -> Layout:
    """Take the likeliest column, or the only spare one, and say which."""
    likeliest = ranks[0] if ranks else spare
    if len(likeliest) != 1:
        choices = listed([header[k] for k in likeliest] or header)
        doubt = f"none of {choices} is clearly the community; choose one with FILE:COLUMN"
        return replace(Layout.of(body, name, name), objection=doubt, columns_left=True)
    [group] = likeliest
    names = shown(header[name]) if header[name] else f"column {name + 1}"
    used = f"took names from {names}, communities from {shown(header[group])}"
    if rivals := [header[k] for rank in ranks[1:] for k in rank]:
        used += f"; for {listed(rivals)}, give FILE:COLUMN"
    layout = Layout.of(body, name, group, used)
    return layout if ranks else layout.guessed(shown(header[group]))


def _ranked_columns(header: list[str], wanted: Wanted) -> list[list[int]]:
    """The columns that may hold communities, from the likeliest down, with equals together."""
    if wanted.column:
        return [] if (column := find(wanted.column, header)) is None else [[column]]
    lesser = (*_KNOWN_GROUPS, *_CLUSTERINGS) if wanted.truth else (*_CLUSTERINGS, *_KNOWN_GROUPS)
    left, ranks = dict(enumerate(map(folded, header))), []
    for pattern in (*_COMMUNITIES, *lesser):
        if rank := [k for k, heading in left.items() if re.fullmatch(pattern, heading)]:
            ranks.append(rank)
            left = {k: heading for k, heading in left.items() if k not in rank}
    return ranks

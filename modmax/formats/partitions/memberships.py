"""Files that put each node in a group, in the layouts that other tools write."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from ...model.figures import counted
from ..names import listed, shown
from ..numbers import is_whole, is_word
from ..source import Source
from ..tables.fields import Row
from ..tables.headings import folded
from .listing import splittings

_NAME_HEADINGS = ("name", "node", "id", "label", "vertex", "nodeid")
_GROUP_HEADINGS = (
    *("community", "modularityclass", "cluster", "membership", "module", "partition"),
    *("communityid", "clusterid", "group", "class", "block", "truth", "gt"),
)
_PAJEK_HEADING = re.compile(r"\*\s*(vertices|partition)\b", re.IGNORECASE)
_TITLE_ROWS = 3  # a header is sought this far down


@dataclass(frozen=True)
class _Attempt:
    """One way to read the file: the names that it finds, and the group of each."""

    names: list[str]
    groups: list[str]
    lines: list[int]
    remark: str | None = None
    objection: str | None = None  # what is wrong even if the names are right

    def misfit(self, nodes: set[str]) -> int:
        """How many names are missing, unknown or repeated."""
        return len(nodes) + len(self.names) - 2 * len(nodes.intersection(self.names))


def read_memberships(source: Source, nodes: list[str]) -> list[str]:
    """The group of each node, by the first layout under which the file names each exactly once."""
    known = set(nodes)
    best, least = None, 0
    for attempt in _attempts(source, nodes):
        misfit = attempt.misfit(known)
        if best is None or misfit < least:
            best, least = attempt, misfit
        if not misfit:
            break
    if best is None:
        raise source.error("the file is empty")
    if least:
        raise source.error(_complaint(best, nodes))
    if best.objection:
        raise source.error(best.objection)
    if "" in best.groups:
        index = best.groups.index("")
        raise source.error(f"{shown(best.names[index])} has no community", best.lines[index])
    if best.remark:
        source.note(best.remark)
    group = dict(zip(best.names, best.groups, strict=True))
    return [group[node] for node in nodes]


def _attempts(source: Source, nodes: list[str]) -> Iterator[_Attempt]:
    splits = []
    for rows in filter(None, splittings(source)):
        splits.append(rows)
        yield from _by_name(rows)
    for rows in splits:
        yield from _by_position(rows, nodes, source)


def _by_name(rows: list[Row]) -> Iterator[_Attempt]:
    width = max(len(row) for _, row in rows)
    if width == 2 == min(len(row) for _, row in rows):
        yield _columns(rows, 0, 1)
    yield _one_group_per_line(rows)
    if width < 2:
        return
    top = next((index for index, (_, row) in enumerate(rows) if any(row[1:])), len(rows))
    if top < _TITLE_ROWS and rows[top + 1 :]:
        yield from _below_header(rows[top][1], rows[top + 1 :])
    yield _columns(rows, 0, 1, "read column 2 as the community" if width > 2 else None)
    if width == 2:
        yield _columns(rows, 1, 0, "read the columns as community, then name")


def _columns(rows: list[Row], name: int, group: int, remark: str | None = None) -> _Attempt:
    names, groups = ([row[k] if k < len(row) else "" for _, row in rows] for k in (name, group))
    return _Attempt(names, list(map(str.strip, groups)), [line for line, _ in rows], remark)


def _one_group_per_line(rows: list[Row]) -> _Attempt:
    members = [(line, [name, str(line)]) for line, row in rows for name in row if name]
    return _columns(members, 0, 1)


def _below_header(header: list[str], body: list[Row]) -> Iterator[_Attempt]:
    if len(body[0][1]) == len(header) + 1:
        header = ["", *header]  # R's write.table has no heading for the row names
    plain = list(map(folded, header))
    naming = [plain.index(heading) for heading in _NAME_HEADINGS if heading in plain]
    grouping = [plain.index(heading) for heading in _GROUP_HEADINGS if heading in plain]
    for name in [k for k in dict.fromkeys([*naming, 0, 1]) if k not in grouping]:
        spare = [k for k in range(len(header)) if k != name and k not in naming and plain[k]]
        if len(header) == 2:
            attempt = _columns(body, name, 1 - name)
            if naming or grouping or not header[0]:
                yield attempt
            elif is_word(header[1 - name]) and header[1 - name] not in attempt.groups:
                yield replace(attempt, remark=f"read {listed(header)} as a header")
        elif grouping or len(spare) == 1:
            group = (grouping or spare)[0]
            used = f"took names from {shown(header[name])}, communities from {shown(header[group])}"
            yield _columns(body, name, group, used)
        elif naming:
            doubt = f"none of {listed(header)} is clearly the community; call one 'community'"
            yield replace(_columns(body, name, name), objection=doubt)


def _by_position(rows: list[Row], nodes: list[str], source: Source) -> Iterator[_Attempt]:
    """Pajek's .clu, or a bare column of numbers: the community of each node in turn."""
    body = [(line, row) for line, row in rows if not _PAJEK_HEADING.match(row[0])]
    groups = ["\t".join(row).strip() for _, row in body]
    if not all(is_whole(group.removeprefix("-")) for group in groups):
        return
    is_pajek = len(body) < len(rows)
    if is_pajek and len(body) != len(nodes):
        raise source.error(f"it lists {len(body)} vertices, but the network has {len(nodes)}")
    if len(body) == len(nodes):
        shuffled = all(map(is_whole, nodes)) and nodes != sorted(nodes, key=int)
        doubt = f"it holds no names, so it is taken in the network's order: {listed(nodes)}"
        remark = doubt if shuffled or not is_pajek else None
        yield _Attempt(nodes, groups, [line for line, _ in body], remark)


def _complaint(attempt: _Attempt, nodes: list[str]) -> str:
    mentions, known = Counter(attempt.names), set(nodes)
    faults = {
        "missing": [node for node in nodes if node not in mentions],
        "unknown": [name for name in mentions if name not in known],
        "repeated": [name for name, count in mentions.items() if count > 1 and name in known],
    }
    found = (f"{counted(len(n), f'{kind} name')} ({listed(n)})" for kind, n in faults.items() if n)
    return f"a partition names each node once, but this has {' and '.join(found)}"

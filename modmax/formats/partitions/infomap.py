"""Infomap's .tree, .ftree and .clu. The communities are its top modules."""

import re
from collections.abc import Iterator
from itertools import takewhile

from ..source import Source
from ..tables.fields import Row
from .layout import Layout
from .unnamed import by_row_number

# The path through the modules, the flow, the name, and the node's number.
_TREE_LINE = re.compile(r'(\d++(?::\d++)++)\s++[-+.\deE]++\s++"(.*)"\s++(\d++)')
_CLU_HEADER = re.compile(r"^# ?node(_id)? (module|cluster) flow", re.MULTILINE)


def infomap_text(source: Source, nodes: list[str]) -> Iterator[Layout]:
    """Nothing, unless the text is Infomap's."""
    content = (
        (number, line.strip())
        for number, line in enumerate(source.lines, 1)
        if line.strip() and not line.startswith("#")
    )
    body = takewhile(lambda numbered: not numbered[1].startswith("*"), content)  # then come links
    if _CLU_HEADER.search(source.text):
        layout = Layout.of([(number, line.split()) for number, line in body], 0, 1)
        yield layout
        yield from by_row_number(layout, nodes)
        return
    rows: list[Row] = []
    for number, line in body:
        if not (found := _TREE_LINE.fullmatch(line)):
            if rows:
                raise source.error("this is no line of Infomap's tree, unlike those above", number)
            return
        rows.append((number, list(found.groups())))
    if rows:
        yield from top_modules(rows)


def top_modules(rows: list[Row]) -> Iterator[Layout]:
    """From rows of path, name and number, in which the nodes go by their names or their numbers."""
    levels = max(path.count(":") for _, (path, _, _) in rows)
    remark = f"took the top of Infomap's {levels} levels of modules" if levels > 1 else None
    tops = [(line, [path.partition(":")[0], *rest]) for line, (path, *rest) in rows]
    yield Layout.of(tops, 1, 0, remark)
    yield Layout.of(tops, 2, 0, remark)

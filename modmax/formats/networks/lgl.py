"""LGL: a line `# name`, then a line for each neighbour, which a weight may follow."""

from collections.abc import Iterator

from ..draft import Draft
from ..numbers import is_number, weights
from ..options import Posing, Reading
from ..remedies import remedies
from ..source import Source
from ..tables.neighbours import from_neighbours

_Block = tuple[str, dict[str, bool]]  # a node, and for each neighbour whether it has a weight


def fits(source: Source) -> bool:
    """Whether all lines have that form, and are not better read as edges between comments."""
    if not source.starts_with(r"\s*+#[ \t]*+\S++[ \t]*+[\r\n]"):
        return False
    blocks: list[_Block] = []
    for _, is_head, fields in _lines(source):
        if is_head and len(fields) == 1:
            blocks.append((fields[0], {}))
            continue
        if is_head or not blocks or len(fields) > 2 or not all(map(is_number, fields[1:])):
            return False
        if fields[1:] and fields[0] in blocks[-1][1] and source.suffix != "lgl":
            return False
        blocks[-1][1][fields[0]] = len(fields) > 1
    if source.suffix == "lgl":
        return True
    listing = [block for block in blocks if block[1]]
    if len(listing) < 2:
        return False
    if not any(weighted for _, neighbours in listing for weighted in neighbours.values()):
        return True
    listed = {name for head, neighbours in listing for name in neighbours if name != head}
    if listed.isdisjoint(head for head, _ in blocks) and all(map(is_number, listed)):
        return False
    if all(head in neighbours for head, neighbours in listing):
        return False
    source.note("read as LGL" + remedies("pass --format edgelist if the lines with # are comments"))
    return True


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """A neighbour without a weight counts 1."""
    lists: list[tuple[int, list[str]]] = []
    values, lines = [], []
    for number, is_head, fields in _lines(source):
        if is_head and len(fields) == 1:
            lists.append((number, fields))
        elif is_head or not lists or len(fields) > 2:
            raise source.error("expected '# NAME', or below it a name and a weight", number)
        else:
            lists[-1][1].append(fields[0])
            values.append(fields[1] if fields[1:] else "1")
            lines.append(number)
    draft = from_neighbours(lists, posing, source)
    draft.lines = lines
    if not reading.unweighted:
        draft.weight = weights(values, lines, source, optional=True)
    return draft


def _lines(source: Source) -> Iterator[tuple[int, bool, list[str]]]:
    for number, line in source.numbered():
        if text := line.strip():
            yield number, text.startswith("#"), text.removeprefix("#").split()

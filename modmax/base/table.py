"""Tables of named columns, which exports write and Python returns."""

from collections.abc import Mapping, Sequence

from .errors import note

Cell = str | int | float | bool | None
Table = dict[str, Sequence[Cell]]


def with_attributes(table: Table, attributes: Mapping[str, Sequence[Cell]]) -> Table:
    """Append the nodes' attributes to a table of nodes, renaming any whose title is taken."""
    joined = dict(table)
    for title, values in attributes.items():
        spare = title
        while spare in joined or (spare != title and spare in attributes):
            spare = f"original_{spare}"
        if spare != title:
            note(f"the network's own attribute {title!r} is written as {spare!r}")
        joined[spare] = values
    return joined

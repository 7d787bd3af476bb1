"""The formats of a network. Each has a line here, and a module in `networks`."""

from typing import NamedTuple


class Format(NamedTuple):
    """Where a format's reader is, and which options apply to it."""

    module: str
    has_columns: bool = False  # for --source, --target and --weight
    has_attributes: bool = False  # of edges, for --weight


# By the name that --format takes. An input has the first format that fits it, so those with a
# signature come first, then those told by their shape, and a plain table last.
FORMATS: dict[str, Format] = {
    "xlsx": Format("xlsx", has_columns=True),
    "node-link": Format("node_link", has_attributes=True),
    "mtx": Format("mtx"),
    "konect": Format("konect", has_attributes=True),
    "pajek": Format("pajek"),
    "gml": Format("gml", has_attributes=True),
    "gexf": Format("gexf", has_attributes=True),
    "graphml": Format("graphml", has_attributes=True),
    "dimacs": Format("dimacs"),
    "metis": Format("metis"),
    "edgelist": Format("delimited", has_columns=True),
    "csv": Format("delimited", has_columns=True),
    "tsv": Format("delimited", has_columns=True),
    "matrix": Format("delimited", has_columns=True),
}

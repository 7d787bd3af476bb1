"""The formats of a network. Each has a line here, and a module in `networks`."""

from typing import NamedTuple


class Format(NamedTuple):
    """Where a format's reader is, and which options apply to it."""

    module: str
    has_columns: bool = False  # for --source, --target and --weight
    has_attributes: bool = False  # of edges, or variables, for --weight
    is_binary: bool = False
    is_tabular: bool = False  # it could pass for a table, and is one if the user chooses columns
    mark: str = ""  # a character that every such file has; without it, the module is not imported


# By the name that --format takes. An input has the first format that fits it, so those with a
# signature come first, then those told by their shape, and a plain table last.
FORMATS: dict[str, Format] = {
    "npy": Format("npy", is_binary=True),
    "npz": Format("npz", is_binary=True, has_attributes=True),
    "mat": Format("mat", is_binary=True, has_attributes=True),
    "xlsx": Format("xlsx", is_binary=True, has_columns=True),
    "cyjs": Format("cyjs", has_attributes=True, mark="{"),
    "node-link": Format("node_link", has_attributes=True, mark="{"),
    "mtx": Format("mtx", mark="%"),
    "konect": Format("konect", has_attributes=True, mark="%"),
    "gml": Format("gml", has_attributes=True, mark="["),
    "gexf": Format("gexf", has_attributes=True, mark="<"),
    "graphml": Format("graphml", has_attributes=True, mark="<"),
    "pajek": Format("pajek", mark="*"),
    "dimacs": Format("dimacs"),
    "metis": Format("metis"),
    "tgf": Format("tgf", mark="#"),
    "lgl": Format("lgl", mark="#"),
    "sif": Format("sif", is_tabular=True),
    "adjlist": Format("adjlist", is_tabular=True),
    "edgelist": Format("delimited", has_columns=True),
    "csv": Format("delimited", has_columns=True),
    "tsv": Format("delimited", has_columns=True),
    "matrix": Format("delimited", has_columns=True),
}

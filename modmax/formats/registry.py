"""The formats of a network. Each has a line here, and a module in `networks` or `numeric`."""

from typing import NamedTuple


class Format(NamedTuple):
    """Where a format's reader is, and which options apply to it."""

    module: str
    has_columns: bool = False  # for --source, --target, --weight and --layer
    has_attributes: bool = False  # of edges, or variables, for --weight and --layer
    is_binary: bool = False
    is_tabular: bool = False  # it could pass for a table, and is one if the user chooses columns
    mark: str = ""  # a character that every such file has; without it, the module is not imported
    opening: str = ""  # likewise a pattern at its start, unless the file's ending names it


# By the name that --format takes. An input has the first format that fits it, so those with a
# signature come first, then those told by their shape, and a plain table last.
FORMATS: dict[str, Format] = {
    "npy": Format("numeric.npy", is_binary=True, has_columns=True),
    "npz": Format("numeric.npz", is_binary=True, has_attributes=True),
    "mat": Format("numeric.mat", is_binary=True, has_attributes=True),
    "xlsx": Format("networks.xlsx", is_binary=True, has_columns=True),
    "cyjs": Format("networks.cyjs", has_attributes=True, mark="{"),
    "node-link": Format("networks.node_link", has_attributes=True, mark="{"),
    "mtx": Format("networks.mtx", mark="%"),
    "konect": Format("networks.konect", has_attributes=True, mark="%"),
    "gml": Format("networks.gml", has_attributes=True, mark="["),
    "gexf": Format("networks.gexf", has_attributes=True, mark="<"),
    "graphml": Format("networks.graphml", has_attributes=True, mark="<"),
    "dl": Format("networks.dl", has_attributes=True, opening=r"\s*+dl\b"),
    "mpx": Format("networks.mpx", has_attributes=True, opening=r"\s*+(?:--|#[a-z])"),
    "pajek": Format("networks.pajek", mark="*"),
    "dimacs": Format("networks.dimacs", has_attributes=True),
    "metis": Format("networks.metis"),
    "tgf": Format("networks.tgf", mark="#"),
    "lgl": Format("networks.lgl", mark="#"),
    "sif": Format("networks.sif", has_attributes=True, is_tabular=True),
    "adjlist": Format("networks.adjlist", is_tabular=True),
    "edgelist": Format("networks.delimited", has_columns=True),
    "csv": Format("networks.delimited", has_columns=True),
    "tsv": Format("networks.delimited", has_columns=True),
    "matrix": Format("networks.delimited", has_columns=True),
}

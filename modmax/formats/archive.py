"""Zip archives that hold a network or its layers, and perhaps a table of its nodes."""

import re
from pathlib import PurePosixPath

from .draft import PASS_LAYERS
from .names import listed
from .remedies import remedies
from .source import Source

_PAPERS = re.compile(
    r"(^|/)(__MACOSX/|\.[^./]|(read_?me|licen[cs]e(?!s))(?![^/]*\.[ct]sv$)[^/]*$)"
    r"|(^|/)(citation|gprops\.csv)$|(/|\.(md|html?|pdf|png|jpe?g|svg|docx?|bib|cff))$",
    re.IGNORECASE,
)
_CITATION = re.compile(r"(^|/)citation\.txt$", re.IGNORECASE)  # a network only if there is no other
_OF_NETWORKS = re.compile(r"\.(gml|graphml|gexf|net|paj|mtx|graph|cyjs|sif|lgl|tgf)$", re.I)
_EDGES = re.compile(r"(?<![a-z])(edge|link|arc|tie)(s|s?_?list)?(?![a-z])", re.IGNORECASE)
_NODES = re.compile(r"(?<![a-z])(node(s|s?_?list)?|vertices)(?![a-z])", re.IGNORECASE)
_OF_PROGRAMS = {
    r"content\.xml": "an OpenDocument file; save it as .xlsx or CSV",
    r"Project_xml|Workspace_\d+_xml": "a Gephi project; export the network as GEXF",
    r"CytoscapeSession.*": "a Cytoscape session; export the network as GraphML",
    r".*/data\.pkl": "a PyTorch file, which can run code; save the edges with numpy.save",
}


def unpack(source: Source, *, layered: bool) -> tuple[list[str], str | None]:
    """The member that holds the network, or one for each layer, and the table of nodes if any."""
    for pattern, kind in _OF_PROGRAMS.items():
        if any(re.fullmatch(pattern, name) for name in source.members):
            raise source.error(f"this is {kind}")
    names = [name for name in source.members if not _PAPERS.search(name)]
    if not names:
        raise source.error("this zip archive holds no network")
    edges, nodes = (
        [n for n in names if k.search(PurePosixPath(n).name) and not _OF_NETWORKS.search(n)]
        for k in (_EDGES, _NODES)
    )
    chosen = [name for name in names if _OF_NETWORKS.search(name) or name in edges]
    if not chosen:
        chosen = [name for name in names if not _CITATION.search(name)] or names
        if layered and len(chosen) > len(nodes):
            chosen = [name for name in chosen if name not in nodes]
    if len(chosen) > 1 and not layered:
        choices = "unpack it, and give the file of one network", f"{PASS_LAYERS} if each is a layer"
        raise source.error(f"this zip archive holds {listed(names)}{remedies(*choices)}")
    nodes = [name for name in nodes if name not in chosen]
    table = nodes[0] if len(nodes) == 1 and not any(map(_OF_NETWORKS.search, chosen)) else None
    if others := [name for name in names if name not in (*chosen, table)]:
        source.note(f"read {listed(chosen)}, and not {listed(others)}")
    return chosen, table

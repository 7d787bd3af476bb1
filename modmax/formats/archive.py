"""Zip archives that hold one network, or its table of edges and its table of nodes."""

import re
from pathlib import PurePosixPath

from .names import listed, shown
from .source import Source

_PAPERS = re.compile(
    r"(^|/)(__MACOSX/|\.[^./]|(read_?me|licen[cs]e|citation|gprops)[^/]*$)"
    r"|(/|\.(md|html?|pdf|png|jpe?g|svg|docx?|bib))$",
    re.IGNORECASE,
)
_OF_NETWORKS = re.compile(r"\.(gml|graphml|gexf|net|paj|mtx|graph|cyjs|sif|lgl|tgf)$", re.I)
_EDGES = re.compile(r"(?<![a-z])(edge|link|arc|tie)(s|s?_?list)?(?![a-z])", re.IGNORECASE)
_NODES = re.compile(r"(?<![a-z])(node(s|s?_?list)?|vertices)(?![a-z])", re.IGNORECASE)
_OF_PROGRAMS = {
    r"content\.xml": "an OpenDocument file; save it as .xlsx or CSV",
    r"Project_xml|Workspace_\d+_xml": "a Gephi project; export the network as GEXF",
    r"CytoscapeSession.*": "a Cytoscape session; export the network as GraphML",
    r".*/data\.pkl": "a PyTorch file, which can run code; save the edges with numpy.save",
}


def unpack(source: Source) -> tuple[Source, Source | None]:
    """The file of the network, and the table of its nodes if there is one."""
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
    chosen = names if len(names) == 1 else [*filter(_OF_NETWORKS.search, names), *edges]
    if len(chosen) != 1:
        raise source.error(
            f"this zip archive holds {listed(names)}; unpack it, and give the file of one network"
        )
    nodes = [name for name in nodes if name not in chosen] if chosen == edges else []
    table = nodes[0] if len(nodes) == 1 else None
    if others := [name for name in names if name not in (chosen[0], table)]:
        source.note(f"read {shown(chosen[0])}, and not {listed(others)}")
    return source.member(chosen[0]), source.member(table) if table else None

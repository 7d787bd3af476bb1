"""The network with its communities, as GraphML."""

from collections.abc import Iterator

from ...document.document import Document
from .markup import DECLARATION, direction, edges, node_columns, node_ids


def write_graphml(document: Document) -> Iterator[str]:
    """Each node has its name as its id."""
    ids, columns = node_ids(document), node_columns(document)
    yield DECLARATION
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    for key, column in enumerate(columns):
        yield (
            f'  <key id="d{key}" for="node" '
            f'attr.name="{column.title}" attr.type="{column.type}"/>\n'
        )
    yield '  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>\n'
    if document.network.layers:
        yield '  <key id="layer" for="edge" attr.name="layer" attr.type="string"/>\n'
    yield f'  <graph edgedefault="{direction(document)}">\n'
    for node, name in enumerate(ids):
        yield f'    <node id="{name}">'
        for key, column in enumerate(columns):
            if column.cells[node] is not None:
                yield f'<data key="d{key}">{column.cells[node]}</data>'
        yield "</node>\n"
    for source, target, weight, layer in edges(document, ids):
        more = "" if layer is None else f'<data key="layer">{layer}</data>'
        yield (
            f'    <edge source="{source}" target="{target}">'
            f'<data key="weight">{weight}</data>{more}</edge>\n'
        )
    yield "  </graph>\n</graphml>\n"

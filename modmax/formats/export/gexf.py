"""The network with its communities, as GEXF 1.2, which old and new versions of Gephi read."""

from collections.abc import Iterator

from ...document.document import Document
from .markup import DECLARATION, direction, edges, node_columns, node_ids


def write_gexf(document: Document) -> Iterator[str]:
    """Each node has its name as its id and its label."""
    ids, columns = node_ids(document), node_columns(document)
    yield DECLARATION
    yield '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">\n'
    yield f'  <graph mode="static" defaultedgetype="{direction(document)}">\n'
    yield '    <attributes class="node">\n'
    for key, column in enumerate(columns):
        yield f'      <attribute id="{key}" title="{column.title}" type="{column.type}"/>\n'
    if document.network.layers:
        yield '    </attributes>\n    <attributes class="edge">\n'
        yield '      <attribute id="layer" title="layer" type="string"/>\n'
    yield "    </attributes>\n    <nodes>\n"
    for node, name in enumerate(ids):
        yield f'      <node id="{name}" label="{name}"><attvalues>'
        for key, column in enumerate(columns):
            if column.cells[node] is not None:
                yield f'<attvalue for="{key}" value="{column.cells[node]}"/>'
        yield "</attvalues></node>\n"
    yield "    </nodes>\n    <edges>\n"
    for edge, (source, target, weight, layer) in enumerate(edges(document, ids)):
        yield f'      <edge id="{edge}" source="{source}" target="{target}" weight="{weight}"'
        if layer is None:
            yield "/>\n"
        else:
            yield f'><attvalues><attvalue for="layer" value="{layer}"/></attvalues></edge>\n'
    yield "    </edges>\n  </graph>\n</gexf>\n"

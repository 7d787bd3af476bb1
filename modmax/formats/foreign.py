"""Formats that modmax knows but does not read, each with a way to convert it."""

import re

from .markup import PROLOG
from .source import COMMENTS, Source

_PANDAS = "convert it with pandas.{}(FILE).to_csv('edges.csv', index=False)"
_UNPACK = "unpack it, and give the file that holds the network"
_GRAPH6 = "graph6 or sparse6; convert it with networkx.write_gml(networkx.read_{}6(FILE), 'g.gml')"
_CYTOSCAPE = "export the network from Cytoscape as GraphML"

_BINARY = {
    rb"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook; save it as .xlsx or CSV",
    rb"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it with unzstd",
    rb"\x04\x22\x4d\x18": "compressed with lz4; unpack it with unlz4",
    rb"(?s).{257}ustar[ \0]": f"a tar archive; {_UNPACK}",
    rb"7z\xbc\xaf": f"a 7-Zip archive; {_UNPACK}",
    rb"Rar!\x1a": f"a RAR archive; {_UNPACK}",
    rb"PAR1[\x15\0]": f"a Parquet file; {_PANDAS.format('read_parquet')}",
    rb"ARROW1\0|FEA1": f"an Arrow or Feather file; {_PANDAS.format('read_feather')}",
    rb"MATLAB 7\.3": "a MATLAB 7.3 file, which is HDF5; save it again with the flag -v7",
    rb"\x89HDF\r\n": "an HDF5 file, such as .h5ad; save its matrix with scipy.sparse.save_npz",
    rb"\x80[\x02-\x05]": "a Python pickle, which can run code; save the network as GraphML or CSV",
    rb"RD[XA][23]\n|X\n\0\0\0[\x02\x03]": "R data; write it from R with write.csv or write_graph",
    rb"SQLite format 3\0": "an SQLite database; export the table of edges as CSV",
    rb"\xe2\x9b\xbe gt": "graph-tool's own format; save it from graph-tool as GraphML",
    rb"%PDF-\d": "a PDF; save the table of edges as CSV",
}
_DOT_COMMENTS = r"(?:\s*+(?:(?://|#)[^\r\n]*+|/\*(?>.*?\*/)))*+\s*+"
_TEXT = {
    r"version https://git-lfs": "a Git LFS pointer; fetch the real file with git lfs pull",
    rf"""{_DOT_COMMENTS}(?:strict\s++)?(?:di)?graph(?:\s++(?:"[^"]*+"|[^\s{{]++))?\s*+\{{"""
    r"(?![}'])": "Graphviz DOT; convert it with gv2gml",
    r"\s*+(?:33D32945 STP|SECTION (?:Comment|Graph)\s++(?:Name|Nodes)\s)": (
        "a Steiner tree problem in STP; keep the lines that start with E, without that letter"
    ),
    r'(?:\s*+(?:```|//)[^\r\n]*+)++\s*+(?:\[\s*+)?\{\s*+"': (
        "JSON below a comment or a Markdown fence; remove those lines"
    ),
    r"\s*+\*(?:node|tie) (?:data|properties)": "NetDraw's VNA; export it as Pajek",
    r"\s*+nodedef>": "GDF; export it as GEXF or CSV",
    r">>graph6<<": _GRAPH6.format("graph"),
    r">>sparse6<<|:[?-~]++\s*+\Z": _GRAPH6.format("sparse"),
    r">>digraph6<<": "digraph6; list its arcs with nauty's showg -e",
    rf"{COMMENTS}LEDA\.GRAPH": "a LEDA graph; convert it with networkx's read_leda and write_gml",
    r"\s*+\[\s*+\([^()]*+\)\s*+[,\]]": "a Python list; write each edge on a line of its own",
    rf"{COMMENTS}[^\s\[]++[ \t]++\[[^\]\r\n,]*+,[^\]\r\n]*+\][ \t]*+[\r\n]": (
        "a node and a list in brackets on each line; remove the brackets and the commas"
    ),
    r"[^\r\n]*+[\r\n]++\|?+[ :]*+-{3,}+[ :]*+\|[ :]*+-{3}": "a Markdown table; save it as CSV",
    r"\s*+\(tlp\s": "a Tulip file; export it from Tulip as GML",
    rf"{PROLOG}<(?:\w+:)?graph[\s>]": f"XGMML; {_CYTOSCAPE}",
    rf"{PROLOG}<gxl\b": "GXL; convert it with gxl2gv and gv2gml",
    r'\s*+\[\s*+\{\s*+"(?:numberVerification|CXVersion|metaData)"': f"NDEx's CX; {_CYTOSCAPE}",
    rf"{COMMENTS}(?:@prefix\s|<\w++:[^\s>]*+>[ \t]++<\w++:[^\s>]*+>[ \t][^\r\n]*\.\s)": (
        "RDF; write the subjects and objects of one predicate as CSV"
    ),
    r"(?:\s*+c[^\r\n]*+)*+\s*+p[ \t]++w?cnf[ \t]++\d": "a formula in DIMACS CNF, and no network",
    rf"{COMMENTS}(?:\S++ 0\s++)*+\S++ \d++[\r\n]++\S++ \{{(?:\}}|')": (
        "a multiline adjacency list; convert it with networkx's read_multiline_adjlist and "
        "write_gml"
    ),
}
_GRAPH6_OFFSET = 63  # a character holds six bits, as its code less this


def refuse_binary(source: Source) -> None:
    """Name the format of an input that is no text, if it is known."""
    for signature, kind in _BINARY.items():
        if re.match(signature, source.data):
            raise source.error(f"this is {kind}")


def refuse_text(source: Source) -> None:
    """Name the format of a text that might otherwise pass for a table."""
    for signature, kind in _TEXT.items():
        if source.starts_with(signature):
            raise source.error(f"this is {kind}")
    if _is_bare_graph6(source):
        raise source.error(f"this is {_GRAPH6.format('graph')}")


def _is_bare_graph6(source: Source) -> bool:
    """Without its header, graph6 gives the number of nodes, then a bit for each pair."""
    line = re.match(r"(~[?-~]{3}|[A-}])([?-~]++)(?:[\r\n]|\Z)", source.text)
    if not line:
        return False
    size = 0
    for character in line[1].removeprefix("~"):
        size = 64 * size + ord(character) - _GRAPH6_OFFSET
    return len(line[2]) == -(-size * (size - 1) // 12)

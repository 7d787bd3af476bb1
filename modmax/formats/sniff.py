"""Telling the format of an input from its content."""

import re

import msgspec

from . import metis
from .json_text import parse_json
from .source import Source

DOCUMENT = "document"

_COMMENTS = r"(?:\s*+[#%][^\r\n]*+)*+\s*+"
_GML_PAIR = r'\w++\s++(?:"[^"]*+"|[^\s\[]++)'
_XML_PROLOG = r"(?:\s*+<(?:\?.*?\?|!--.*?--|![^>]*+|/?(?=\]))>|\s*+\]>)*+\s*+"
_SIGNATURES = {
    "mtx": r"\s*%%?MatrixMarket\b",
    "konect": r"\s*%[ \t]*(?:a?sym|bip)[ \t]+\w+[ \t]*[\r\n]",
    "pajek": rf"{_COMMENTS}\*[ \t]*(?:network|vertices)\b",
    "gml": rf"{_COMMENTS}(?:{_GML_PAIR}{_COMMENTS}){{0,8}}?graph\s*\[",
    "gexf": rf"{_XML_PROLOG}<(?:\w+:)?gexf\b",
    "graphml": r"\s*<(?:\?xml|!--|!DOCTYPE|html\b|(?:\w+:)?graphml\b)",  # it refuses other XML
}
_FOREIGN = {
    rb"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook; save it as .xlsx or CSV",
    rb"\x28\xb5\x2f\xfd": "compressed with zstd; pipe it through zstdcat",
    rb"(?s).{257}ustar[ \0]": "a tar archive; unpack it, and give the file that holds the network",
    rb"version https://git-lfs": "a Git LFS pointer; fetch the real file with git lfs pull",
    rb"\s*(strict\s+)?(di)?graph(\s+\S+)?\s*\{": "Graphviz DOT; convert it with gv2gml",
    rb"(?i)\s*dl[\s,]+n[rc]?\s*=": "UCINET DL; export it as Pajek or CSV",
    rb"(?i)nodedef>": "GDF; export it as GEXF or CSV",
}


class _Keys(msgspec.Struct):
    """The key that node-link JSON has at the top, and a document has not."""

    nodes: msgspec.Raw = msgspec.Raw()


def sniff(source: Source, named: str | None) -> str:
    """DOCUMENT for a document, else the format that the user named, else the one that fits."""
    if source.data.startswith(b'{"format":"modmax"'):
        return DOCUMENT
    if named == "xlsx" or source.data.startswith(b"PK\x03\x04"):
        return "xlsx"
    for signature, kind in _FOREIGN.items():
        if not named and re.match(signature, source.data):
            raise source.error(f"this is {kind}")
    text = source.text
    if not text or text.isspace():
        raise source.error("the input is empty")
    if re.match(r'\s*\{\s*(?:"[^"]*(?:"\s*(?::|\Z)|\Z)|\}?\s*\Z)', text):
        nodes = bytes(parse_json(source.utf8, _Keys, source).nodes)
        return (named or "node-link") if nodes.startswith(b"[") else DOCUMENT
    if named:
        return named
    for name, pattern in _SIGNATURES.items():
        if re.match(pattern, text, re.IGNORECASE | re.DOTALL):
            return name
    if re.match(r"\s*\[\s*(?:[\[{]|\]\s*\Z)", text):
        raise source.error("this JSON is a list, not an object with 'nodes' and 'edges'")
    return "metis" if metis.fits(source) else "edgelist"

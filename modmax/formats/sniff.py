"""Telling the format of an input from its content."""

import re

from .source import Source

DOCUMENT = "document"

_MODMAX = r'"format"\s*:\s*"modmax"'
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
    rb"\s*(strict\s+)?(di)?graph(\s+\S+)?\s*\{(?![}'])": "Graphviz DOT; convert it with gv2gml",
    rb"(?i)\s*dl[\s,]+n[rc]?\s*=": "UCINET DL; export it as Pajek or CSV",
    rb"(?i)nodedef>": "GDF; export it as GEXF or CSV",
}


def sniff(source: Source, named: str | None) -> str:
    """DOCUMENT for a document, else the format that the user named, else the one that fits."""
    if source.data.startswith(b'{"format":"modmax"'):
        return DOCUMENT
    if named == "xlsx" or source.is_zip:
        return "xlsx"
    for signature, kind in _FOREIGN.items():
        if not named and re.match(signature, source.data):
            raise source.error(f"this is {kind}")
    text = source.text
    if not text or text.isspace():
        raise source.error("the input is empty")
    if re.match(r'\s*\{\s*(?:"[^"]*(?:"\s*(?::|\Z)|\Z)|\}?\s*\Z)', text):
        is_network = re.search(r'"nodes"\s*:\s*\[', text) and not re.search(_MODMAX, text)
        return (named or "node-link") if is_network else DOCUMENT
    if named:
        return named
    for name, pattern in _SIGNATURES.items():
        if re.match(pattern, text, re.IGNORECASE | re.DOTALL):
            return name
    if re.match(r"\s*\[\s*(?:[\[{]|\]\s*\Z)", text):
        raise source.error("this JSON is a list, not an object with 'nodes' and 'edges'")
    from . import metis  # late, so that reading a document does not pay for it

    return "metis" if metis.fits(source) else "edgelist"

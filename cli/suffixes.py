"""A note for an output file whose name suggests what it will not hold."""

from collections.abc import Mapping
from pathlib import Path

from .messages import tell

# What writes a file of each suffix, where any command does.
_WRITERS = {
    **{name: f"modmax-export --to {name}" for name in ("tsv", "csv", "clu", "graphml", "gexf")},
    **dict.fromkeys(("newick", "nwk"), "modmax-export --to newick"),
    **dict.fromkeys(("svg", "png", "pdf"), "modmax-plot"),
    **dict.fromkeys(("json", "jsonl"), "modmax-bound --json"),
    **dict.fromkeys(("bz2", "xz", "zst", "zip"), ""),
    **dict.fromkeys(("gml", "net", "dot", "mtx", "xml", "html", "yaml", "jpg", "jpeg", "eps"), ""),
    **dict.fromkeys(("xlsx", "xls", "ods", "parquet", "npy", "npz", "mat", "pkl", "rds"), ""),
}
_SYNONYMS = {"nwk": "newick", "jsonl": "json"}
_XML = (("xml", "graphml"), ("xml", "gexf"))


def suffix_of(path: Path | None) -> str:
    """The format that the name of a file suggests.

    >>> suffix_of(Path("a.CSV.gz"))
    'csv'
    """
    name = path.name if path else ""
    return Path(name.lower().removesuffix(".gz")).suffix[1:]


def note_mismatch(path: Path | None, holds: str, written: str, flags: Mapping[str, str]) -> None:
    """Say so if the name suggests another format than `written`, which is described as `holds`.

    `flags` has the running command's own way to write a format, where there is one.
    """
    suffix = suffix_of(path)
    suggested = _SYNONYMS.get(suffix, suffix)
    if suffix not in {*_WRITERS, *flags} or suggested == written or (suffix, written) in _XML:
        return
    remedy = ""
    if suggested in flags:
        remedy = f"; {flags[suggested]} changes that"
    elif _WRITERS[suffix]:
        remedy = f"; {_WRITERS[suffix]} writes {suggested}"
    tell(f"{path} will hold {holds} despite its name{remedy}")

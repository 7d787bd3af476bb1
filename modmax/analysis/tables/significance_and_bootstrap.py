"""The tables and columns that samples give."""

from msgspec.structs import asdict

from ...base.errors import InputError
from ...base.table import Cell, Table
from ...document.document import Document
from ...report.bootstrap import BootstrapClaims
from ...report.claims import Claims

_COLUMNS = "analysis", "sample", "file", "score", "bound", "hit", "communities", "moved"


def sample_table(document: Document) -> Table:
    """A row for each sample of the null model, and of the bootstrap.

    `hit` says whether a sample's optimum reaches the network's, and is empty if that is undecided.
    A column that no row fills is left out.
    """
    claims, rows = Claims.of(document), list[dict[str, Cell]]()
    if null := claims.significance:
        for number, sample in enumerate(null.data.samples):
            hit = bool(null.certain[number])
            rows.append(
                {
                    "analysis": "significance",
                    "sample": number,
                    **({"file": sample.name} if sample.name else {}),
                    "score": sample.score,
                    "bound": sample.bound,
                    "hit": hit if hit == null.possible[number] else None,
                }
            )
    for number, draw in enumerate(claims.bootstrap.data.samples if claims.bootstrap else ()):
        rows.append({"analysis": "bootstrap", "sample": number, **asdict(draw)})
    if not rows:
        raise InputError(
            "there are no samples to export; modmax-significance or modmax-bootstrap adds them"
        )
    filled = set().union(*rows)
    return {title: [row.get(title) for row in rows] for title in _COLUMNS if title in filled}


def confidence_columns(claims: Claims) -> Table:
    """Those of the table of nodes, if there is a bootstrap of its partition."""
    if not (bootstrap := claims.bootstrap):
        return {}
    return {"confidence": bootstrap.confidence.tolist(), "alternative": bootstrap.alternative}


def stability_columns(document: Document) -> Table:
    """That of the table of communities, likewise."""
    bootstrap = BootstrapClaims.of(document)
    return {"stability": bootstrap.stability} if bootstrap else {}

"""How long proofs take to find and to check."""

import tempfile
from pathlib import Path

from .generated import correlations, families, written
from .measure import heading, network, references, row, shell, short

_TITLES = "Network", "Nodes", "Edges", "Modularity", "Gap", "Solve", "Verify", "Document", "Peak"
_LONG, _PATIENCE = ("email.graph", "PGPgiantcompo.graph"), 600


def real() -> None:
    """Proofs on real networks, with default options"""
    heading(*_TITLES)
    for known in references():
        if int(known["nodes"]) <= 5000 and known["file"] not in _LONG:
            name = f"{short(known['file'])} {known['options']}".strip()
            _prove(name, f"'{network(known['file'])}' {known['options']}")


def generated() -> None:
    """Proofs on generated networks, with default options"""
    heading(*_TITLES)
    with tempfile.TemporaryDirectory() as folder:
        for name, graph in families().items():
            _prove(name, str(written(graph, Path(folder, "edges.txt"))))
        for nodes in (100, 200, 400):
            path = written(correlations(nodes), Path(folder, "edges.txt"))
            _prove("signed correlations", f"{path} --objective rubinov-sporns")


def long() -> None:
    """Proofs that take longer than the default limit"""
    heading(*_TITLES)
    for name in _LONG:
        _prove(short(name), f"'{network(name)}' --time-limit {_PATIENCE}")


def _prove(name: str, arguments: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        document = Path(folder, "solved.json")
        solving = shell(f"modmax-solve {arguments} -o {document}")
        summary = shell(f"modmax-bound --json {document}").summary
        checking = shell(f"modmax-verify {document} >/dev/null") if summary["certified"] else None
        row(
            name,
            *(f"{summary['nodes']:,}", f"{summary['edges']:,}", f"{summary['modularity']:.6f}"),
            "proved" if summary["optimal"] else f"{summary['gap']:.5f}",
            f"{solving.seconds:.1f} s",
            f"{checking.seconds:.1f} s" if checking else "no certificate",
            f"{document.stat().st_size / 1e6:.1f} MB",
            f"{solving.megabytes:.0f} MB",
        )


SECTIONS = [real, generated, long]

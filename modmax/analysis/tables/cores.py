"""The core of each node, and where a wavering one goes."""

from ...base.table import Cell, Table
from ...document.document import Document
from ...report.claims import Claims
from ...report.cores import CoreClaims
from ...report.cores import Move as Move
from ...report.cores_summary import CoresSummary


def moves(summary: CoresSummary) -> list[Move]:
    """The move of each wavering core that has a witness, cheapest first."""
    return summary.claims.moves


def core_table(document: Document) -> Table:
    """Each node's core, whether that is proved to hold, and its move if it wavers."""
    summary = Claims.of(document).cores
    assert summary is not None
    cores, move_of = summary.membership.tolist(), {m.core: m for m in summary.moves}
    made = [move_of.get(core) for core in cores]
    return {
        "name": document.network.nodes,
        "core": cores,
        "core_size": [summary.sizes[core] for core in cores],
        "core_proved": proved_cells(summary),
        "community": summary.best.tolist(),
        "wavers": [summary.wavers[core] for core in cores],
        "goes_to": [move.destination if move else None for move in made],
        "cost": [move.cost if move else None for move in made],
        "nodes_moved": [move.moved if move else None for move in made],
        "objective": [document.problem.objective] * len(cores),
    }


def proved_cells(cores: CoreClaims) -> list[Cell]:
    """Whether each node's core is proved to hold. It is empty for a node that is alone."""
    return [cores.proved[c] if cores.sizes[c] > 1 else None for c in cores.membership.tolist()]

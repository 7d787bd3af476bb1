"""The core of each node, and where a wavering one goes."""

from ...base.table import Cell, Table
from ...document.document import Document
from ...report.claims import Claims
from ...report.cores import CoreClaims
from .plain import name_columns


def core_table(document: Document) -> Table:
    """Each node's core, whether that is proved to hold, and its move if it wavers."""
    claims = Claims.of(document).cores
    assert claims is not None
    cores, move_of = claims.membership.tolist(), {m.core: m for m in claims.moves}
    made = [move_of.get(core) for core in cores]
    return {
        **name_columns(document),
        "core": cores,
        "core_size": [claims.sizes[core] for core in cores],
        "core_proved": proved_cells(claims),
        "community": claims.best.tolist(),
        "wavers": [claims.wavers[core] for core in cores],
        "goes_to": [move.destination if move else None for move in made],
        "cost": [move.cost if move else None for move in made],
        "nodes_moved": [move.moved if move else None for move in made],
        "objective": [document.problem.objective] * len(cores),
    }


def proved_cells(cores: CoreClaims) -> list[Cell]:
    """Whether each node's core is proved to hold. It is empty for a node that is alone."""
    return [cores.proved[c] if cores.sizes[c] > 1 else None for c in cores.membership.tolist()]

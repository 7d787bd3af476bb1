"""Communities of highest modularity, with a proof of how far from the best they can be.

>>> import igraph, modmax
>>> result = modmax.solve(igraph.Graph.Famous("Zachary"))
>>> len(result.communities), round(result.modularity, 4), result.optimal
(4, 0.4198, True)
"""

__all__ = [
    "CheckError",
    "InputError",
    "ModmaxError",
    "ModmaxWarning",
    "Progress",
    "Result",
    "SolverError",
    "bootstrap",
    "cut_embedding",
    "find_cores",
    "refine_partitions",
    "round_metric",
    "significance",
    "solve",
    "solve_lp",
    "solve_sdp",
    "sweep",
    "verify_proof",
]

import sys

if sys.platform == "win32":
    raise ImportError("modmax needs Linux or macOS; on Windows, install it in WSL (wsl --install)")

from .base.errors import CheckError, InputError, ModmaxError, ModmaxWarning, SolverError
from .release import __version__ as __version__

TYPE_CHECKING = False  # every command imports this file, so it does without even `typing`
if TYPE_CHECKING:
    from .api.result import Result
    from .api.signatures import (
        bootstrap,
        cut_embedding,
        find_cores,
        refine_partitions,
        round_metric,
        significance,
        solve,
        solve_lp,
        solve_sdp,
        sweep,
        verify_proof,
    )
    from .running.run import Progress
else:
    _CLASSES = {"Progress": ".running.run", "Result": ".api.result"}

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from importlib import import_module

        module = _CLASSES.get(name, f".api.functions.{name}")
        return getattr(import_module(module, __name__), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]

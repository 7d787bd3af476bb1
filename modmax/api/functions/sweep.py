"""The function modmax.sweep."""

from dataclasses import replace
from functools import partial
from typing import Annotated

from ...analysis.sweep import stage as analysis
from ...base.options import OptionsOf
from ...document.document import Document
from ..call import Call
from ..public import public
from ..result import Result


@public
def sweep(
    graph: object, *, stage: Annotated[partial[Document], OptionsOf(analysis.sweep)], call: Call
) -> Result:
    """Find the best partition at every resolution, or coupling, from `low` to `high`.

    A partition's score is a line in the resolution, so the best score is made of pieces of
    lines. This finds the pieces and proves them. Stopped early, it says which are proved.
    Given a Result with a sweep, it goes on from there. With `over="coupling"` it varies the
    coupling between layers. A sweep of CPM's resolution needs both `low` and `high`.

    Returns
    -------
    Result
        Its `sweep` lists each partition's range, its number of communities, and whether it
        is proved optimal there. `at(value)` gives one of them, and `plot("sweep")` all.

    Examples
    --------
    >>> import igraph, modmax
    >>> result = modmax.sweep(igraph.Graph.Famous("Zachary"), low=0.9, high=1.4)
    >>> [(round(piece["high"], 4), piece["communities"]) for piece in result.sweep]
    [(1.2683, 4), (1.4, 5)]
    """
    posing = analysis.posing_for(call.posing, stage.keywords["over"], stage.keywords["low"])
    call = replace(call, posing=posing)
    return call.run(stage, graph)

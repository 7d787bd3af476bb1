"""The function modmax.significance."""

from functools import partial
from typing import Annotated

from ...analysis.sampling import significance as analysis
from ...base.options import OptionsOf
from ...document.document import Document
from ...formats.options import Posing
from ..call import Call
from ..inputs.network import read
from ..public import public
from ..result import Result, unwrapped


@public
def significance(
    graph: object,
    *,
    stage: Annotated[partial[Document], OptionsOf(analysis.significance)],
    call: Call,
) -> Result:
    """Compare the best score with those of random networks.

    Solves the problem first if there is no partition, and then searches samples from a null
    model. With h of N samples not bounded below the observed score, p = (1 + h)/(1 + N), so
    an unlucky search cannot make it too small. Samples have no certificates. Stopped early,
    it keeps the samples finished in order, and given that Result it goes on from there.

    Returns
    -------
    Result
        With `p` and `p_least`, between which the p-value of the exact optima lies, and
        `null_mean`, `null_sd` and `z`. `table("samples")` lists the samples, and
        `plot("significance")` draws them.

    Examples
    --------
    >>> import igraph, modmax
    >>> result = modmax.significance(igraph.Graph.Famous("Zachary"), samples=19)
    >>> result.p, result.p_least, round(result.null_mean, 1)
    (0.05, 0.05, 0.3)
    """

    def read_sample(sample: object, posing: Posing) -> Document:
        return read(unwrapped(sample), call.reading, posing).document

    return call.run(partial(stage, read=read_sample), graph)

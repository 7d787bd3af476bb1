"""The function modmax.verify_proof."""

from functools import partial
from typing import Annotated

from ...base.options import OptionsOf
from ...formats.options import Original, Posing, Reading
from ...running.run import Progress
from ...verdict import Verdict, check
from ..call import Listener, listening
from ..inputs.network import read
from ..public import public
from ..result import Result, unwrapped


@public
def verify_proof(
    graph: object,
    *,
    stage: Annotated[partial[Verdict], OptionsOf(check)],
    network: Original = None,
    posing: Posing,
    reading: Reading,
    progress: Listener = True,
) -> Result:
    """Check the claims of a Result or a saved document in exact arithmetic.

    Rescores the partitions from the edges and checks the certificate of the bound, with
    none of the solvers' code.

    Returns
    -------
    Result
        The same claims, and in `proved` the sentence that says what was proved.

    Raises
    ------
    CheckError
        If a claim is false or has no proof.

    Examples
    --------
    >>> import igraph, modmax
    >>> karate = igraph.Graph.Famous("Zachary")
    >>> modmax.verify_proof(modmax.solve(karate), network=karate).proved
    'The best partition has modularity 0.419789612 and is proved optimal.'
    """
    own = reading if network is None else Reading()
    posed = read(unwrapped(graph), own, posing, trust_claims=True)
    document, given = posed.document, None
    if network is not None:
        given = read(unwrapped(network), reading, Posing.like(document.problem)).document
    with listening(progress) as report:
        report(Progress("checking the proof"))
        verdict = stage(document, network=given)
    return Result(verdict.document, posed.nodes, verdict.sentence, posed.layers or ())

"""The command modmax-verify."""

from pathlib import Path
from typing import Annotated

from typer import Option

from modmax.formats.options import Posing
from modmax.verify.check import verify

from ..inputs import STANDARD_INPUT, File, ProblemOptions, ReadingOptions
from ..messages import tell
from ..output import Output
from ..signals import watch

_GRACE = 1.5  # seconds after an early signal: more than other stages get, for half a check is none


def command(
    *,
    file: File = STANDARD_INPUT,
    certificate: Annotated[
        Path | None, Option(metavar="FILE", help="The file that modmax-solve --certificate wrote.")
    ] = None,
    network: Annotated[
        str | None,
        Option(metavar="FILE", help="Also check that the document is about this network."),
    ] = None,
    allow_uncertified: Annotated[
        bool, Option("--allow-uncertified", help="Accept a bound that carries no certificate.")
    ] = False,
    reading: ReadingOptions,
    problem: ProblemOptions,
    output: Output,
) -> None:
    """Check a document's claims in exact arithmetic, and pass it on if they hold.

    Rescores the partitions from the edges and checks the certificate of the bound, with none of
    the solvers' code. Says what it proved. If a claim fails, or a signal cuts the check short, it
    passes nothing on. The reading options apply to --network.

    Examples:
        modmax-solve net.txt | modmax-verify | modmax-export
        modmax-verify net.json --network net.txt --certificate net.proof.gz
    """
    document = (ReadingOptions() if network else reading).load(
        file, problem.posing(), trust_claims=True
    )
    posed = document.problem
    posing = Posing(directed=posed.directed, bipartite=posed.bipartite, signed=posed.signed)
    proved = verify(
        document,
        certificate=certificate,
        network=reading.load(network, posing) if network else None,
        allow_uncertified=allow_uncertified,
        interrupted=watch.budget(grace=_GRACE).spent,
    )
    tell(proved)
    output.pass_on(document, file)

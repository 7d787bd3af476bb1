"""The command modmax-verify."""

from contextlib import nullcontext
from functools import partial
from typing import Annotated

from modmax.base.options import OptionsOf
from modmax.formats.options import Original, Posing
from modmax.verdict import Verdict, check

from ..inputs import STANDARD_INPUT, File, ReadingOptions
from ..messages import tell
from ..output import Output
from ..signals import watch

_GRACE = 1.5  # seconds after an early signal: more than other stages get, for half a check is none


def command(
    *,
    file: File = STANDARD_INPUT,
    stage: Annotated[partial[Verdict], OptionsOf(check)],
    network: Original = None,
    reading: ReadingOptions,
    problem: Posing,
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
    document = (ReadingOptions() if network else reading).load(file, problem, trust_claims=True)
    given = reading.load(network, Posing.like(document.problem)) if network else None
    with nullcontext() if watch.dying else watch.parsing():  # as there, no answer can be lost
        verdict = stage(document, network=given, interrupted=watch.budget(grace=_GRACE).spent)
    tell(verdict.sentence)
    output.pass_on(verdict.document, file)

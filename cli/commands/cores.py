"""The command modmax-cores."""

from functools import partial
from typing import Annotated

from modmax.analysis.cores.stage import find_cores
from modmax.base.options import OptionsOf
from modmax.document.document import Document

from ..cluster import Scheduler, run_and_pass_on
from ..inputs import STANDARD_INPUT, File, Inputs
from ..output import Output
from ..running import Running


def command(
    *,
    file: File = STANDARD_INPUT,
    stage: Annotated[partial[Document], OptionsOf(find_cores)],
    scheduler: Scheduler = None,
    inputs: Inputs,
    running: Running,
    output: Output,
) -> None:
    """Find the groups that every partition near the best keeps together.

    Solves the problem if the document does not, and then splits the best communities wherever a
    partition --within the margin does. It keeps such a witness for each split, proves that the
    remaining cores hold, and says whether the optimum is unique. Stopped early, it says which cores
    are proved. Given cores, it goes on from there.

    Examples:
        modmax-cores net.txt | modmax-verify | modmax-bound
        modmax-cores net.txt --within 0.001 | modmax-export --to cores > cores.tsv
        modmax-cores net.txt --within 0.001 | modmax-plot --kind cores -o cores.svg
    """
    run_and_pass_on(stage, inputs.load(file), file, scheduler, running, output)

"""The command modmax-solve."""

from functools import partial
from typing import Annotated

from modmax.base.options import OptionsOf
from modmax.document.document import Document
from modmax.running.files import require_separate
from modmax.search.stage import solve

from ..cluster import Scheduler, run_and_pass_on
from ..inputs import STANDARD_INPUT, File, Inputs
from ..output import Output
from ..running import Running


def command(
    *,
    file: File = STANDARD_INPUT,
    stage: Annotated[partial[Document], OptionsOf(solve)],
    scheduler: Scheduler = None,
    inputs: Inputs,
    running: Running,
    output: Output,
) -> None:
    """Find the best partition and the tightest bound that time allows.

    Improves a partition, tightens a bound and branches until the two meet, the --gap is reached or
    time is up. The bound is valid whenever it stops. Given a document, it builds on what is there.

    Examples:
        modmax-solve net.txt | modmax-verify | modmax-export > communities.tsv
        modmax-solve net.gml --max-communities 2 | modmax-bound
        modmax-solve net.txt --checkpoint net.checkpoint -o net.json.gz
    """
    certificate, checkpoint = stage.keywords["certificate"], stage.keywords["checkpoint"]
    require_separate((certificate, checkpoint, output.path), "--certificate, --checkpoint and -o")
    run_and_pass_on(stage, inputs.load(file), file, scheduler, running, output)

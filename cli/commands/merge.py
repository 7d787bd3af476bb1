"""The command modmax-merge."""

from modmax.analysis.merge import merge
from modmax.base.options import Keep

from ..inputs import STANDARD_INPUT, Files, Inputs
from ..output import Output


def command(*, files: Files = None, keep: Keep = None, inputs: Inputs, output: Output) -> None:
    """Combine the best partitions and tightest bounds of several documents.

    The documents must be about one problem on one network, as those of a job array are.
    Certificates are kept, so the result can be verified.

    Examples:
        modmax-merge seed-*.json.gz | modmax-verify | modmax-bound
        modmax-merge seed-*.json.gz --keep 10 -o best.json.gz
    """
    files = files or [STANDARD_INPUT]
    merged = merge(map(inputs.load, files), keep=keep, names=files)
    output.pass_on(merged, STANDARD_INPUT)

"""The command modmax-bound."""

from typing import Annotated

from modmax.model.errors import CheckError, InputError
from modmax.model.figures import upward
from modmax.model.options import Option

from ..inputs import STANDARD_INPUT, Files, Inputs, Truth
from ..output import Output
from ..report import Entry, as_json, as_tsv, readable


def command(
    *,
    files: Files = None,
    json: Annotated[bool, Option(help="Print one JSON object for each input.")] = False,
    tsv: Annotated[bool, Option(help="Print a header and a row for each input.")] = False,
    max_gap: Annotated[
        float | None,
        Option(metavar="X", help="Exit 1 unless every input is optimal or within X."),
    ] = None,
    truth: Truth = None,
    inputs: Inputs,
    output: Output,
) -> None:
    """Report the modularity, the upper bound and the gap between them.

    One input gives a report, and several give a table. The modularity is recomputed from the
    edges. The bound is the document's own, rounded up: modmax-verify checks its certificate.

    Examples:
        modmax-solve net.gml | modmax-bound --truth club
        modmax-bound results/*.json --tsv > table.tsv
        modmax-bound net.json --max-gap 0.001 && echo good enough
    """
    if json and tsv:
        raise InputError("give --json or --tsv, not both")
    entries = []
    for file in files or [STANDARD_INPUT]:
        document = inputs.load(file)
        entries.append(Entry.of(file, document, inputs.truth(truth, document)))
    if json or tsv:
        output.write(as_json(entries) if json else as_tsv(entries))
    else:
        output.write(readable(entries, styled=output.at_terminal))
    if max_gap is not None:
        _check(entries, max_gap)


def _check(entries: list[Entry], max_gap: float) -> None:
    failed = [
        entry
        for entry in entries
        if not entry.summary.optimal and (entry.summary.gap is None or entry.summary.gap > max_gap)
    ]
    if not failed:
        return
    file, gap = failed[0].file, failed[0].summary.gap
    name = "" if file == STANDARD_INPUT else f"{file}: "
    others = f"; {len(failed)} of {len(entries)} inputs fail" if len(entries) > 1 else ""
    if gap is None:
        raise CheckError(f"{name}--max-gap needs a partition and a bound on all partitions{others}")
    raise CheckError(f"{name}the gap {upward(gap)} is above --max-gap {max_gap:g}{others}")

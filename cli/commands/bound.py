"""The command modmax-bound."""

from collections.abc import Iterator
from typing import Annotated

from modmax.base.errors import CheckError, InputError
from modmax.base.figures import PLACES, as_decimal, in_full, upward
from modmax.base.options import Option
from modmax.formats.options import Truth

from ..inputs import STANDARD_INPUT, Files, Inputs
from ..messages import AlreadyToldError, say
from ..output import Output
from ..report.entry import Entry
from ..report.records import as_json, as_tsv
from ..report.single import as_report
from ..report.table import as_table
from ..suffixes import note_mismatch


def command(
    *,
    files: Files = None,
    json: Annotated[bool, Option(help="Print one JSON object for each input.")] = False,
    tsv: Annotated[bool, Option(help="Print a header and a row for each input.")] = False,
    max_gap: Annotated[
        float | None,
        Option(metavar="X", help="Exit 1 unless the gap of every input is at most X."),
    ] = None,
    truth: Truth = None,
    inputs: Inputs,
    output: Output,
) -> None:
    """Report the modularity, the upper bound and the gap between them.

    One input gives a report. Several give a table, and any that cannot be read are named, with
    exit status 2. The score is recomputed from the edges. The bound is the document's own:
    modmax-verify checks its certificate.

    Examples:
        modmax-solve net.gml | modmax-bound --truth club
        modmax-solve net.txt --partition louvain.tsv | modmax-bound
        modmax-bound results/*.json --tsv > table.tsv
        modmax-bound net.json --max-gap 0.001 && echo good enough
    """
    if json and tsv:
        raise InputError("give --json or --tsv, not both")
    files = files or [STANDARD_INPUT]
    if len(files) == 1:
        document = inputs.load(files[0])
        entries = [Entry.of(files[0], document, inputs.truth(truth, document))]
    elif not (entries := list(_readable(files, inputs, truth))):
        raise AlreadyToldError(2)
    if json or tsv:
        lines, written = (as_json(entries), "json") if json else (as_tsv(entries), "tsv")
    else:
        lines = as_report(entries[0], document) if len(files) == 1 else as_table(entries)
        written = "a report"
    note_mismatch(output.path, written, written, {"json": "--json", "tsv": "--tsv"})
    output.write_lines(lines, heading=not (json or tsv))
    if max_gap is not None and (failure := _above(max_gap, entries)):
        if len(entries) == len(files):
            raise CheckError(failure)
        say(failure)
    if len(entries) < len(files):
        raise AlreadyToldError(2)


def _readable(files: list[str], inputs: Inputs, truth: Truth) -> Iterator[Entry]:
    """The entries of the good files. Each bad one gets a line that names it."""
    for file in files:
        try:
            document = inputs.load(file)
            yield Entry.of(file, document, inputs.truth(truth, document))
        except InputError as error:
            name = "standard input" if file == STANDARD_INPUT else file
            say(
                str(error)
                if str(error).startswith((f"{name}:", f"{name},"))
                else f"{name}: {error}"
            )


def _above(max_gap: float, entries: list[Entry]) -> str | None:
    """What fails --max-gap, if anything does."""
    if not (failed := [entry for entry in entries if not _within(max_gap, entry)]):
        return None
    file, gap = failed[0].file, failed[0].exact_gap
    name = "" if file == STANDARD_INPUT else f"{file}: "
    others = f"; {len(failed)} of {len(entries)} inputs fail" if len(entries) > 1 else ""
    if gap is None:
        return f"{name}--max-gap needs a partition and a bound on all partitions{others}"
    return f"{name}the gap {upward(gap)} is above --max-gap {in_full(max_gap)}{others}"


def _within(max_gap: float, entry: Entry) -> bool:
    """Real weights leave a gap of rounding. A wide tolerance excuses no gap that a report shows."""
    if (gap := entry.exact_gap) is None:
        return False
    return gap <= as_decimal(max_gap) or (entry.summary.optimal and gap * 10**PLACES < 1)

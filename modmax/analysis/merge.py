"""The best of several documents about one problem."""

from collections.abc import Iterable, Sequence
from functools import reduce

from msgspec.structs import replace

from ..base.errors import InputError
from ..base.options import Keep
from ..document.cores import Cores
from ..document.document import Document, Stage
from ..document.sampling import bootstrap_of, fullest
from ..record.envelope import merge_sweeps
from ..record.results import with_bounds, with_partitions, with_stage
from .cores.merge import leader_first, merged_cores


def merge(
    documents: Iterable[Document], *, keep: Keep = None, names: Sequence[str] = ()
) -> Document:
    """Keep the best distinct partitions and the tightest bounds, with their certificates.

    The earlier document wins a tie, and gives the metric, the embedding and the tree if several
    have them. Without `keep`, as many partitions remain as the fullest document held. `names` say
    what messages call the documents, which are read one at a time.
    """
    merged, most, cores = None, 1, list[Cores]()
    for position, document in enumerate(documents):
        most = max(most, len(document.partitions))
        if merged is None:
            merged = document
        elif difference := _difference(merged, document):
            first, this = (names[i] if names else f"document {i + 1}" for i in (0, position))
            raise InputError(f"cannot merge {this} with {first}: {difference}")
        else:
            merged = _combined(merged, document)
        if document.cores:
            cores = leader_first([*cores, document.cores])
    if merged is None:
        raise InputError("there are no documents to merge")
    merged = with_partitions(replace(merged, cores=None), [], keep or most)
    if cores:
        merged = replace(merged, cores=merged_cores(merged, *cores))
    return with_stage(merged, Stage("merge", {"keep": keep}))


def _difference(one: Document, other: Document) -> str | None:
    if one.network.nodes != other.network.nodes:
        return "their nodes differ, or come in another order"
    if one.network.layers != other.network.layers:
        return "their layers differ, or come in another order"
    if one.fingerprint == other.fingerprint:
        return None
    for field in one.problem.__struct_fields__:
        if getattr(one.problem, field) != getattr(other.problem, field):
            return f"they pose different problems (--{field.replace('_', '-')})"
    return "their edges differ"


def _combined(one: Document, other: Document) -> Document:
    sweeps = [each.sweep for each in (one, other) if each.sweep]
    partitions = one.partitions + other.partitions
    best = max(partitions, key=lambda each: each.score).membership if partitions else []
    both = replace(
        one,
        stages=one.stages + other.stages,
        given=one.given or other.given,
        tree=one.tree or other.tree,
        metric=one.metric or other.metric,
        embedding=one.embedding or other.embedding,
        partitions=partitions,
        bounds=other.bounds,
        sweep=reduce(merge_sweeps, sweeps) if sweeps else None,
        significance=fullest(one.significance, other.significance),
        bootstrap=bootstrap_of(best, one.bootstrap, other.bootstrap),
    )
    return with_bounds(both, one.bounds)  # the bounds that are added win a tie

"""The shapes of a document's samples. Nothing can check their results, which have no proof."""

from collections.abc import Iterator

import numpy as np

from ...base.labels import by_size
from ...document.document import Document
from ...document.sampling import Bootstrap, Significance
from ...problem.layers import copy_count

_LARGEST = 1e150  # of a score, so that its square is still a double


def structure_faults(document: Document) -> Iterator[str]:
    """Lengths, indices and numbers that could not be worked with."""
    if document.significance:
        yield from _significance_faults(document.significance)
    if document.bootstrap:
        size = copy_count(document.network, document.problem)
        yield from _bootstrap_faults(document.bootstrap, size)


def _significance_faults(significance: Significance) -> Iterator[str]:
    samples, own = significance.samples, significance.model == "against"
    if len(samples) > significance.wanted:
        yield "the significance has more samples than were wanted"
    if not abs(significance.observed) < _LARGEST:
        yield "the significance has an observed score that is too large"
    for number, sample in enumerate(samples, 1):
        if not -_LARGEST < sample.score <= sample.bound < _LARGEST:
            yield f"null sample {number} has a bound below its score, or one that is too large"
        if (sample.name is not None, sample.fingerprint is not None) != (own, own):
            yield f"null sample {number} must have a name and a fingerprint only if it was given"


def _bootstrap_faults(bootstrap: Bootstrap, size: int) -> Iterator[str]:
    best, samples, left = bootstrap.best, bootstrap.samples, bootstrap.departures
    if len(best) != size or by_size(best).tolist() != best:
        yield f"the bootstrap's partition must number the communities of {size} nodes by size"
    if len(samples) > bootstrap.wanted:
        yield "the bootstrap has more samples than were wanted"
    for number, sample in enumerate(samples, 1):
        if not abs(sample.score) < _LARGEST or max(sample.communities, sample.moved) > size:
            yield f"sample {number} of the bootstrap has a number that is too large"
    if len(bootstrap.jaccard) != max(best) + 1 or max(bootstrap.jaccard) > len(samples):
        yield "the bootstrap must sum, for each community, one Jaccard index from each sample"
    if not len(left.node) == len(left.community) == len(left.count):
        yield "the columns of the bootstrap's departures differ in length"
    if max(left.node, default=0) >= size or max(left.community, default=0) > max(best):
        yield "the bootstrap names a node or a community that does not exist"
    if left.node and np.bincount(left.node, left.count).max() > len(samples):
        yield "in the bootstrap a node departs more often than there are samples"

import numpy as np
import pytest
from msgspec.structs import replace

from modmax.analysis.merge import merge
from modmax.base.errors import InputError
from modmax.document.certificate import CertificateFile
from modmax.document.document import Bound, Metric, Stage, new_document
from modmax.problem.network import Network, Problem
from modmax.record.results import scored, with_partitions

TRIANGLES = Network(list("abcdef"), [0, 0, 1, 2, 3, 3, 4], [1, 2, 2, 3, 4, 5, 5], [1.0] * 7)
BEST = [0, 0, 0, 1, 1, 1]
LEFT, RIGHT = [0, 0, 0, 0, 1, 1], [1, 1, 0, 0, 0, 0]  # these two tie
WHOLE = [0] * 6


def document(*memberships, network=TRIANGLES, problem=None, **fields):
    blank = replace(new_document(network, problem or Problem()), **fields)
    found = scored(blank, map(np.array, memberships), "test")
    return with_partitions(blank, found, len(found))


def memberships(merged):
    return [partition.membership for partition in merged.partitions]


def test_the_best_partition_and_the_tightest_bound_may_come_from_different_documents():
    loose, tight = Bound(0.5, "all", "loose"), Bound(0.4, "all", "tight")
    merged = merge([document(BEST, bounds=[loose]), document(WHOLE, bounds=[tight])])
    assert merged.partitions[0].score == 5 / 14
    assert memberships(merged) == [BEST]
    assert merged.bounds == [tight]


def test_a_certificate_and_a_two_way_bound_outlive_a_tighter_bound():
    bounds = [
        Bound(0.36, "two-way", "sdp"),
        Bound(0.4, "all", "flow"),
        Bound(0.5, "all", "lp", CertificateFile("0" * 64)),
    ]
    assert merge(document(bounds=[bound]) for bound in reversed(bounds)).bounds == bounds


@pytest.mark.parametrize(
    ("keep", "expected"), [(None, [BEST, LEFT]), (1, [BEST]), (9, [BEST, LEFT, RIGHT, WHOLE])]
)
def test_keep_counts_distinct_partitions(keep, expected):
    documents = [document(LEFT), document(WHOLE), document(RIGHT), document(BEST, LEFT)]
    assert memberships(merge(documents, keep=keep)) == expected


def test_a_partition_waits_for_the_room_that_a_later_document_brings():
    documents = [document(BEST), document(LEFT), document(WHOLE, [0, 1, 2, 3, 4, 5])]
    assert memberships(merge(documents)) == [BEST, LEFT]


def test_the_earlier_document_wins_a_tie():
    left = document(LEFT, bounds=[Bound(0.5, "all", "left")])
    right = document(RIGHT, bounds=[Bound(0.5, "all", "right")])
    for first, second in (left, right), (right, left):
        merged = merge([first, second])
        assert (merged.partitions, merged.bounds) == (first.partitions, first.bounds)


def test_stages_and_the_metric_are_carried_over():
    metric = Metric([0.5] * 7)
    one = document(stages=[Stage("solve", {"seed": 1})])
    other = document(stages=[Stage("lp", {}, stopped="signal")], metric=metric)
    merged = merge([one, other])
    assert merged.stages == [*one.stages, *other.stages, Stage("merge", {"keep": None})]
    assert merged.metric == metric


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"problem": Problem(max_communities=2)}, r"different problems \(--max-communities\)"),
        ({"network": replace(TRIANGLES, weight=[2.0] + [1.0] * 6)}, "their edges differ"),
        ({"network": replace(TRIANGLES, nodes=list("fedcba"))}, "their nodes differ"),
    ],
)
def test_another_problem_is_refused_by_name(change, reason):
    with pytest.raises(InputError, match=f"cannot merge c with a: .*{reason}"):
        merge([document(), document(), document(**change)], names=["a", "b", "c"])


def test_nothing_cannot_be_merged():
    with pytest.raises(InputError, match="no documents"):
        merge([])

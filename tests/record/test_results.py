"""Adding results never loses a better one, and the summary claims no more than they show."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from modmax.base.errors import InputError
from modmax.document.certificate import Certificate, CertificateFile
from modmax.document.document import Bound
from modmax.record.results import scored, with_bounds, with_partitions
from modmax.report.summary import summarise
from tests.oracles import assert_sound, document_of, modularity

EDGES = [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (3, 5), (4, 5)]
BLANK = document_of(EDGES)
BEST = with_partitions(BLANK, scored(BLANK, [np.int32([0, 0, 0, 1, 1, 1])], "test"), None)
EVIDENCE = [None, CertificateFile("0" * 64), Certificate(joins=[], parts=[])]

memberships = st.lists(st.lists(st.integers(0, 2), min_size=6, max_size=6), min_size=1, max_size=4)
bounds = st.builds(
    Bound,
    st.sampled_from([0.4, 0.5, 0.6]),
    st.sampled_from(["all", "two-way"]),
    st.just("test"),
    st.sampled_from(EVIDENCE),
)


@given(st.lists(st.tuples(memberships, st.sampled_from([None, 1, 3])), min_size=1, max_size=4))
def test_the_best_partition_is_never_lost(stages):
    document, best = BLANK, -1
    for found, keep in stages:
        room = keep or len(document.partitions) or 1
        document = with_partitions(document, scored(BLANK, np.int32(found), "test"), keep)
        best = max(best, modularity(BLANK, found).max())
        assert_sound(document)
        assert document.partitions[0].score == pytest.approx(best)
        assert len(document.partitions) <= room


@given(st.lists(bounds, max_size=8))
def test_a_bound_goes_only_for_one_as_tight_and_as_well_proved(added):
    def rivals(bound, among):
        return [
            other
            for other in among
            if other.covers == bound.covers
            and other.value <= bound.value
            and EVIDENCE.index(other.certificate) >= EVIDENCE.index(bound.certificate)
        ]

    document = BLANK
    for bound in added:
        document = with_bounds(document, [bound])
    assert all(rivals(bound, document.bounds) for bound in added)
    assert all(rivals(bound, document.bounds) == [bound] for bound in document.bounds)


def test_a_partition_that_breaks_a_constraint_is_refused():
    with pytest.raises(InputError, match="joins n0 and n1"):
        scored(document_of(EDGES, apart=[(0, 1)]), [np.zeros(6, np.int32)], "test")


@pytest.mark.parametrize(("above", "optimal"), [(0, True), (0.9 / 98, True), (1 / 98, False)])
def test_only_a_bound_within_one_step_proves_a_partition_optimal(above, optimal):
    summary = summarise(with_bounds(BEST, [Bound(5 / 14 + above, "all", "test")]))
    assert summary.optimal == optimal
    assert summary.upper_bound == (5 / 14 if optimal else 5 / 14 + above)


def test_a_two_way_bound_is_no_bound_on_all_partitions():
    summary = summarise(with_bounds(BEST, [Bound(5 / 14, "two-way", "test")]))
    assert (summary.two_way_bound, summary.upper_bound, summary.optimal) == (5 / 14, None, False)

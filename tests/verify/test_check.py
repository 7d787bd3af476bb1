"""The claims of a document, on two triangles joined by an edge, with a proof written by hand."""

import gzip
import hashlib

import msgspec
import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from modmax.model.certificate import Certificate, CertificateFile, Leaf, RowBlock
from modmax.model.document import Bound, Partition, new_document
from modmax.model.errors import CheckError, InputError
from modmax.model.network import Network, Problem
from modmax.model.summary import summarise
from modmax.verify.check import verify

NETWORK = Network(list("abcdef"), [0, 0, 1, 2, 3, 3, 4], [1, 2, 2, 3, 4, 5, 5], [1.0] * 7)
BEST = Partition(5 / 14, "hand", [0, 0, 0, 1, 1, 1])
WHOLE = Partition(0.0, "hand", [0] * 6)
HEADER = Certificate(joins=[], parts=[[0, 1, 2, 3, 4, 5]])
# The bridge gains 5/98. The triangle c, a, d takes that back from the 6/98 that a and d would lose.
ROW = RowBlock(kind="star", centres=1, size=3, nodes=[2, 0, 3], multipliers=[5])
LEAF = msgspec.json.encode(Leaf(part=0, fixed=[], denominator=98, rows=[ROW], factor=[]))
BARE_LEAF = msgspec.json.encode(Leaf(part=0, fixed=[], denominator=1, rows=[], factor=[]))
FILE = msgspec.json.encode(HEADER) + b"\n" + LEAF + b"\n"


def inline(value, leaf):
    return Bound(value, "all", "hand", replace(HEADER, leaves=[msgspec.Raw(leaf)]))


def in_file(value, content=FILE):
    return Bound(value, "all", "hand", CertificateFile(hashlib.sha256(content).hexdigest()))


TIGHT, LOOSE = inline(5 / 14, LEAF), inline(40 / 98, BARE_LEAF)


def document(*bounds, partitions=(BEST,), **problem):
    blank = new_document(NETWORK, Problem(**problem))
    return replace(blank, bounds=[*bounds], partitions=[*partitions])


def test_it_says_what_was_proved():
    score = "The best partition has modularity 0.357142857"
    loose = "and it is proved that no partition exceeds 0.408163266."  # 0.4081632653, rounded up
    assert verify(document(TIGHT)) == f"{score} and is proved optimal."
    assert verify(document(LOOSE)) == f"{score}, {loose}"
    assert verify(document(LOOSE, partitions=[])) == f"There is no partition, {loose}"
    assert verify(document(), allow_uncertified=True) == f"{score}, and no bound is proved."


def test_it_names_any_problem_but_the_ordinary_one():
    sentence = verify(document(TIGHT, max_communities=2))
    assert sentence.startswith("For modularity, at most 2 communities: the best partition")


def test_a_bound_within_the_tolerance_is_not_called_exact():
    network = Network(list("abc"), [0, 1], [1, 2], [1.0, 1e-10])
    rows = RowBlock(kind="star", centres=1, size=3, nodes=[1, 0, 2], multipliers=[0])
    leaf = msgspec.json.encode(Leaf(part=0, fixed=[], denominator=1, rows=[rows], factor=[]))
    proof = Certificate(joins=[], parts=[[0, 1, 2]], leaves=[msgspec.Raw(leaf)])
    close = replace(
        new_document(network, Problem()),
        partitions=[Partition(0.0, "hand", [0, 0, 0])],
        bounds=[Bound(1e-10, "all", "hand", proof)],
    )
    assert verify(close).endswith("optimal within 1e-9.")


@pytest.mark.parametrize(
    ("reason", "damaged"),
    [
        ("lower than the 0.408", document(replace(LOOSE, value=0.4))),
        ("lower than the 0.408", document(TIGHT, replace(LOOSE, value=0.4))),
        ("0.3 is below the modularity", document(TIGHT, Bound(0.3, "two-way", "hand"))),
        ("0.3 is below the modularity", document(TIGHT, Bound(0.3, "all", "hand"))),
        (
            "partition 2 has modularity 0.0,",
            document(partitions=[BEST, replace(WHOLE, score=1e-11)]),
        ),
        ("best first", document(TIGHT, partitions=[WHOLE, BEST])),
        ("separates 'a' and 'f'", document(together=[(0, 5)])),
        ("joins 'a' and 'b'", document(apart=[(0, 1)])),
        ("has 2 communities", document(communities=3)),
        ("has 2 communities", document(max_communities=1)),
        ("fingerprint", replace(document(TIGHT), network=replace(NETWORK, weight=[2.0] * 7))),
        ("fingerprint", replace(document(TIGHT), problem=Problem(resolution=2.0))),
        ("no bound on all partitions", document(Bound(0.5, "two-way", "hand"))),
        ("has no certificate", document(LOOSE, Bound(0.4, "all", "hand"))),
        ("name it with --certificate", document(LOOSE, in_file(5 / 14))),
    ],
)
def test_a_false_or_unproved_claim_is_refused(reason, damaged):
    with pytest.raises(CheckError, match=reason):
        verify(damaged)


@pytest.mark.parametrize("certified", [5 / 14, 0.36, 0.3673, 0.37, 0.4])
@pytest.mark.parametrize("uncertified", [5 / 14, 0.36, 0.37, 0.45])
def test_it_passes_exactly_when_the_report_says_certified(certified, uncertified):
    both = document(Bound(uncertified, "all", "hand"), inline(certified, LEAF))
    remark = f"the bound {uncertified} has no certificate and was not checked"
    assert (remark not in verify(both, allow_uncertified=True)) == summarise(both).certified


def test_an_interrupted_check_fails():
    with pytest.raises(CheckError, match="interrupted"):
        verify(document(TIGHT, partitions=[]), interrupted=lambda: True)


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_certificate_file_is_checked_and_any_cut_is_noticed(tmp_path, pack):
    path, content = tmp_path / "proof", pack(FILE)
    path.write_bytes(content)
    assert verify(document(in_file(5 / 14)), certificate=path).endswith("proved optimal.")
    for length in range(len(content)):
        path.write_bytes(content[:length])
        with pytest.raises(CheckError, match="cut off"):
            verify(document(in_file(5 / 14)), certificate=path)


def test_the_right_digest_does_not_excuse_a_weak_file(tmp_path):
    path, content = tmp_path / "proof", FILE.replace(LEAF, BARE_LEAF)
    path.write_bytes(content)
    with pytest.raises(CheckError, match="lower than"):
        verify(document(in_file(5 / 14, content)), certificate=path)


def test_files_that_are_absent_or_not_needed_are_named(tmp_path):
    assert "0.4 in a certificate file was not checked" in verify(document(TIGHT, in_file(0.4)))
    assert "was not read" in verify(document(TIGHT), certificate=tmp_path / "proof")
    with pytest.raises(InputError, match="cannot read"):
        verify(document(in_file(5 / 14)), certificate=tmp_path / "proof")


@given(st.integers(0, len(LEAF) - 1), st.sampled_from([b"", b"9", b"-", b"[", b"\xff", b"9" * 30]))
def test_a_changed_byte_never_crashes_the_checker_or_proves_too_much(position, change):
    damaged = LEAF[:position] + change + LEAF[position + 1 :]
    with pytest.raises(CheckError):
        verify(document(inline(0.35, damaged), partitions=[]))


def test_the_given_network_is_compared_by_name():
    def against(problem=None, **changes):
        given = new_document(replace(NETWORK, **changes), problem or Problem())
        return verify(document(TIGHT), network=given)

    assert against(nodes=list("fedcba")).endswith("proved optimal.")
    with pytest.raises(CheckError, match="only the document has the node 'f'"):
        against(nodes=list("abcdez"))
    with pytest.raises(CheckError, match=r"'a' to 'd' has weight 0 in the document and 1\.0"):
        against(nodes=list("cbadef"))
    with pytest.raises(CheckError, match=r"'e' to 'f' has weight 1\.0 in the document and 2\.0"):
        against(weight=[1.0] * 6 + [2.0])
    with pytest.raises(CheckError, match="directions"):
        against(Problem(directed=True))

"""The claims of a document, on two triangles joined by an edge, with a proof written by hand."""

import dataclasses
import gzip
import hashlib
import struct
from contextlib import nullcontext
from fractions import Fraction

import msgspec
import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from modmax.base.errors import CheckError, InputError
from modmax.document.certificate import Certificate, CertificateFile, Leaf, RowBlock
from modmax.document.cores import Cores, Witness
from modmax.document.document import Bound, Partition, Split, Tree, new_document
from modmax.problem.network import Network, Problem
from modmax.record.results import with_bounds
from modmax.report.claims import Claims
from modmax.report.summary import summarise
from modmax.verdict import check
from tests.verdict import verify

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
        ("0.3 is below the score", document(TIGHT, Bound(0.3, "two-way", "hand"))),
        ("0.3 is below the score", document(TIGHT, Bound(0.3, "all", "hand"))),
        (
            "partition 2 scores 0.0,",
            document(partitions=[BEST, replace(WHOLE, score=1e-11)]),
        ),
        ("best first", document(TIGHT, partitions=[WHOLE, BEST])),
        ("separates 'a' and 'f'", document(together=[(0, 5)])),
        ("joins 'a' and 'b'", document(apart=[(0, 1)])),
        ("has 2 communities", document(communities=3)),
        ("has 2 communities", document(max_communities=1)),
        ("community of size 3", document(max_size=2)),
        ("community of size 3", document(min_size=4)),
        ("fingerprint", replace(document(TIGHT), network=replace(NETWORK, weight=[2.0] * 7))),
        ("fingerprint", replace(document(TIGHT), problem=Problem(resolution=2.0))),
        (
            "not numbered",
            document(TIGHT, partitions=[replace(BEST, membership=[0, 0, 0, 2, 2, 2])]),
        ),
        ("the given partition scores", replace(document(TIGHT), given=replace(WHOLE, score=0.3))),
        ("gains 0.357", replace(document(TIGHT), tree=Tree([Split(0, 0.36)], [1, 1, 1, 2, 2, 2]))),
        ("conflicts with", document(partitions=[], communities=3, max_communities=2)),
        ("cannot be posed", document(partitions=[], min_size=4, max_size=5)),
        ("only 6 nodes", document(partitions=[], communities=7)),
        ("both together and apart", document(partitions=[], together=[(0, 1)], apart=[(1, 0)])),
        ("cannot all hold", document(partitions=[], apart=[(0, 1)], max_communities=1)),
        ("symmetric", document(partitions=[], objective="rubinov-sporns", directed=True)),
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
    assert remark in verify(both, allow_uncertified=True)
    with nullcontext() if summarise(both).certified else pytest.raises(CheckError):
        verify(both)


@pytest.mark.parametrize("unproved", [Bound(5 / 14, "all", "hand"), in_file(5 / 14)])
def test_a_bound_that_was_not_checked_makes_nothing_optimal(unproved):
    summary = summarise(check(document(unproved, LOOSE), allow_uncertified=True).document)
    assert (summary.optimal, summary.certified, summary.upper_bound) == (False, True, LOOSE.value)


def test_a_mark_lasts_until_the_bound_is_checked(tmp_path):
    marked = check(document(in_file(0.4)), allow_uncertified=True).document
    assert (summarise(marked).upper_bound, summarise(marked).certified) == (0.4, False)
    (tmp_path / "proof").write_bytes(FILE)
    assert check(marked, certificate=tmp_path / "proof").document == document(in_file(0.4))


def test_a_marked_bound_does_not_displace_a_new_one():
    marked = check(document(in_file(0.36)), allow_uncertified=True).document
    assert summarise(with_bounds(marked, [in_file(0.365, b"new")])).optimal


@pytest.mark.parametrize("objective", ["modularity", "cpm"])
def test_the_fingerprint_follows_the_recipe_in_the_manual(objective):
    network = Network(list("abcd"), [0, 0], [1, 2], [0.5, -2.0], isolated_targets=[3])
    posed = {"bipartite": True, "signed": True, "together": [(1, 0)], "apart": [(2, 3), (0, 2)]}
    problem = Problem(objective=objective, resolution=0.25, max_communities=3, **posed)
    numbers = [4, 2, 1, 2, 0.25, 0, 1, 1, 0, 3, 0, 0, 1, 2, 0.5, -2, 1, 0, 2, 3, 0, 2]
    data = struct.pack("<22d", *numbers) + (b"cpm" + struct.pack("<d", 3)) * (objective == "cpm")
    assert new_document(network, problem).fingerprint == hashlib.sha256(data).hexdigest()


@pytest.mark.parametrize("weight", [1.0, 2.0**-40])
def test_under_cpm_multipliers_count_in_the_unit(weight):
    def path(denominator, resolution=0.5):
        """Each edge gains ½ and the pair of ends loses ½, where the unit is 2."""
        rows = [RowBlock(kind="star", centres=1, size=3, nodes=[1, 0, 2], multipliers=[1])]
        leaf = Leaf(part=0, fixed=[], denominator=denominator, rows=rows, factor=[])
        leaves = [msgspec.Raw(msgspec.json.encode(leaf))]
        proof = Certificate(joins=[], parts=[[0, 1, 2]], leaves=leaves)
        network = Network(list("abc"), [0, 1], [1, 2], [weight, weight])
        posed = new_document(network, Problem(objective="cpm", resolution=resolution * weight))
        return replace(posed, bounds=[Bound(0.51 * weight, "all", "hand", proof)])

    assert "no partition exceeds 0." in verify(path(4))
    for damaged in path(2), path(4, resolution=0.25):
        with pytest.raises(CheckError, match="lower than"):
            verify(damaged)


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


def test_layers_are_compared_by_name_and_ordered_ones_by_order():
    def layered(kind, names, layer):
        network = Network(list("abc"), [0, 1], [1, 2], [1.0, 1.0], layers=names, layer=layer)
        return new_document(network, Problem(layers=kind))

    def against(kind, names, layer):
        stated = layered(kind, ["x", "y"], [0, 1])
        return verify(stated, network=layered(kind, names, layer), allow_uncertified=True)

    assert "no bound is proved" in against("categorical", ["y", "x"], [1, 0])
    for kind, names in ("ordered", ["y", "x"]), ("shared", ["y", "x", "empty"]):
        with pytest.raises(CheckError, match="the same layers"):
            against(kind, names, [1, 0])
    with pytest.raises(CheckError, match=r"'a' to 'b' in 'x' has weight 1\.0 in the document"):
        against("ordered", ["x", "y"], [1, 0])


def test_figures_that_one_huge_weight_lets_pass_are_set_right():
    network = Network(list("abcd"), [0, 2], [1, 3], [5.0, -1e12])
    posed = new_document(network, Problem(objective="cpm", signed=True))
    witness = Witness(loss=3.75, nodes=[1], communities=[3])
    forged = replace(
        posed,
        partitions=[Partition(4.25, "hand", [0, 0, 1, 2])],
        tree=Tree([Split(0, 300.0)], [1, 1, 2, 2]),
        cores=Cores(
            within=4, score="4", best=[0, 0, 1, 2], membership=[0, 1, 2, 3], witnesses=[witness]
        ),
    )
    passed = check(forged, allow_uncertified=True).document
    figures = passed.partitions[0].score, passed.tree.splits[0].gain, passed.cores.witnesses[0].loss
    assert figures == (4, 4, 4)


@pytest.mark.parametrize(
    ("change", "reason"),
    [({"bound": Fraction(2, 5)}, "as certified"), ({"optimal": True}, "as optimal")],
)
def test_a_report_that_would_say_too_much_is_caught(change, reason, monkeypatch):
    honest = Claims.of
    monkeypatch.setattr(Claims, "of", lambda each: dataclasses.replace(honest(each), **change))
    with pytest.raises(CheckError, match=reason):
        verify(document(LOOSE))

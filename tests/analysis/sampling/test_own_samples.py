"""Testing against the user's own samples, from a folder and from Python."""

import networkx
import numpy as np
import pytest

import modmax
from modmax import InputError, ModmaxWarning

TRIANGLES = "a b\na c\nb c\nc d\nd e\nd f\ne f\n"
RING = "a b\nb c\nc d\nd e\ne f\nf a\n"
APART = "a b\na c\nb c\nd e\nd f\ne f\n"


@pytest.fixture
def tested(tmp_path):
    """Test a network against a folder of these files."""

    def run(files, graph=None, **options):
        (folder := tmp_path / "nulls").mkdir(exist_ok=True)
        (tmp_path / "net.txt").write_text(TRIANGLES)
        for name, text in files.items():
            (folder / name).write_text(text)
        return modmax.significance(graph or tmp_path / "net.txt", against=folder, **options)

    return run


def column(result, title):
    return list(result.table("samples")[title])


def test_each_file_is_a_sample_in_natural_order(tested):
    result = tested({"n10.txt": APART, "n2.txt": RING, "n1.txt": "a b\nb c\n", ".hidden": "?"})
    assert column(result, "file") == ["n1.txt", "n2.txt", "n10.txt"]
    assert column(result, "score") == pytest.approx([0, 1 / 6, 1 / 2])
    assert (result.null_model, result.p, result.p_least) == ("against", 0.5, 0.5)


def test_constraints_hold_in_the_samples_by_name(tested):
    reordered = "".join(reversed(APART.splitlines(keepends=True)))
    result = tested({"1": reordered}, apart=[("a", "b")])
    expected = modmax.solve(networkx.parse_edgelist(APART.splitlines()), apart=[("a", "b")])
    assert column(result, "score") == [expected.score] and expected.score < 0.5


def test_a_later_run_keeps_the_samples_that_are_unchanged(tested):
    first = tested({"1": RING, "2": RING, "3": RING}, samples=2)
    assert first.null_samples == 2 and tested({}, first).null_samples == 3
    with pytest.warns(ModmaxWarning, match="differs from the document's samples, from 2 on"):
        assert column(tested({"2": APART}, first), "hit") == [False, True, False]
    with pytest.raises(InputError, match="samples were your own"):
        modmax.significance(first)
    with pytest.warns(ModmaxWarning, match="starting anew"):
        assert modmax.significance(first, model="degrees", samples=3).null_model == "degrees"


def test_samples_that_there_was_no_time_to_compare_give_no_p(tested, recwarn):
    first = tested({"1": RING, "2": RING})
    assert tested({"1": APART}, first, time_limit=1e-9).p is None
    assert any("no time to compare" in str(each.message) for each in recwarn)


@pytest.mark.parametrize(
    ("files", "options", "words"),
    [
        ({}, {}, "holds no networks"),
        ({"1": RING}, {"samples": 2}, "more than the 1 network"),
        ({"1": RING}, {"model": "degrees"}, "pass one"),
        ({"1": RING, "README": "our nulls\n"}, {}, "README: the network has no node 'our'"),
        ({"1": RING.upper()}, {"apart": [("a", "b")]}, "need the same names"),
        ({"1": "a b -1\n"}, {}, "weight -1"),
    ],
)
def test_what_cannot_be_a_sample_is_refused(tested, files, options, words):
    with pytest.raises(InputError, match=words):
        tested(files, **options)


@pytest.mark.parametrize(
    ("text", "words"),
    [(RING + "a a\n", "has loops"), ("a b 2\nc d 3\n", "has weights"), (TRIANGLES, "itself")],
)
def test_a_sample_of_another_kind_gets_one_note(tested, text, words, recwarn):
    tested({"1": text, "2": RING + "b b\n"})
    assert sum(words in str(each.message) for each in recwarn) == 1


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(InputError, match=r"missing: No such file.*give a folder"):
        modmax.significance([(0, 1)], against=tmp_path / "missing")


def test_a_stack_of_matrices_is_read_as_the_network_is():
    rng = np.random.default_rng(0)
    series = rng.normal(size=(8, 60)) + 2 * rng.normal(size=(2, 60)).repeat(4, axis=0)
    surrogates = np.array([np.corrcoef(rng.permuted(series, axis=1)) for _ in range(4)])
    options = {"objective": "cpm", "resolution": 0, "signed": True, "loops": "drop"}
    result = modmax.significance(np.corrcoef(series), against=surrogates, **options)
    optima = [modmax.solve(each, **options).score for each in surrogates]
    assert column(result, "score") == pytest.approx(optima) and result.p == 0.2


def test_webs_may_be_transposed_or_have_other_names():
    web = [("p", "x", 3), ("p", "y", 1), ("q", "y", 2), ("q", "z", 2)]
    others = [[(v, u, w) for u, v, w in web[1:]], [(u * 2, v * 2, w) for u, v, w in web[::-1]]]
    result = modmax.significance(web, bipartite=True, against=others)
    expected = [modmax.solve(each, bipartite=True).score for each in others]
    assert column(result, "score") == expected
    with pytest.raises(InputError, match="on one side"):
        modmax.significance(web, bipartite=True, against=[[("p", "q", 1)]])
    with pytest.raises(InputError, match="sample 0: expected an igraph"):
        modmax.significance(web, bipartite=True, against=[1])

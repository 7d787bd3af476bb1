"""Loops, and the limits that keep a network within what the next stage reads."""

import gzip

import networkx as nx
import numpy as np
import pytest

import modmax
from modmax.formats import source
from modmax.formats.document.codec import encode

LOOPED = "a a 4\na b 1\nb c 1\n"


@pytest.mark.parametrize(
    ("loops", "weight"), [(None, 4), ("twice", 4), ("once", 2), ("drop", None)]
)
def test_loops(loops, weight, read):
    found = read(LOOPED, loops=loops)
    assert found.edges.get(("a", "a")) == weight and len(found.notes) == 1
    assert read(LOOPED, loops=loops, directed=True).edges.get(("a", "a")) == (weight and 4)
    assert read(LOOPED, loops=loops, unweighted=True).edges.get(("a", "a")) == (
        weight and weight / 4
    )


def test_loops_that_count_once_give_the_formula_on_the_matrix():
    matrix = nx.to_numpy_array(nx.barbell_graph(3, 0)) / 2 + np.eye(6)
    result = modmax.solve(matrix, loops="once")
    gains = matrix - np.outer(matrix.sum(0), matrix.sum(1)) / matrix.sum()
    together = result.labels[:, None] == result.labels
    assert result.modularity == pytest.approx(gains[together].sum() / matrix.sum())


@pytest.mark.parametrize("diagonal", ["NA", "nan", "-", ""])
def test_a_missing_diagonal_is_no_loop(diagonal, read):
    found = read(",a,b,c\na,X,1,0\nb,1,X,1\nc,0,1,X\n".replace("X", diagonal))
    assert (found.edges, found.notes) == ({("a", "b"): 1, ("b", "c"): 1}, [])


def test_an_infinite_diagonal_can_be_dropped(read, refusal):
    text = "inf .5 .2 .1\n.5 inf .3 .1\n.2 .3 inf .1\n.1 .1 .1 inf\n"  # Fisher's z of correlations
    assert refusal(text).endswith("pass --loops drop")
    assert len(read(text, loops="drop").edges) == 6


def test_a_document_keeps_its_loops(read, refusal):
    assert "--loops would change" in refusal(encode(read(LOOPED).document), loops="drop")
    dropped = read(LOOPED, loops="drop").document
    assert read(encode(dropped), loops="drop").document == dropped


def graphml(keys, nodes, edges='<edge source="0" target="1"/>'):
    listed = "".join(f'<node id="{node}"/>' for node in range(nodes))
    return f"<graphml>{keys}<graph>{listed}{edges}</graph></graphml>"


@pytest.mark.slow
def test_defaults_cannot_make_a_document_huge(read, refusal):
    long = f'<key id="k" for="node"><default>{"x" * 10**6}</default></key>'
    assert "take more than the limit" in refusal(graphml(long, 1200))
    many = "".join(f'<key id="{k}" for="node"><default>1</default></key>' for k in range(1000))
    assert "values of attributes are more than the limit" in refusal(graphml(many, 50_001))
    weight = f'<key id="weight" for="edge"><default>2.{"0" * 10**6}</default></key>'
    assert read(graphml(weight, 2, '<edge source="0" target="1"/>' * 9000)).edges == {
        ("0", "1"): 18000
    }


@pytest.mark.parametrize(
    ("limit", "text", "words"),
    [
        ("MAX_LINES", "a b\n" * 200, "200 lines are more than the limit of 100"),
        ("MAX_LINES", "a b\r" * 200, "200 lines are more than the limit of 100"),
        ("MAX_CELLS", "a b " * 200, "limit of 100 cells"),
        ("MAX_CELLS", "<graphml>" + "<a/>" * 200, "limit of 100 cells"),
    ],
    ids=lambda value: value[:10],
)
def test_sizes_are_checked_before_the_text_is_split(limit, text, words, refusal, monkeypatch):
    monkeypatch.setattr(source, limit, 100)
    assert words in refusal(gzip.compress(text.encode()))


def test_a_document_may_be_larger_than_a_network_file(read, monkeypatch):
    document = read(LOOPED).document
    monkeypatch.setattr(source, "MAX_BYTES", len(LOOPED))
    assert read(encode(document)).document == document

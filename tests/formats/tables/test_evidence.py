"""Tables that are not the edge lists that they seem to be, and ordinary ones that resemble them."""

import random
import re

import networkx as nx
import pytest

from tests.formats.support import keywords

EDGES = sorted(nx.karate_club_graph().edges)
CLUB = {frozenset(edge) for edge in EDGES}
LOG = random.Random(0).choices(EDGES, k=600) + EDGES  # contacts, in which pairs recur
NODES = "".join(f"{node} p{node}\n" for node in range(34))


def lines(template, edges=EDGES, top=""):
    """A line for each edge from u to v, with its number i, and t for a clock that ticks by 20."""
    fields = ({"u": u, "v": v, "i": i, "t": 20 * i + 140} for i, (u, v) in enumerate(edges))
    return top + "".join(template(**each) + "\n" for each in fields)


def rows(*columns, separator=" "):
    return "".join(separator.join(map(str, column)) + "\n" for column in columns)


def pairs(found):
    return {frozenset(int(name.lstrip("p")) for name in pair) for pair in found.edges}


TAILS, HEADS = zip(*EDGES, strict=True)
READ = {
    "counts": lines("{u} {v}".format, top="34 78\n"),
    "counts, edges first": lines("{u} {v}".format, top="78 34\n"),
    "counts above names": lines("p{u},p{v}".format, top="34,78\n"),
    "counts above weights": lines("{u} {v} 1".format, top="34 78\n"),
    "counts on two lines": lines("{u} {v}".format, top="34\n78\n"),
    "counts as in Matrix Market": lines("{u} {v}".format, top="% by hand\n34 34 78\n"),
    "two long rows": rows(TAILS, HEADS),
    "three long rows": rows(TAILS, HEADS, [1] * 78, separator=","),
    "long rows with labels": rows(("source", *TAILS), ("target", *HEADS), separator=","),
    "long rows from pandas": rows(("", *range(78)), (0, *TAILS), (1, *HEADS), separator=","),
    "Unix times": lines(lambda u, v, i, t: f"{u} {v} {1_700_000_000 - t}"),
    "years": lines(lambda u, v, i, t: f"{u} {v} {1990 + i % 30}"),
    "classes of the ends": lines(lambda u, v, i, t: f"{u} {v} {u % 3} {v % 3}"),
    "headings with a letter": lines("p{u},p{v}".format, top="Player A,Player B\n"),
    "headings in reverse": lines("p{u},p{v}".format, top="person_2,person_1\n"),
    "many zeros": lines("p{u} p{v} 0 0 0 0 0.5".format, top="#gene1 gene2 a b c d e\n"),
    "Cytoscape's table": lines("{i},p{u} (pp) p{v}".format, top="SUID,name\n"),
    "a heading for times": lines(lambda u, v, i, t: f"{t % 50},{u},{v}", top="time,who,whom\n"),
    "row numbers with a heading": lines("{i},p{u},p{v}".format, top="No,Person,Friend\n"),
    "tuples": lines("('p{u}', 'p{v}')".format),
}
REFUSED = {
    "a clock": lines("{t}\t{u}\t{v}\tA\tB".format, LOG),
    "a clock with small steps": lines(lambda u, v, i, t: f"{i // 30} {u} {v}", LOG),
    "Unix times": lines(lambda u, v, i, t: f"{1_700_000_000 + t} {u} {v}"),
    "dates": lines(lambda u, v, i, t: f"2020-01-{i % 28 + 1:02},p{u},p{v}"),
    "dates and hours": lines(lambda u, v, i, t: f"2020-01-{i % 28 + 1:02} 1{i % 9}:00 p{u} p{v}"),
    "row numbers": lines("{i} {u} {v}".format),
    "ids": lines("e{i},p{u},p{v}".format),
    "layers": lines(lambda u, v, i, t: f"{i // 40} {u} {v} 1"),
    "a column between": lines("p{u},x,p{v},y".format, top="port1,town1,port2,town2\n"),
    "arrows": lines("{u} -> {v}".format),
    "numbers of edges": lines("{u} {v} {i}".format),
    "a clock in column 3": lines("{u} {v} {t}".format),
    "ids in column 3": lines(lambda u, v, i, t: f"{u} {v} {900_000 + t * 37 % 9973}"),
    "lists": "\n".join(n for n in nx.generate_adjlist(nx.Graph(EDGES)) if " " in n),
}


@pytest.mark.parametrize("kind", READ)
def test_it_is_read_rightly(kind, read):
    found = read(READ[kind])
    assert (pairs(found), len(found.nodes), set(found.edges.values())) == (CLUB, 34, {1})
    assert found.notes


@pytest.mark.parametrize("kind", REFUSED)
def test_it_is_refused_with_a_remedy_that_works(kind, read, refusal):
    remedy = re.search(r"pass ((?: ?--[a-z]+(?: \d+| '\w+'| adjlist)?)+)", refusal(REFUSED[kind]))
    found = read(REFUSED[kind], **keywords(remedy[1]))
    assert (pairs(found), len(found.nodes)) == (CLUB, 34)
    assert sum(found.edges.values()) in (len(EDGES), len(LOG))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (NODES + lines("{u} {v} 1".format), "line 35: the 34 lines above this one list nodes"),
        (NODES + "\n" + lines("{u} {v}".format), "line 36: the 34 lines above this one list nodes"),
        (lines("{u} {v} 1".format) + NODES, "line 79: the 34 lines from here on"),
        (lines("p{u},p{v}".format) + "source,target\nx,y\n", "line 79: a second table"),
        ("Id,Label\n" + NODES.replace(" ", ","), "a table of nodes"),
        (lines("{u} {v} 1".format, top="34 90\n"), "promises 90 edges, but 78 follow"),
        ("SUID,Interaction,Name\n1,pp,a (pp) b\n2,pp,x\n", "line 3: no column holds the ends"),
        ("5 4\n1 2\n2 3\n3 4\n4 5\n", "could also be an edge"),
        (rows(TAILS, [head + 100 for head in HEADS]), "2 rows and 78 columns is no list"),
        (",a,b,c\na,0,1,1\nb,1,0,1\nC.,1,1,0\n", "'C.' has no column and 'c' has no row"),
    ],
    ids=lambda value: value[:25],
)
def test_other_tables_are_refused(text, words, refusal):
    assert words in refusal(text, unweighted=True)


def test_counted_nodes_without_edges_are_kept(read):
    assert read(lines("{u} {v}".format, top="36 78\n")).nodes[-2:] == ["34", "35"]


def test_a_doubtful_first_line_can_be_an_edge(read):
    assert len(read(READ["counts"], source="1").edges) == 79


def test_a_time_in_a_log_is_no_weight_unless_it_is_chosen(read):
    text = lines("{u} {v} {t}".format, LOG)
    assert sum(read(text).edges.values()) == len(LOG)
    assert sum(read(text, weight="3").edges.values()) == sum(range(140, 140 + 20 * len(LOG), 20))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
def test_ordinary_lists_are_read_as_they_stand(seed, read):
    chance = random.Random(seed)
    size = chance.choice([8, 30, 100])
    graphs = [
        [(u, (u + 1) % size) for u in range(size)],
        [(u, chance.randrange(u)) for u in range(1, size)],
        list(nx.gnm_random_graph(size, 3 * size, seed).edges),
        sorted({(100 + chance.randrange(size), chance.randrange(5)) for _ in range(2 * size)}),
    ]
    for edges in graphs:
        weight = {(str(u), str(v)): chance.randint(1, 5) for u, v in edges}
        found = read("".join(f"{u} {v} {w}\n" for (u, v), w in weight.items()))
        assert found.edges == {tuple(sorted(pair)): w for pair, w in weight.items()}


def test_a_list_of_columns_shows_the_likely_ones(refusal):
    text = "from,to," + ",".join(f"c{k}" for k in range(20)) + ",minutes,total_score\n"
    message = refusal(text + "a,b" + ",1" * 22, weight="minute")
    assert "there are 'minutes', 'total_score'" in message


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (",a,b,c\na,0,1,x\nb,1,0,1\nc,0,1,0\n", "--unweighted"),
        ("a b 1\nb c x\n", "--unweighted --signed"),
        ("a b nan\nb c 1\n", "--unweighted --signed"),
        ("a,b\nb,c,d,e\nb,d\n", "--format csv"),
        ("0 2 0 0 1\n2 0 3 0 0\n0 3 0 1 0\n", "--format matrix"),
        (REFUSED["a clock"], "--source 2"),
        ("é a\n".encode("latin-1"), "--encoding utf-8"),
    ],
    ids=lambda value: str(value)[:25],
)
def test_no_remedy_names_an_option_that_was_given(text, options, refusal):
    message = refusal(text, **keywords(options))
    assert not any(flag in message for flag in re.findall(r"--\w+", options))

"""Tables that hold more than a plain network. Each is two triangles and a bridge."""

import re
from itertools import combinations, product

import pytest

from tests.formats.support import keywords, zipped
from tests.formats.tables.test_tables import workbook

EDGES = [(1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)]
NODES = range(1, 7)
NAME = dict(zip(NODES, ["Ann", "Bo", "Cy", "Di", "Ed", "Flo"], strict=True))
NUMBER = {name: number for number, name in NAME.items()}
FRIENDS = {u: [v for v in NODES if (u, v) in EDGES or (v, u) in EDGES] for u in NODES}
MATRIX = [[int(v in FRIENDS[u]) for v in NODES] for u in NODES]
DEGREES = list(map(sum, MATRIX))


def text(rows, top="", separator=","):
    return top + "\n" * bool(top) + "".join(separator.join(map(str, row)) + "\n" for row in rows)


def survey(top, spell=str, gap="", own=lambda u: []):
    rows = ([spell(u), *own(u), *[*map(spell, FRIENDS[u]), gap][:3]] for u in NODES)
    return text(rows, top)


def dyads(top, pairs, yes=1, no=0):
    return text([(u, v, yes if v in FRIENDS[u] else no) for u, v in pairs], top)


def matrix(top=None, rows=None, extra=(), last=None, cell=lambda u, v: int(v in FRIENDS[u])):
    labels = rows or list(NAME.values())
    body = [[labels[u - 1], *(cell(u, v) for v in NODES), *extra[u - 1 : u]] for u in NODES]
    return text(body + [last] * bool(last), top or "," + ",".join(labels))


def pairs(found):
    number = {name: NUMBER.get(name) or int(float(name)) for name in found.nodes}
    return sorted(tuple(sorted(map(number.get, pair))) for pair in found.edges)


HEADS = "," + ",".join(NAME.values())
TWICE = list(product((1, 2), EDGES))
READ = {
    "ids beside names": text([(u, NAME[u], v, NAME[v]) for u, v in EDGES], "id1,name1,id2,name2"),
    "names beside ids": text([(NAME[u], u, NAME[v], v) for u, v in EDGES], "nameA,idA,nameB,idB"),
    "roles after constants": text([(12, 1, *e) for e in EDGES], "school,wave,ego,alter"),
    "a period before the ends": text([(3, 9, *e) for e in EDGES], "start,end,source,target"),
    "a source of data": text([(f"s{e[0] % 2}", *e) for e in EDGES], "source,from,to"),
    "a column of layers": text([(k, *e) for k, e in TWICE], "layer,a,b"),
    "layers beside nodes": text([(u, k, v, k, 1) for k, (u, v) in TWICE], "", " "),
    "layers before nodes": text([(k, u, k, v) for k, (u, v) in TWICE], "", " "),
    "all ordered pairs": dyads("ego,alter,tie", product(NODES, NODES)),
    "all pairs": dyads("from,to,married", combinations(NODES, 2)),
    "all pairs with truths": dyads("from,to,met", combinations(NODES, 2), "TRUE", "FALSE"),
    "all pairs with answers": dyads("from,to,met", combinations(NODES, 2), "Yes", "No"),
    "all pairs with fractions": dyads("Var1,Var2,r", combinations(NODES, 2), 0.4),
    "nearly all pairs": dyads(
        "from,to,married", [p for p in combinations(NODES, 2) if p != (1, 6)]
    ),
    "some pairs": dyads("from,to,link", [*EDGES, (1, 5), (2, 6)]),
    "a stacked matrix": dyads("level_0,level_1,0", product(NODES, NODES), 1.0, 0.0),
    "floats and integers": text([(float(u), v) for u, v in EDGES], "from,to"),
    "exponents": text([(f"{u:e}", v) for u, v in EDGES], "", " "),
    "totals": matrix(HEADS + ",Total", extra=DEGREES, last=["Total", *DEGREES, 14]),
    "totals in German": matrix(HEADS + ",Summe", extra=DEGREES, last=["Summe", *DEGREES, 14]),
    "totals without a corner": matrix(HEADS + ",Sum", extra=DEGREES, last=["Sum", *DEGREES, ""]),
    "a column of totals": matrix(HEADS + ",Grand Total", extra=DEGREES),
    "a column of sums in Dutch": matrix(HEADS + ",Totaal", extra=DEGREES),
    "a row of means": matrix(last=["Mean", *(round(d / 6, 2) for d in DEGREES)]),
    "totals without labels": text([[*row, sum(row)] for row in [*MATRIX, DEGREES]]),
    "columns that R numbered": matrix("," + ",".join(f"V{k}" for k in NODES)),
    "columns that pandas numbered": matrix(",0,1,2,3,4,5"),
    "rows that R numbered": matrix(HEADS, list("123456")),
    "a missing triangle": matrix(cell=lambda u, v: "NA" if u >= v else int(v in FRIENDS[u])),
    "sheets": workbook(Nodes=[["Id", "Age"], [1, 30]], Links=[["Source", "Target"], *EDGES]),
    "nodes first": workbook(Vertices=[[1, 30], [2, 40]], Sheet2=EDGES),
}
REFUSED = {
    "two constants": text([(12, 1, *e) for e in EDGES], "school,wave,who,whom"),
    "a constant": text([(12, *e) for e in EDGES], "school,who,whom"),
    "a constant word": text([("Oslo", NAME[u], NAME[v]) for u, v in EDGES], "site,who,whom"),
    "a constant between": text([(u, 9, v) for u, v in EDGES], "who,room,whom"),
    "constants without headings": text([(12, 1, *e) for e in EDGES], "", " "),
    "schools and waves": text([(10 + s, k, *e) for s in (1, 2) for k, e in TWICE], "s,k,who,whom"),
    "ids beside names": text([(u, NAME[u], v, NAME[v]) for u, v in EDGES], "sid,sn,tid,tn"),
    "ids and names, bare": text([(u, NAME[u], v, NAME[v]) for u, v in EDGES]),
    "a class beside each end": text([(u, "mf"[u % 2], v, "mf"[v % 2]) for u, v in EDGES]),
    "constants before a weight": text([(12, 1, 3, *e) for e in EDGES], "school,wave,weight,p,q"),
    "nominations with a code for no one": survey("id,f1,f2,f3", gap="0"),
    "nominations with NA, bare": survey("", gap="NA"),
    "layers first": text([(k, *e, 1) for k, e in TWICE], "", " "),
    "layers first, no weights": text([(k, *e) for k, e in TWICE], "", " "),
    "nominations": survey("id,friend1,friend2,friend3"),
    "nominations below a title": survey("Class 5b\n\nid,friend1,friend2,friend3"),
    "nominations by name": survey("name,name_1,name_2,name_3", NAME.get),
    "nominations with NA": survey("ego,alter1,alter2,alter3", NAME.get, "NA"),
    "nominations in words": survey("pupil,best,second,third"),
    "nominations of names in words": survey("pupil,best,second,third", NAME.get),
    "nominations after a trait": survey("id,age,f1,f2,f3", own=lambda u: [30 + u % 2]),
    "all pairs, twice judged": text(
        [(u, v, int(v in FRIENDS[u]), u * v % 2) for u, v in combinations(NODES, 2)], "from,to,x,y"
    ),
    "a table of counts": text(
        [[u, *(int((u, v) in EDGES) for v in range(2, 7))] for u in range(1, 6)], "row_0,2,3,4,5,6"
    ),
}


@pytest.mark.parametrize("kind", READ)
def test_it_is_read_rightly(kind, read):
    found = read(READ[kind])
    assert (pairs(found), len(found.nodes), len(set(found.edges.values()))) == (EDGES, 6, 1)
    assert found.notes


@pytest.mark.parametrize("kind", REFUSED)
def test_it_is_refused_with_a_remedy_that_works(kind, read, refusal):
    remedy = re.search(r"pass ((?: ?--[a-z]+(?: \d+| '\w+'| adjlist)?)+)", refusal(REFUSED[kind]))
    options = {"directed": False} if remedy[1] == "--undirected" else keywords(remedy[1])
    found = read(REFUSED[kind], **options)
    assert (pairs(found), len(found.nodes), len(set(found.edges.values()))) == (EDGES, 6, 1)


@pytest.mark.parametrize("kind", [kind for kind in READ if "pairs" in kind or "stacked" in kind])
def test_pairs_without_a_tie_stay_so_when_unweighted(kind, read):
    assert pairs(read(READ[kind], unweighted=True)) == EDGES


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ('"from","to"\n"a b","c"\n"c",NA\n', "line 3: the edge from 'c' to 'NA' has 'NA' for a"),
        ("1 2\n2 3\nNA 3\n", "line 3: the edge from 'NA'"),
        ("1.0,2.0\n2.0,nan\n", "'nan' for a missing name"),
        ("a,b\n#REF!,b\n", "'#REF!' for a missing name"),
        ("a,b\nb,#REF!\n", "'#REF!' for a missing name"),
        (workbook(Data=[["a", "b"], ["#N/A", "b"]]), "'#N/A' for a missing name"),
        (matrix().replace("Flo", "#REF!").replace("\n#", '\n"#').replace("!,0", '!",0'), "a label"),
        (matrix(cell=lambda u, v: 1 if v in FRIENDS[u] else "NaN"), "write 0 where"),
        (matrix(cell=lambda u, v: 1 if v in FRIENDS[u] else "inf"), "write 0 where"),
        (dyads("from,to,weight", combinations(NODES, 2), no="NA"), "'NA' is not a number"),
    ],
    ids=range(10),
)
@pytest.mark.parametrize("unweighted", [False, True])
def test_a_gap_is_neither_a_node_nor_an_edge(content, words, unweighted, refusal):
    message = refusal(content, unweighted=unweighted)
    assert words in message and "--unweighted" not in message


def test_totals_and_ties_in_words_are_refused_in_a_list(refusal):
    assert "sums all others" in refusal(text([*((*e, 1) for e in EDGES), ("Total", "Total", 7)]))
    assert "not which are linked" in refusal(
        dyads("a,b,status", combinations(NODES, 2), "pal", "x")
    )


def test_names_that_only_look_like_gaps_or_totals_stay(read):
    assert read('"EU","NA"\n"NA","AS"\n').nodes == ["EU", "NA", "AS"]
    assert read("EU,NA\nNA,AS\n").noted("'NA' is read as one node")
    assert read("007 7\n7 1.10\n1.1 007\n").nodes == ["007", "7", "1.10", "1.1"]
    assert "Total" in read(matrix().replace("Flo", "Total")).nodes


@pytest.mark.parametrize("gap", ["NA", "nan", "n/a", "#N/A"])
def test_a_region_without_data_has_no_edges(gap, read):
    found = read(matrix(cell=lambda u, v: gap if 1 in (u, v) else int(v in FRIENDS[u])))
    assert (pairs(found), len(found.nodes)) == (EDGES[2:], 6) and found.noted("no data for 'Ann'")


@pytest.mark.parametrize(
    "content",
    [
        '"","w","x","y"\nAbundance",12,40,7\n"p",3,1,0\n"q",2,4,1\n',
        ',w,x,y,Num. of hosts sampled"\np,3,1,0,50\nq,2,4,1,60\n',
        "plant,w,x,y,Total\np,3,1,0,4\nq,2,4,1,7\nTotal,5,5,1,11\n",
        ",w,x,y\np,3,1,0\nq,2,4,1\nAll,5,5,1\n",
        ",w,x,y,z\np,3,1,0,NA\nq,2,4,1,NA\n",
    ],
)
def test_two_sides_have_no_margins(content, read):
    found = read(content, bipartite=True)
    weights = {"".join(pair): weight for pair, weight in found.edges.items()}
    assert weights == {"pw": 3, "px": 1, "qw": 2, "qx": 4, "qy": 1}
    assert set(found.nodes) <= set("pqwxyz") and found.notes


def test_what_is_left_unused_is_named(read):
    [note] = read("from,to,weight,calls,kind\na,b,1,3,x\nb,c,2,4,y\n").notes
    assert "without 'kind'" in note and "--weight can choose from 'calls'" in note
    assert read("from,to,year\na,b,1999\nb,c,2004\n").noted("without 'year'; --layers")


def test_edges_end_at_the_index_or_the_id_of_a_table_of_nodes(read):
    files = {"edges.csv": "0,1\n1,2\n", "nodes.csv": "# index, id\n0,1\n1,0\n2,2\n"}
    assert read(zipped(files)).edges.keys() == {("0", "1"), ("1", "2")}
    assert read(zipped(files)).nodes == ["0", "1", "2"]
    files["nodes.csv"] = "index,id,name\n0,1,a\n1,0,b\n2,2,c\n"
    found = read(zipped(files))
    assert found.edges.keys() == {("a", "b"), ("a", "c")} and found.noted("end at 'index'")


@pytest.mark.parametrize("numbered", [False, True])
def test_two_sides_as_r_writes_them_without_names(numbered, read):
    rows = [[k] * numbered + [3 * cell for cell in row] for k, row in enumerate(MATRIX[:4], 1)]
    found = read(text(rows, "," * numbered + "V1,V2,V3,V4,V5,V6"), bipartite=True)
    assert found.edges == {(str(u), f"V{v}"): 3 for u in range(1, 5) for v in FRIENDS[u]}

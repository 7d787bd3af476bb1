"""Edge lists, matrices and workbooks."""

import io
import zipfile
from dataclasses import replace

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from modmax.formats.origin import Origin
from modmax.formats.tables.fields import rows
from modmax.formats.tables.splitting import split_plain
from modmax.formats.tables.table import Table

PATH = {("a", "b"): 1, ("b", "c"): 1}
WEIGHTED = {("a", "b"): 0.5, ("b", "c"): 1250}


@pytest.mark.parametrize(
    "text",
    [
        "a b\nb c",
        "  a   b \r\n\r\n\tb\tc\r\n",
        "a b\rb c\r",
        "a\tb\nb c\n",
        "# made by hand\n% twice\na b # first\n# b d\nb c\n",
        "a|b\nb|c\n",
        "a , b\nb , c\n,\n",
        "sep=;\na;b\nb;c\n",
        '"a" "b"\n"b" "c"\n',
        "SOURCE,TARGET\na,b\nb,c\n",
        "Id,To,From\n7,b,a\n8,c,b\n",
        ",source,target\n0,a,b\n1,b,c\n",
        ",0,1\n0,a,b\n1,b,c\n",
        "0,1\na,b\nb,c\n",
        '"V1" "V2"\n"1" "a" "b"\n"2" "b" "c"\n',
        "node1\tnode2\na\tb\nb\tc\n",
        "My contacts\nsource target\na b\nb c\n",
        "Contacts of 2024\n\na b\nb c\n",
        "Contacts, 2024;;\n;;\n;from;to\n;a;b\n;b;c\n",
        "a,b,,\nb,c,,\n",
        "a b {}\nb c {}\n",
        "from,to,year\na,b,1999\nb,c,2004\n",
        "a,b,2024-01-05\nb,c,2024-02-01\n",
        "a b\nb c\n\x1a",
    ],
)
def test_ways_to_write_one_list(text, read):
    assert read(text).edges == PATH


@pytest.mark.parametrize(
    "text",
    [
        "a b .5\nb c 1.25e3\n",
        "a b 0,5\nb c 1250\n",
        "a;b;0,5\nb;c;1.250,0\n",
        "a;b;0,5\nb;c;1 250\n",
        'a,b,0.5\nb,c,"1,250"\n',
        "who,whom,Weight\na,b,0.5\nb,c,1250\n",
        "# source target time weight\na b 3 0.5\nb c 4 1250\n",
        "a b {'weight': np.float64(0.5), 'kind': 'x, y'}\nb c {'kind': 'z', 'weight': 1250}\n",
        "a,b,{'weight': 0.5}\nb,c,{'weight': 1250}\n",
    ],
)
def test_ways_to_write_weights(text, read):
    found = read(text)
    assert found.edges == WEIGHTED
    assert sum("is the weight" in note for note in found.notes) == 1
    assert read(text, unweighted=True).edges == PATH


def test_numbered_headings_may_be_in_a_comment(read):
    found = read("#node1\tnode2\tkind\tscore\na\tb\tx\t0.9\nb\tc\ty\t0.4\n")  # as STRING writes
    [note] = found.notes
    assert found.edges == PATH and "--weight can choose from 'score'" in note


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ('" a ","b ""B"", Jr."\n"c\r\nd",e\\n\n', [" a ", 'b "B", Jr.', "c\r\nd", "e\\n"]),
        ("#one #two\n#two three\n", ["#one", "#two", "three"]),
        ("a\u00a0b c\nc d\n", ["a\u00a0b", "c", "d"]),
        ('5" disk\t"Big" Al\nx\t5" disk\n', ['5" disk', '"Big" Al', "x"]),
        ("a b\nb start\nstart end\n", ["a", "b", "start", "end"]),
        ("source,target\n#a,b\nb,c\n", ["#a", "b", "c"]),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", ["(0, 0)", "(0, 1)", "(1, 1)"]),
        ('"Doe, J" "Roe, K"\n', ["Doe, J", "Roe, K"]),
        ("u v\nv w\n", ["u", "v", "w"]),
        ("Doe, J\tRoe, K\nRoe, K\tPoe, E\n", ["Doe, J", "Roe, K", "Poe, E"]),
    ],
)
def test_names_are_kept(text, names, read):
    assert read(text).nodes == names


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a b 1700000000\nb c 1700000500\n", "ignored column 3, which holds times"),
        ("1 2 3\n2 3 4\n3 1 5\n", "as an edge list; else pass --format matrix"),
        ("0 1 2\n1 0 3\n2 3 0\n", "as a matrix; else pass --format edgelist"),
        ("person,friend\na,b\nb,c\n", "if it is a header, pass --source 'person'"),
        ("from,to,calls\na,b,3\nb,c,4\n", "--weight can choose from 'calls'"),
        ("a b work\nb c home\n", "ignored column 3"),
        ("a b\t1\nb c\t2\n", "spaces within names"),
        ("a b\n#c d\nb c\n", "line 2: skipped as a comment"),
        ("4 5\n0 1\n0 2\n1 2\n1 3\n2 3\n", "counts nodes and edges"),
        ("caf\u00e9 a\ncafe\u0301 b\n", "differ only in Unicode form"),
        ("Ann Bo\nann Cy\n", "'Ann' and 'ann' differ only in letter case"),
        ("who,what,where,weight\na,x,NY,1\nb,y,LA,2\n", "from column 'who' to 'what'"),
        ("a b\nb a\nb c\n", "summed the weights of 1 repeated pair"),
        ("0,1,0,0,0\n1,2,1,0,0\n0,1,0,1,0\n0,0,1,0,1\n0,0,0,1,0\n", "diagonal is a loop"),
    ],
)
def test_a_guess_is_said(text, words, read):
    assert read(text).noted(words)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a b\nAna Ruiz c\nb c\n", "line 2: 3 fields where other lines have 2"),
        ("a b 1\nb c\nc d 2\n", "line 2: 2 fields where other lines have 3; give every edge a"),
        ("a -> b\nb -> c\n", "pass --target 3"),
        ("0 2 0 0 1\n2 0 3 0 0\n0 3 0 1 0\n", "3 rows and 5 columns"),
        ("a,b,1\nb,c,\n", "line 2: the weight is missing"),
        ("a,b\nb,\n", "line 2: an edge needs two names"),
        ("a b 1\nb c 1_0\n", "line 2: the weight '1_0' is not a number"),
        ("a;b;1\nb;c;1 2\n", "line 2: the weight '1 2' is not a number"),
        ("a;b;0.5\nb;c;0,5\n", "line 2: the weight '0,5' has another decimal mark"),
        ("a;b;2\nb;c;1,250\n", "line 2: the comma in '1,250' may mark decimals or thousands"),
        ("a b 1e308\nb a 1e308\n", "overflow"),
        ('a,b\nb,c\n"c,d\nd,e\n', "line 3: a quote opens here"),
        ("source,target\na,b\nsource,target\nb,c\n", "line 3: the header appears again"),
        ("source,target\n", "undefined without edges"),
        ("# nothing\n", "undefined without edges"),
        (
            ",a,b,c\na,0,1,n/a\nb,1,0,1\nc,0,1,0\n",
            "'c' has the weight nan; write 0",
        ),
        (",a,b,c\na,0,1,0\nb,1,0\nc,0,1,0\n", "line 3: this row has 2 entries, not 3"),
        (",x,y,z\na,0,1,1\nb,1,0,1\n", "pass --bipartite"),
    ],
)
def test_a_fault_is_refused(text, words, refusal):
    assert words in refusal(text)


def test_columns_by_name_or_number(read, refusal):
    text = "when,who,calls,whom\n1,a,0.5,b\n2,b,1250,c\n"
    assert read(text, source="who", target="WHOM", weight="calls").edges == WEIGHTED
    assert read("a pp b\nb pp c\n", source="1", target="3").edges == PATH
    assert read("from to\nto be\n", source="1").nodes == ["from", "to", "be"]
    assert "there are '1', '2'" in refusal("a b\nb c\n", weight="3")
    assert "different columns" in refusal(text, source="who", target="2")


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c\na,0,0.5,0\nb,0.5,0,1250\nc,0,1250,0\n",
        "name;C;A;B\na;;;0,5\nb;1250;0,5;\nc;;;1250\n",
        '"a" "b" "c"\n"a" 0 0.5 0\n"b" 0.5 0 1250\n"c" 0 1250 0\n',
        "Ties\n\n\ta\tb\tc\na\t0\t0.5\t0\nb\t0.5\t0\t1250\nc\t0\t1250\t0\n",
    ],
)
def test_ways_to_write_one_matrix(text, read):
    assert read(text).edges == WEIGHTED


def test_a_matrix_of_numbered_nodes(read):
    assert read(",0,1,2\n0,0,1,0\n1,1,0,2\n2,0,2,0\n").edges == {("0", "1"): 1, ("1", "2"): 2}
    assert read("0 3\n3 0\n", format="matrix").edges == {("1", "2"): 3}


def test_an_asymmetric_matrix_is_directed(read):
    text = ",a,b,c\na,0,1,0\nb,2,0,1\nc,0,0,0\n"
    assert read(text).edges == {("a", "b"): 1, ("b", "a"): 2, ("b", "c"): 1}
    assert read(text, directed=False).edges == {("a", "b"): 3, ("b", "c"): 1}


@given(st.text("ab1é \t,\n\r\u00a0\x0c", max_size=30), st.sampled_from(" \t,"), st.booleans())
def test_splitting_at_once_agrees_with_splitting_by_line(text, separator, cut):
    origin = Origin("text")
    if (
        table := split_plain(io.StringIO(text, newline="") if cut else [text], separator, 1, origin)
    ) is not None:
        lines = enumerate(io.StringIO(text, newline=""), 1)
        assert replace(table, lines=list(table.lines)) == Table.of(
            rows(lines, separator, origin), origin
        )


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, content in sheets.items():
        sheet = book.create_sheet(title)
        for row in content:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def test_workbook(read):
    edges = [["Ties"], [], ["Source", "Target", "Weight"], [7.0, "007", 0.5], ["007", "c", 2]]
    found = read(workbook(About=[["Collected in May"]], Data=edges))
    assert found.edges == {("007", "7"): 0.5, ("007", "c"): 2}
    assert found.noted("read the sheet 'Data', and not 'About'")
    assert read(workbook(Nodes=[["a", 1]], Edges=[["a", "b"], ["b", "c"]])).edges == PATH


def test_a_workbook_with_entities_is_refused(refusal):
    with zipfile.ZipFile(stream := io.BytesIO(workbook(Data=[["a", "b"]])), "a") as archive:
        archive.writestr("xl/more.xml", '<!DOCTYPE a [<!ENTITY b "c">]><a/>')
    assert "entities are not expanded" in refusal(stream.getvalue())

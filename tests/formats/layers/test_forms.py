"""The same two layers in every form, and the couplings that files list."""

import json

import networkx as nx
import numpy as np
import pytest
import scipy.sparse
from scipy.io import savemat

from modmax.base.errors import InputError
from modmax.formats.document.codec import encode
from tests.formats.support import offered, written

GRAPH = nx.MultiGraph()
GRAPH.add_edges_from([("1", "2"), ("2", "3")], layer=1)
GRAPH.add_edge("1", "2", layer=2, weight=3)
LAYERS = [("1", "1-2 2-3"), ("2", "1-2*3")]
STACK = np.array([[[0, 1, 0], [1, 0, 1], [0, 1, 0]], [[0, 3, 0], [3, 0, 0], [0, 0, 0]]], float)
INTRA = "*Intra\n1 1 2\n1 2 3\n2 1 2 3\n"


def cell(*matrices):
    found = np.empty(len(matrices), object)
    for index, matrix in enumerate(matrices):
        found[index] = matrix
    return found


FORMS = {
    "gml": "\n".join(nx.generate_gml(GRAPH)),
    "graphml": "".join(nx.generate_graphml(GRAPH)),
    "gexf": "".join(nx.generate_gexf(GRAPH)),
    "node-link": json.dumps(nx.node_link_data(GRAPH)),
    "cyjs": json.dumps(nx.cytoscape_data(GRAPH)),
    **{f"axis {k}": written(savemat, {"A": np.moveaxis(STACK, 0, k)}) for k in range(3)},
    "cell": written(savemat, {"A": cell(STACK[0], scipy.sparse.csc_array(STACK[1])), "n": 3}),
    "structures": written(savemat, {"s": np.array([(m,) for m in STACK], [("A", object)])}),
    "beside a matrix": written(savemat, {"A": STACK, "distance": np.ones((3, 3))}),
    "matrices": written(savemat, {"x": STACK[0], "y": STACK[1]}),
    "edges": written(np.savez, src=[1, 2, 1], dst=[2, 3, 2], weight=[1, 1, 3], layer=[1, 1, 2]),
    "pajek": "*Vertices 3\n*Edges :2\n1 2 3\n*Edgeslist :1\n2 1 3\n",
    "pajek by line": '*Vertices 3\n*Edges :1 "1"\n*Edges\n1: 1 2\n2: 1 2 3\n1: 2 3\n',
    "dl": "dl n=3 nm=2 format=lh diagonal absent data:\n1 0 1\n3 0 0\n",
    "intra": INTRA,
    "multilayer": "*Vertices 3\n*Multilayer\n# links\n2 1 2 2 3\n1 1 1 2\n1 2 1 3\n",
    "mpx": "-- note\n#TYPE multiplex\n#EDGE ATTRIBUTES\n2,weight,NUMERIC\n\n#EDGES\n1,2,1\n2,1,1\n"
    "2,3,1\n1,2,2,3\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form(form, read):
    found = read(FORMS[form], layers="categorical", coupling=0.5)
    names = "xy" if form == "matrices" else "12"
    assert found.layers == [(name, edges) for name, (_, edges) in zip(names, LAYERS, strict=True)]
    assert (found.document.problem.layers, found.document.problem.coupling) == ("categorical", 0.5)


@pytest.mark.parametrize("form", FORMS)
def test_without_the_option_a_line_names_it(form, read):
    try:
        lines = read(FORMS[form]).notes
    except InputError as error:
        lines = [str(error)]
    assert any("pass --layers ordered" in line for line in lines)


def test_a_file_for_each_layer(read, refusal, tmp_path):
    texts = {"b.txt": "1 2\n2 3\n", "none.csv": "", "a.gml.txt": "4 1 2\n"}
    paths = [tmp_path / name for name in texts]
    for path in paths:
        path.write_text(texts[path.name])
    found = read(paths, layers="ordered")
    assert found.layers == [("b", "1-2 2-3"), ("none", ""), ("a.gml", "1-4*2")]
    assert found.noted("some layers lack 3 nodes of the 4")
    paths[2].write_text("1 2 1\n4 1 -2\n")
    assert "a.gml.txt, line 2: the edge from '4' to '1'" in refusal(paths, layers="ordered")
    paths[2].write_text(FORMS["gml"])
    assert "has layers of its own" in refusal(paths, layers="ordered")
    paths[2].write_bytes(encode(found.document))
    assert "a document cannot be a layer" in refusal(paths, layers="ordered")


def test_a_note_on_several_layers_is_given_once(read, saved):
    found = read([saved("a b 2\n") for _ in range(5)], layers="shared")
    [note] = [note for note in found.notes if "is the weight" in note]
    assert " and 4 more: column 3" in note


def test_files_with_two_sides_or_directions(read, refusal, saved):
    found = read([saved("a a\n"), saved("b a\n")], layers="shared", bipartite=True)
    assert [edges for _, edges in found.layers] == ["a-a#2", "b-a#2"]
    found = read([saved("1 2\n"), saved("*Vertices 2\n*Arcs\n2 1\n")], layers="shared")
    assert [edges for _, edges in found.layers] == ["1>2 2>1", "2>1"]
    sizes = [saved(written(np.save, 1 - np.eye(size))) for size in (4, 5)]
    assert "differ in size" in refusal(sizes, layers="shared")


@pytest.mark.parametrize("axis", range(3))
@pytest.mark.parametrize("directed", [False, True])
def test_a_cube(axis, directed, read):
    cube = np.random.default_rng(0).integers(1, 9, (4, 4, 4)) * (1 - np.eye(4))
    cube = cube if directed else cube + cube.swapaxes(1, 2)
    found = read(written(np.save, np.moveaxis(cube, 0, axis)), layers="ordered").document.network
    assert found.weight == cube[(cube if directed else np.triu(cube)) > 0].tolist()


def test_the_axis_is_asked_for_where_it_is_in_doubt(read, refusal):
    sides = written(np.save, np.ones((2, 3, 4)))
    message = refusal(sides, layers="ordered", bipartite=True)
    found = read(sides, layers="ordered", bipartite=True, **offered(message))
    assert (len(found.layers), len(found.nodes)) == (2, 7)
    assert "pass --layer 1, 2 or 3" in refusal(
        written(np.save, np.ones((3, 3, 3))), layers="shared"
    )


def test_a_symmetric_layer_among_directed_ones(read):
    data = written(np.save, np.array([STACK[1], np.triu(STACK[1])]))
    assert read(data, layers="ordered").layers == [("0", "0>1*3 1>0*3"), ("1", "0>1*3")]


def test_empty_and_single_layers(read):
    data = written(savemat, {"A": cell(STACK[1], np.zeros((0, 0)), np.zeros((3, 3)))})
    assert read(data, layers="ordered").layers == [("1", "1-2*3"), ("2", ""), ("3", "")]
    single = written(np.save, STACK[1:])
    assert read(single, layers="ordered").layers == [("0", "0-1*3")]
    assert read(single).edges == {("0", "1"): 3}


def test_layers_that_share_a_name_stay_apart(read):
    text = '*Vertices 2\n*Edges :1 "x"\n1 2\n*Edges :2 "x"\n1 2 3\n*Edges :3 "none"\n'
    assert read(text, layers="shared").layers == [("x#1", "1-2"), ("x#2", "1-2*3"), ("none#3", "")]


def test_multinet_as_a_spreadsheet_saves_it(read):
    text = "#TYPE;;;\nmultiplex;;;\n#EDGE ATTRIBUTES;;;\nw;NUMERIC;;\n;;;\n#EDGES;;;\na;b;x;0,5\n"
    assert read(text, layers="shared").layers == [("x", "a-b*0.5")]


def test_multinet(read, refusal):
    text = (
        "#VERSION\n3.0\n#LAYERS\nwork,UNDIRECTED\nidle,UNDIRECTED\nadvice,DIRECTED,LOOPS\n"
        '#ACTOR ATTRIBUTES\nage,NUMERIC\n#ACTORS\n"Li, Bo",30\nc,40\n#VERTICES\nd,work\n'
        '#EDGES\na,c,advice\n"Li, Bo",a,work\n'
    )
    found = read(text, layers="categorical")
    assert found.layers == [("work", "Li, Bo>a a>Li, Bo"), ("idle", ""), ("advice", "a>c")]
    assert found.document.network.attributes == {"age": [30, 40, None, None]}
    assert read("a,b,x\nb,c,y\n", format="mpx", layers="shared").layers == [
        ("x", "a-b"),
        ("y", "b-c"),
    ]
    assert "line 17: the line has more values" in refusal(text + "a,c,work,2\n")


def inter(weight, pairs=("1 {} 2",), nodes="123"):
    return "*Inter\n" + "".join(f"{p.format(n)} {weight}\n" for p in pairs for n in nodes)


MUTUAL = "*Intra\n1 1 2\n1 2 1\n2 2 3\n2 3 2\n"
THREE = INTRA + "3 1 2\n"


@pytest.mark.parametrize(
    ("text", "options", "coupling"),
    [
        (INTRA + inter(0.5), {}, 0.5),
        (INTRA + inter(0.5), {"coupling": 0.5, "loops": "drop"}, 0.5),
        (INTRA + inter(0), {}, 0),
        (INTRA + inter(2, ["1 {} 2", "2 {} 1"]), {}, 2),
        (INTRA + inter(2, ["1 {} 2", "2 {} 1"]), {"directed": True}, 2),
        (MUTUAL + inter(2, ["1 {} 2", "2 {} 1"]), {}, 4),
        (THREE + inter(2, ["1 {} 2", "3 {} 2", "1 {} 3"]), {"layers": "categorical"}, 2),
        ("#TYPE multilayer\n#EDGES\na,x,b,x\na,x,a,y\nb,y,b,x\n", {"directed": True}, 1),
    ],
)
def test_listed_couplings_are_used(text, options, coupling, read):
    document = read(text, **{"layers": "ordered"} | options).document
    assert document.problem.coupling == coupling
    assert not any(map(int.__eq__, document.network.source, document.network.target))


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (INTRA + inter(1), {"layers": "shared"}, "shared layers have none"),
        (INTRA + inter(1), {"coupling": 2}, "of weight 1, not 2"),
        (INTRA + inter(1), {"directed": True}, "one direction only"),
        (INTRA + inter(1), {"window": "1"}, "lies in no window"),
        (INTRA + inter(1, nodes="12"), {}, "2 of the 3 couplings of ordered layers, and '3' lacks"),
        (INTRA + inter(1, nodes="1233"), {}, "more than once"),
        (INTRA + inter(1, nodes="12") + "1 3 2 5\n", {}, "line 8: the edge from '3' to '3' is a"),
        (INTRA + inter(-1), {"signed": True}, "a weight that no coupling can"),
        ("*Multilayer\n1 1 1 2\n1 1 2 2\n", {}, "joins two nodes in different layers"),
        (THREE + inter(1, ["1 {} 3"]), {}, "not consecutive"),
        (
            THREE + inter(1, ["1 {} 2", "2 {} 3"]),
            {"layers": "categorical"},
            "pass --layers ordered",
        ),
    ],
)
def test_other_couplings_are_refused(text, options, words, refusal):
    assert words in refusal(text, **{"layers": "ordered"} | options)


@pytest.mark.parametrize(
    "option",
    [
        {"layers": "shared"},
        {"coupling": 1},
        {"min_size": 2},
        {"max_size": 2},
        {"window": "1"},
        {"layer": "x"},
    ],
)
def test_a_document_keeps_its_problem(option, read, refusal):
    document = read(INTRA, layers="ordered", coupling=2).document
    assert read(encode(document), layers="ordered", coupling=2).document == document
    assert "would change the problem" in refusal(encode(document), **option)

"""Damaged input gives a sound document or one line, whatever the reader."""

import gzip
import io
import json
import random
import warnings

import networkx as nx
import numpy as np
import openpyxl
import pytest
import scipy.io
import scipy.sparse

from modmax.base.errors import InputError, ModmaxWarning
from modmax.formats.document.codec import decode, encode
from modmax.formats.load import load
from modmax.formats.options import Posing, Reading
from modmax.formats.partitions.partition import read_partition
from modmax.formats.registry import FORMATS
from tests.formats.support import CASES, FAULTS, written, zipped

ROUNDS = 120
SCRAPS = [bytes([byte]) for byte in b"\0\xff\n\r\t \"'\\,;#%*[]{}<>&-.:019e"]
SCRAPS += [b"", b"nan", b"1e999", b"9" * 12, b"9" * 5000, b"null", "²".encode(), b"&#xD800;"]


def samples():
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: 0, 1: 1, 2: 0}, "bipartite")
    nx.set_edge_attributes(graph, 2.5, "weight")
    book = openpyxl.Workbook()
    book.active.append(["a", "b", 2])
    book.save(workbook := io.BytesIO())
    matrix = nx.to_numpy_array(graph)
    labels = np.array(["a", "b", "c"], object)
    variables = {"P": {"A": scipy.sparse.csc_array(matrix), "note": "x"}, "names": labels}
    faults = "T.tgf T-weighted.lgl T-multi.sif T-nx.adjlist T-dimacs-comment.col T.cyjs T-num.txt"
    faults += " T-counts.txt T-sociopatterns.dat T-biogrid.tab3.txt T-cytoscape-edges.csv"
    faults += " konect-dynamic.tsv gexf-weight-twice.gexf pajek-description.net T-R-checknames.csv"
    faults += (
        " vosviewer.json infomap-bipartite.net infomap-intra.net cyjs-nx-id.cyjs sif-signs.sif"
    )
    faults += (
        " node-link-name.json gexf-startopen.gexf dimacs-band.col npz-row-col.npz mat-cell.mat"
    )
    faults += " npz-edge-weight.npz mat-stack.mat"
    names = "gephi.csv semicolons.csv matrix.csv matrix.txt networkx.edgelist unicode.txt names.txt"
    names += " r-edges.csv isolate.gml isolate.graph default.graphml sections.net"
    paths = [*map(CASES.joinpath, names.split()), *map(FAULTS.joinpath, faults.split())]
    return {path.name: path.read_bytes() for path in paths} | {
        "gexf": "".join(nx.generate_gexf(graph)).encode(),
        "node-link": json.dumps(nx.node_link_data(graph)).encode(),
        "konect": b"% bip positive\n% 2 2 1\n1 1 2\n2 1 3\n",
        "mtx": b"%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 1\n3 2 4\n",
        "array": b"%%MatrixMarket matrix array real general\n2 2\n0\n1\n1\n0\n",
        "two-mode": b'*Vertices 3 1\n1 "a"\n*Matrix\n1 2\n*Partition p\n*Vertices 3\n1\n1\n2\n',
        "weighted metis": b"3 2 11\n1 2 5\n1 1 5 3 1\n1 2 1\n",
        "dl": b"dl n=2 nm=2 labels embedded\nmatrix labels:\nx y\ndata:\n"
        + b"a b\na 0 1\nb 1 0\n" * 2,
        "dl half": b"dl n=3 format=lh diagonal absent\nlabels:\na,b,c\ndata:\n1\n0 2\n",
        "dl list": b"dl nr=2 nc=2 format=el2\ndata:\n1 2 3\n2 1\n",
        "mpx": b"#TYPE\nmultilayer\n#LAYERS\nx,x,DIRECTED\n#EDGE ATTRIBUTES\nw,NUMERIC\n#EDGES\n"
        b"a,x,b,x,1\na,x,a,y,2\nb,x,b,y,2\n",
        "relations": b'*Vertices 3\n*Arcs :1 "x"\n1 2\n*Edges :2\n2 3 4\n3: 1 3\n',
        "dates": b'{"nodes": [1, 2], "edges": [{"from": 1, "to": 2, "layer": "2024-01-31T09:00"}]}',
        "stack": written(np.save, np.stack([matrix, matrix])),
        "gzip": gzip.compress(b"a b\nb c\n", mtime=0),
        "xlsx": workbook.getvalue(),
        "npy": written(np.save, matrix),
        "npz": written(scipy.sparse.save_npz, scipy.sparse.csr_array(matrix), compressed=False),
        "mat": written(scipy.io.savemat, variables),
        "zip": zipped({"edges.csv": "1,2\n", "nodes.csv": "id,name\n1,a\n2,b\n"}),
        "document": encode(load(CASES / "triangles.txt")),
    }


SAMPLES = samples()


def damaged(data, chance):
    for _ in range(chance.randint(1, 3)):
        start = chance.randint(0, len(data))
        end = start + chance.choice([0, 1, 1, 2, 10, len(data)])
        data = data[:start] + chance.choice([*SCRAPS, data[start // 2 : start]]) + data[end:]
    return data


@pytest.fixture(autouse=True)
def only_notes_may_warn():
    with warnings.catch_warnings(action="error"):
        warnings.simplefilter("ignore", ModmaxWarning)
        yield


@pytest.mark.slow
@pytest.mark.parametrize("name", SAMPLES)
def test_a_damaged_network(name, tmp_path):
    chance, path = random.Random(name), tmp_path / "input"
    for _ in range(ROUNDS):
        path.write_bytes(damaged(SAMPLES[name], chance))
        reading = Reading(
            format=chance.choice(list(FORMATS)) if chance.random() < 0.2 else None,
            unweighted=chance.random() < 0.1,
            window=chance.choice([None] * 8 + ["2", "1d"]),
        )
        posing = Posing(
            layers=chance.choice([None] * 3 + ["ordered", "categorical"]),
            **{chance.choice(["directed", "bipartite", "signed"]): chance.random() < 0.3},
        )
        try:
            document = load(path, reading, posing)
        except InputError as error:
            assert str(error).isprintable()
            assert len(str(error)) < 1000
        else:
            assert decode(encode(document), name) == document


@pytest.mark.slow
@pytest.mark.parametrize(
    "data",
    [b"a\t0\nb\t0\nc\t1\n", b'Id,x,class\n"a",1,0\nb,1,0\nc,1,1\n', b"*Vertices 3\n1\n1\n2\n"],
)
def test_a_damaged_partition_or_list_of_pairs(data, read, tmp_path):
    chance, path = random.Random(data), tmp_path / "input"
    document = read("a b\nb c\n").document
    for _ in range(ROUNDS):
        path.write_bytes(damaged(data, chance))
        try:
            assert len(read_partition(str(path), document)) == 3
            read("a b\nb c\n", apart=path)
        except InputError as error:
            assert str(error).isprintable()

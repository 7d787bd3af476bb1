"""What numpy, SciPy and MATLAB save."""

import numpy as np
import pytest
import scipy.sparse
from scipy.io import savemat

from tests.formats.support import offered, written

MATRIX = np.array([[0, 2, 0, 0], [2, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0, 0]])
SPARSE = scipy.sparse.csr_array(MATRIX)
PARTS = {f"adj_{part}": getattr(SPARSE, part) for part in ("data", "indices", "indptr", "shape")}


@pytest.mark.parametrize(
    "data",
    [
        written(np.save, MATRIX),
        written(np.save, np.asfortranarray(MATRIX.astype(">f4"))),
        written(np.savez_compressed, A=MATRIX, features=np.ones((4, 2)), meta=np.array([{}])),
        written(np.savez, **PARTS),
        *(written(scipy.sparse.save_npz, SPARSE.asformat(kind)) for kind in ("csc", "coo", "dia")),
    ],
    ids=range(7),
)
def test_numpy_counts_from_0(data, read):
    found = read(data)
    assert (found.nodes, found.edges) == (list("0123"), {("0", "1"): 2, ("1", "2"): 1})


@pytest.mark.parametrize("compressed", [False, True])
@pytest.mark.parametrize(
    "variables", [{"W": MATRIX, "n": 4}, {"Problem": {"A": SPARSE.astype(float), "name": "x"}}]
)
def test_matlab_counts_from_1(variables, compressed, read):
    found = read(written(savemat, variables, do_compression=compressed))
    assert (found.nodes, found.edges) == (list("1234"), {("1", "2"): 2, ("2", "3"): 1})


def test_a_list_of_names_names_the_nodes(read):
    names = ["a", "bb", "c", "d"]
    assert read(written(np.savez, A=MATRIX, names=names)).nodes == names
    assert read(written(savemat, {"A": MATRIX, "names": np.array(names, object)})).nodes == names


def test_one_of_several_matrices_is_chosen(read, refusal):
    data = written(savemat, {"A": MATRIX, "B": 3 * MATRIX})
    assert "--weight 'A'" in refusal(data)
    assert read(data, weight="B").edges == {("1", "2"): 6, ("2", "3"): 3}
    assert "there are 'A', 'B'" in refusal(data, weight="C")


def test_a_narrow_array_lists_edges(read):
    edges = np.array([[5, 6, 2], [6, 7, 1], [7, 8, 1], [8, 5, 1]])
    assert read(written(np.save, edges)).edges[("5", "6")] == 2
    assert read(written(np.save, edges[:, :2].T)).nodes == list("5678")
    assert len(read(written(np.save, edges), bipartite=True).nodes) == 4 + 3


EDGES = np.array([[0, 1, 2], [1, 2, 3]])
PATH = {("0", "1"): 5, ("1", "2"): 6, ("2", "3"): 7}


@pytest.mark.parametrize(
    "arrays",
    [
        {"edge_index": EDGES, "edge_weight": [5, 6, 7], "x": np.eye(4), "y": [0, 0, 1, 1]},
        {"edges": np.tile(EDGES.T, (2, 1)), "weights": np.array([[2, 3, 4, 3, 3, 3]]).T},
        {"src": EDGES[0], "dst": EDGES[1], "w": [5, 6, 7]},
        {"row": EDGES[0], "col": EDGES[1], "data": [5, 6, 7]},
        {"adj_row": EDGES[0], "adj_col": EDGES[1], "adj_data": [5, 6, 7], "adj_shape": [9, 9]},
        {"indptr": [0, 1, 2, 3, 3], "indices": EDGES[1], "data": [5, 6, 7]},
    ],
    ids=lambda arrays: next(iter(arrays)),
)
def test_weights_beside_the_ends(arrays, read):
    data = written(np.savez, **arrays)
    assert read(data).edges == PATH
    assert read(data, unweighted=True).edges == dict.fromkeys(PATH, 1)


def test_other_values_beside_the_ends_are_offered(read, refusal):
    data = written(np.savez, edge_index=EDGES, edge_attr=[[5], [6], [7]])
    [note] = [note for note in read(data).notes if "unweighted" in note]
    assert "--weight can choose from 'edge_attr'" in note
    assert read(data, weight="edge_attr").edges == PATH
    short = written(np.savez, edge_index=EDGES, edge_weight=[5, 6])
    assert "'edge_weight' does not hold a number for each of the 3" in refusal(short)
    assert len(read(short, unweighted=True).edges) == 3


def test_what_could_be_the_network_is_named(read, refusal):
    cell = np.empty((1, 2), object)
    cell[0, 0], cell[0, 1] = MATRIX, "notes"
    assert read(written(savemat, {"c": cell})).edges == {("1", "2"): 2, ("2", "3"): 1}
    data = written(savemat, {"c": cell, "distance": 3 * MATRIX})
    assert read(data, **offered(refusal(data))).edges == {("1", "2"): 2, ("2", "3"): 1}
    assert read(written(savemat, {"A": MATRIX, "series": np.ones((4, 3, 9))})).noted("not 'series'")
    assert read(written(np.savez, A=MATRIX, graph=np.array([{}]))).noted("left out 'graph'")


@pytest.mark.parametrize("unweighted", [False, True])
def test_nan_is_never_an_edge_of_weight_1(unweighted, refusal):
    data = written(np.savez, edge_index=EDGES, edge_weight=[1, np.nan, 1])
    assert refusal(data, unweighted=unweighted).endswith("a finite number, or 0 for no edge")


def test_rounding_in_single_precision_gives_no_direction(read):
    matrix = MATRIX.astype(np.float32)
    matrix[0, 1] = np.nextafter(matrix[0, 1], np.float32(3))
    assert not read(written(np.save, matrix)).document.problem.directed


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (written(np.save, np.array([{}])), "Python objects"),
        (written(np.savez, a=np.array([{}])), "Python objects"),
        (written(np.save, np.ones((2, 3, 3, 2))), "not the shape (2, 3, 3, 2)"),
        (written(np.save, MATRIX * 1j), "complex128"),
        (written(np.save, MATRIX).replace(b"(4, 4), }      ", b"(99999, 9999), }"[:15]), "damaged"),
        (written(np.savez, **PARTS | {"adj_indices": [9, 9, 9, 9]}), "sparse matrix is damaged"),
        (written(savemat, {"A": MATRIX})[:-8], "damaged or cut off"),
        (b"MATLAB 7.3 MAT-file" + bytes(200), "-v7"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fault_is_refused(data, words, refusal):
    assert words in refusal(data)

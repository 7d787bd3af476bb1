"""What numpy's and MATLAB's files share: named arrays, of which one is the network."""

import re
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...base.errors import InputError
from ..draft import PASS_LAYERS, Draft, Layers
from ..layers.matrices import from_matrices, from_stack
from ..names import listed, relayed, shown
from ..options import Posing, Reading
from ..origin import Origin
from ..remedies import remedies
from ..tables.entries import from_array
from ..tables.headings import no_such, offer_weights, usual_weight
from .arrays import from_matrix_or_edges, from_rows, lists_layers

Variables = Mapping[str, Any]  # each an array, or a list of matrices as in MATLAB's cell arrays

_PLACES = {"row": "col", "rows": "cols", "i": "j"}  # the vectors that place a matrix's entries
_ENDS = {"source": "target", "sources": "targets", "src": "dst", "from": "to", "u": "v", "s": "t"}
_VALUES = re.compile(r"(.*[._])?(data|vals?|values|v)", re.IGNORECASE)
_BESIDE_EDGES = ("x", "y", "pos", "edge_attr")  # what PyTorch Geometric keeps beside edge_index


class _Ends(NamedTuple):
    """Two vectors that together list edges, or the entries of a matrix."""

    source: Any
    target: Any
    is_matrix: bool
    shape: Any  # of the matrix, if the file gives it


@contextmanager
def refusing_damage(origin: Origin) -> Iterator[None]:
    """One line for whatever a library's reader raises, since none of them promises a kind."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise origin.error(f"the file is damaged or cut off: {relayed(str(error))}") from None


def from_variables(
    variables: Variables, reading: Reading, posing: Posing, origin: Origin, first: int
) -> Draft:
    """The array that --weight names, or the only one that can be meant. A note names the others.

    Nodes are numbered from `first`, unless one of the variables is a list of as many names.
    """
    wanted = reading.weight
    networks, vectors = _sorted(variables)
    if wanted is not None and wanted not in networks and wanted not in vectors:
        raise no_such("--weight", wanted, "variable", [*networks, *vectors], origin)
    chosen = [wanted] if wanted is not None and wanted in networks else _likely(networks, posing)
    if not chosen:
        raise origin.error("the file holds no matrix, and no list of edges")
    all_matrices = all(_is_matrix(networks[name]) for name in chosen)
    if len(chosen) > 1 and not (posing.layers and all_matrices and wanted is None):
        raise _in_doubt({name: networks[name] for name in chosen}, origin)
    if wanted not in networks and (others := [name for name in networks if name not in chosen]):
        advice = remedies("--weight chooses another")
        origin.note(f"read {listed(chosen)}, and not {listed(others)}{advice}")
    value = [networks[name] for name in chosen] if chosen[1:] else networks[chosen[0]]
    if isinstance(value, _Ends) and value.is_matrix:
        value = _sparse(value, vectors, reading, origin, first)
    elif wanted in vectors and (_side(value) or isinstance(value, list)):
        raise origin.error(f"{shown(wanted)} is no matrix; the network is {shown(chosen[0])}")
    names = None if posing.bipartite else _names(variables, _side(value), origin)
    if isinstance(value, list):
        if reading.layer is not None:
            raise origin.error("each matrix is a layer, so there is none for --layer to choose")
        labels = chosen if chosen[1:] else [str(first + k) for k in range(len(value))]
        return from_matrices(value, labels, posing, origin, first, names)
    if not isinstance(value, _Ends) and value.ndim == 3:
        return from_stack(value, posing, origin, first, names, axis=reading.layer)
    if names:
        return from_array(value, posing, origin, names=names)
    beside = (reading.layer or "layer") in vectors
    if lists_layers(value, posing) and chosen != ["edge_index"] and not beside:
        draft = from_rows(value, replace(reading, weight=None), posing, origin)
        if (weights := _weights(vectors, len(value), reading, origin)) is not None:
            draft.weight = weights
        return draft
    is_index = chosen == ["edge_index"] and isinstance(value, np.ndarray) and len(value) == 2
    if isinstance(value, _Ends) or is_index:
        ends = [_whole(end, origin).astype(str) for end in value[:2]]
        value = np.column_stack(ends)  # as names, which are never taken for a matrix
    draft = from_matrix_or_edges(value, posing, origin, first)
    if not draft.is_matrix:
        _add_vectors(draft, vectors, reading, origin)
    return draft


def _sorted(variables: Variables) -> tuple[dict[str, Any], dict[str, Any]]:
    """What could be the network, and what could give a value for each edge."""
    networks, vectors = {}, {}
    for name, value in variables.items():
        if isinstance(value, list) or sum(size > 1 for size in value.shape) > 1:
            networks[name] = value
        elif isinstance(value, np.ndarray):
            vectors[name] = value.ravel()
    for name in list(vectors):
        prefix, last = re.findall(r"(?s)\A(.*[._]|)(.*)\Z", name)[0]
        other = prefix + (_PLACES | _ENDS).get(last, "?")
        if name in vectors and other in vectors and len(vectors[name]) == len(vectors[other]) > 1:
            shape = vectors.pop(f"{prefix}shape", None)
            ends = _Ends(vectors.pop(name), vectors.pop(other), last in _PLACES, shape)
            networks[f"{name}+{other}"] = ends
    if not networks and len(variables) == 1:  # such as a single edge
        return {name: value for name, value in variables.items() if value.ndim > 1}, {}
    return networks, vectors


def _likely(networks: Variables, posing: Posing) -> list[str]:
    """Layers if they are asked for, else square matrices and their rivals, else anything."""
    if "edge_index" in networks:
        networks = {name: v for name, v in networks.items() if name not in _BESIDE_EDGES}
    stacks = [n for n, v in networks.items() if _is_stack(v) and (posing.bipartite or _side(v))]
    if posing.layers and stacks:
        return stacks
    if posing.bipartite:
        return list(networks)
    square = [name for name, value in networks.items() if _side(value) and name not in stacks]
    least = min((_side(networks[name]) for name in square), default=0)
    likely = {*square, *(name for name in stacks if _side(networks[name]) >= least)}
    likely |= {name for name, value in networks.items() if isinstance(value, _Ends) and not square}
    return [name for name in networks if name in likely or not likely]


def _in_doubt(rivals: Variables, origin: Origin) -> InputError:
    stacks = [name for name, value in rivals.items() if _is_stack(value)]
    single = shown(next((name for name in rivals if name not in stacks), next(iter(rivals))))
    choices = [f"choose one, as with --weight {single}"]
    if stacks:
        choices.insert(0, f"{PASS_LAYERS} for the layers in {shown(stacks[0])}")
    elif all(map(_is_matrix, rivals.values())):
        choices.append(f"{PASS_LAYERS} if each is a layer")
    return origin.error(f"any of {listed(rivals)} may be the network{remedies(*choices)}")


def _is_stack(value: Any) -> bool:
    return len(value) > 1 if isinstance(value, list) else getattr(value, "ndim", 0) == 3


def _is_matrix(value: Any) -> bool:
    return getattr(value, "ndim", 0) == 2 and value.dtype.kind != "U"


def _side(value: Any) -> int:
    """The number of rows of a square matrix, or of the square matrices in a stack. Else 0."""
    if isinstance(value, list):
        sides = [_side(matrix) for matrix in value if matrix.shape[0]]
        return max(sides) if sides and all(sides) else 0
    if isinstance(value, _Ends) or value.ndim not in (2, 3) or value.dtype.kind == "U":
        return 0
    return next((int(size) for size in value.shape if value.shape.count(size) > 1), 0)


def _names(variables: Variables, size: int, origin: Origin) -> list[str] | None:
    arrays = {name: value for name, value in variables.items() if isinstance(value, np.ndarray)}
    lists = [name for name, v in arrays.items() if v.dtype.kind == "U" and v.shape == (size,)]
    if len(lists) != 1 or not size:
        return None
    origin.note(f"took the names of the nodes from {shown(lists[0])}")
    return _texts(arrays[lists[0]], origin)


def _texts(vector: Any, origin: Origin) -> list[str]:
    with refusing_damage(origin):
        texts = list(map(str, vector if vector.dtype.kind in "fM" else vector.tolist()))
        "".join(texts).encode()  # halves of characters would not go into JSON
    return [text.removesuffix(".0") for text in texts] if vector.dtype.kind == "f" else texts


def _whole(ends: Any, origin: Origin) -> Any:
    """Names, or the numbers of nodes as integers."""
    if ends.dtype.kind == "U":
        return ends
    if ends.dtype.kind not in "iuf" or not ((np.abs(ends) < 2**53) & (ends == ends.round())).all():
        raise origin.error("the ends of edges must be names or whole numbers")
    return ends.astype(np.int64)


def _sparse(
    entries: _Ends, vectors: Variables, reading: Reading, origin: Origin, first: int
) -> Any:
    """The matrix whose entries are given by rows, columns and values."""
    import scipy.sparse

    values = _weights(vectors, len(entries.source), reading, origin)
    with refusing_damage(origin):
        places = np.array([_whole(ends, origin) for ends in entries[:2]])
        places -= min(first, places.min())  # Python's numbers start at 0 also in MATLAB's file
        shape = [places.max() + 1] * 2 if entries.shape is None else entries.shape
        origin.check_size(int(max(shape)))
        values = np.ones(places.shape[1]) if values is None else values
        return scipy.sparse.coo_array((values, tuple(places)), shape=tuple(map(int, shape)))


def _add_vectors(draft: Draft, vectors: Variables, reading: Reading, origin: Origin) -> None:
    """Give a list of edges the weights and the layers that stand beside it."""
    count, layer = np.size(draft.source), reading.layer or "layer"
    fitting = [name for name, vector in vectors.items() if len(vector) == count]
    if layer in fitting:
        draft.layers = Layers.labelled(_texts(vectors[layer], origin))
    elif reading.layer is not None:
        raise no_such("--layer", layer, "variable with a value for each edge", fitting, origin)
    others = {name: vector for name, vector in vectors.items() if name != layer}
    if (weights := _weights(others, count, reading, origin)) is not None:
        draft.weight = weights


def _weights(vectors: Variables, count: int, reading: Reading, origin: Origin) -> Any:
    """The vector that --weight names, or that is called as weights are. Else None."""
    numbers = [name for name, v in vectors.items() if v.dtype.kind in "biuf" and len(v) > 1]
    fitting = [name for name in numbers if len(vectors[name]) == count]
    name = reading.weight if reading.weight in vectors else None
    if name is None:
        usual = usual_weight([name.rpartition(".")[2] for name in numbers])
        name = next(filter(_VALUES.fullmatch, fitting), None) if usual is None else numbers[usual]
        if name is None or (reading.unweighted and name not in fitting):
            offer_weights([] if reading.unweighted else fitting, origin)
            return None
        if not reading.unweighted:
            origin.note(f"{shown(name)} is the weight{remedies('pass --unweighted to ignore it')}")
    if name not in fitting:
        raise origin.error(
            f"{shown(name)} does not hold a number for each of the {count:,} edges"
            + remedies("mend it", "pass --unweighted")
        )
    return vectors[name]

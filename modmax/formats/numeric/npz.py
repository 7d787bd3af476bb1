"""numpy's .npz: a zip of arrays, such as the parts of one of SciPy's sparse matrices."""

import io
from typing import Any

import numpy as np

from ..draft import Draft
from ..names import listed
from ..options import Posing, Reading
from ..source import Source
from .npy import read_array
from .variables import from_variables, refusing_damage


def fits(source: Source) -> bool:
    """Whether the input is a zip archive of .npy files."""
    return source.is_zip and all(name.endswith(".npy") for name in source.members)


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """Nodes are named by their numbers, from 0."""
    arrays = {name.removesuffix(".npy"): read_array(source.member(name)) for name in source.members}
    variables = {name: array for name, array in arrays.items() if array is not None}
    if arrays and not variables:
        raise source.error("the arrays hold Python objects, which can run code; save numbers")
    if pickled := [name for name in arrays if name not in variables]:
        source.note(f"left out {listed(pickled)}, since Python objects can run code")
    with refusing_damage(source):
        variables = _with_sparse(variables, source)
    return from_variables(variables, reading, posing, source, first=0)


def _with_sparse(variables: dict[str, Any], source: Source) -> dict[str, Any]:
    """Put together what `save_npz` took apart, or what is stored as adj_data, adj_indices, ..."""
    import scipy.sparse

    if {"format", "shape", "data"} <= variables.keys():
        source.check_size(int(variables["shape"].max()))
        return {"data": scipy.sparse.load_npz(io.BytesIO(source.data))}
    for prefix in [name.removesuffix("indptr") for name in variables if name.endswith("indptr")]:
        if prefix + "indices" in variables:
            starts, indices = variables.pop(prefix + "indptr"), variables.pop(prefix + "indices")
            data = variables.pop(prefix + "data", np.ones(len(indices)))
            shape = variables.pop(prefix + "shape", [len(starts) - 1] * 2)
            matrix = scipy.sparse.csr_array((data, indices, starts), shape=tuple(shape))
            variables[prefix.rstrip("_.") or "data"] = matrix
    return variables

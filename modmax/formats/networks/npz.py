"""numpy's .npz: a zip of arrays, such as the parts of one of SciPy's sparse matrices."""

import io
from typing import Any

from ..arrays import from_variables, refusing_damage
from ..draft import Draft
from ..options import Posing, Reading
from ..source import Source
from .npy import read_array

_CSR_PARTS = ("data", "indices", "indptr", "shape")


def fits(source: Source) -> bool:
    """Whether the input is a zip archive of .npy files."""
    return source.is_zip and all(name.endswith(".npy") for name in source.members)


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """Nodes are named by their numbers, from 0."""
    arrays = {name.removesuffix(".npy"): read_array(source.member(name)) for name in source.members}
    variables = {name: array for name, array in arrays.items() if array is not None}
    if arrays and not variables:
        raise source.error("the arrays hold Python objects, which can run code; save numbers")
    with refusing_damage(source):
        variables = _with_sparse(variables, source)
    return from_variables(variables, reading.weight, posing, source, first=0)


def _with_sparse(variables: dict[str, Any], source: Source) -> dict[str, Any]:
    """Put together what `save_npz` took apart, or what is stored as adj_data, adj_indices, ..."""
    import scipy.sparse

    if {"format", "shape", "data"} <= variables.keys():
        source.check_size(int(variables["shape"].max()))
        return {"data": scipy.sparse.load_npz(io.BytesIO(source.data))}
    for prefix in [name.removesuffix("indptr") for name in variables if name.endswith("indptr")]:
        if all(prefix + part in variables for part in _CSR_PARTS):
            data, indices, starts, shape = (variables.pop(prefix + part) for part in _CSR_PARTS)
            matrix = scipy.sparse.csr_array((data, indices, starts), shape=tuple(shape))
            variables[prefix.rstrip("_.") or "data"] = matrix
    return variables

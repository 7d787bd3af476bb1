"""Partitions that name no nodes, and so give the community of each in the network's order."""

import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...base.errors import InputError
from ...base.figures import counted
from ..names import listed, relayed
from ..numbers import describe_order, is_whole, is_word, numbers_out_of_order, without_decimals
from ..source import Source
from ..tables.fields import Row
from .layout import Layout
from .values import as_text, missing

NUMPY_MAGIC = b"\x93NUMPY"
_PAJEK_HEADING = re.compile(r"\*\s*(vertices|partition)\b", re.IGNORECASE)


def in_order(groups: list[str], lines: Sequence[int], nodes: list[str]) -> Layout:
    """Give the communities to the nodes in turn."""
    if len(groups) != len(nodes):
        count = counted(len(groups), "value")
        mismatch = f"it holds {count} and no names, but the network has {len(nodes):,} nodes"
        return Layout(nodes, [], [], objection=mismatch)
    remark = f"it holds no names, so it is taken in {describe_order(nodes)}"
    if numbers_out_of_order(nodes):
        remark += "; for another order, put each node's name before its community"
    return Layout(nodes, groups, lines, remark)


def bare_values(rows: list[Row], nodes: list[str]) -> Iterator[Layout]:
    """Pajek's .clu, one column with or without a heading, or one row."""
    body = [(line, row) for line, row in rows if not _PAJEK_HEADING.match(row[0])]
    is_pajek = len(body) < len(rows)
    if len(body) == 1 and not is_pajek:
        [(line, row)] = body
        body = [(line, [value]) for cell in row if (value := cell.strip("[] "))]
    if not body or any(cell.strip() for _, row in body for cell in row[1:]):
        return
    lines, groups = [line for line, _ in body], [without_decimals(r[0].strip()) for _, r in body]
    if groups and is_word(groups[0]) and len(groups) == len(nodes) + 1:
        del lines[0], groups[0]
    absent = {groups[index] for index in missing(groups)}
    if not all(is_whole(group.removeprefix("-")) for group in set(groups) - absent):
        # Words are communities only if they repeat, and none is or starts with a node's name.
        starts = {word for group in groups for word in (group, re.split(r"[\s,;|]", group)[0])}
        repeats = len(set(groups)) < len(groups) == len(nodes)
        if (
            not repeats
            or not starts.isdisjoint(nodes)
            or not all(map(is_word, set(groups) - absent))
        ):
            return
    layout = in_order(groups, lines, nodes)
    if is_pajek and layout.objection:
        count = f"it lists {len(groups)} vertices, but the network has {len(nodes)}"
        layout = replace(layout, objection=count)
    yield replace(layout, remark=None) if is_pajek and not numbers_out_of_order(nodes) else layout


def by_row_number(layout: Layout, nodes: list[str]) -> Iterator[Layout]:
    """Take the names for positions, as R, pandas and Infomap number the nodes that have none."""
    written = list(map(without_decimals, layout.names))
    if len(written) != len(nodes) or not all(map(is_whole, written)):
        return
    numbers = list(map(int, written))
    first = min(numbers)
    if first > 1 or sorted(numbers) != list(range(first, first + len(nodes))):
        return
    remark = f"it numbers the nodes in place of naming them, so is taken in {describe_order(nodes)}"
    doubt = None
    if numbers_out_of_order(nodes):
        doubt = (
            f"it numbers its rows from {first}, but the nodes are {listed(nodes)}; "
            "put each node's name in place of the number"
        )
    names = [nodes[number - first] for number in numbers]
    yield replace(layout, names=names, remark=remark, objection=layout.objection or doubt)


def numpy_array(source: Source, nodes: list[str]) -> Layout:
    """What `numpy.save` writes of an array of labels."""
    array = load_array(source)
    if array.squeeze().ndim > 1:
        raise _no_labels(array, source)
    return in_order(list(map(as_text, array.ravel().tolist())), [0] * array.size, nodes)


def from_matlab(source: Source, variable: str, sizes: set[int]) -> Source:
    """The variable that is named, or the only one with as many values, as numpy would save it."""
    from ..numeric.mat import read_variables  # late, like the readers

    arrays = {k: v for k, v in read_variables(source).items() if isinstance(v, np.ndarray)}
    fitting = [name for name, array in arrays.items() if array.size in sizes]
    chosen = [variable] if variable in arrays else [] if variable else fitting
    if len(chosen) != 1:
        choice = f"choose one of {listed(fitting)} with FILE:VARIABLE"
        raise source.error(choice if fitting else "no variable has a label for each node")
    if len(arrays) > 1 and not variable:
        source.note(f"read the variable {listed(chosen)}")
    np.save(saved := io.BytesIO(), arrays[chosen[0]].squeeze())
    return replace(source, data=saved.getvalue())


def load_array(source: Source) -> Any:
    """An array of numbers or text that is not empty."""
    try:
        array = np.load(io.BytesIO(source.data), allow_pickle=False)
    except Exception as error:  # a damaged header fails in many ways, for numpy parses it as Python
        reason = relayed(str(error))
        raise source.error(f"cannot read the array ({reason}); save it as integers") from None
    if array.dtype.kind not in "biufUS" or not array.nbytes:
        raise _no_labels(array, source)
    return array


def _no_labels(array: Any, source: Source) -> InputError:
    return source.error(
        f"an array of {array.dtype.name} with shape {array.shape} is no partition; "
        "save one label for each node"
    )

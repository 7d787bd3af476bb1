"""Putting the layers of a draft in order, or its times in windows."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from itertools import pairwise
from typing import Any

import numpy as np

from ...base.arrays import Ints
from ...base.figures import counted
from ..draft import Draft, Layers
from ..names import NAMES_SHOWN, listed, shown
from ..numbers import is_missing
from ..origin import Origin
from .times import Times, readings, windows

_DAY_OR_MONTH = "in {} the day or the month may come first; write the dates as in 2024-12-31"


def in_order(draft: Draft, layers: Layers, kind: str, window: str | None) -> Layers:
    """The layers in their final order, which a note gives."""
    _check_labels(draft, layers)
    names, places = layers.names, list(range(len(layers.names)))
    if window is not None:
        names, places = _in_windows(draft, layers, kind, window)
    elif layers.by_value and (found := _readings(draft, names)):
        if kind == "ordered" and any(_ranks(times) != _ranks(found[0]) for times in found[1:]):
            raise draft.error(_DAY_OR_MONTH.format(shown(names[0])))
        places = _ranks(found[0])
        spelled = dict(zip(reversed(places), reversed(names), strict=True))
        names = [spelled[place] for place in range(len(spelled))]
    Origin(draft.origin).check_layers(len(names), len(draft.names), kind, window)
    if len(set(names)) < len(names):  # as two relations in Pajek may be
        names = [f"{name}#{number}" for number, name in enumerate(names, 1)]
    place = np.array(places, np.int32)
    remarks = _remarks(names, place[layers.of_source], kind)
    if remarks or window or names != layers.names or not layers.is_listed:
        draft.note("; ".join([_described(names, window), *remarks]))
    return replace(
        layers,
        names=names,
        of_source=place[layers.of_source],
        of_target=place[layers.of_target],
        origins=None if window or not layers.origins else _moved(layers.origins, places),
    )


def _moved(origins: list[str], places: list[int]) -> list[str] | None:
    """The input of each layer, unless two have become one layer."""
    distinct = len(set(places)) == len(places)
    return [origin for _, origin in sorted(zip(places, origins, strict=True))] if distinct else None


def _check_labels(draft: Draft, layers: Layers) -> None:
    """`NA` may be North America among other names, but among numbers or dates it is a gap."""
    gaps = [k for k, name in enumerate(layers.names) if not name.strip()]
    if not gaps and layers.by_value:
        gaps = [k for k, name in enumerate(layers.names) if is_missing(name) or name == "NaT"]
        if gaps and not readings(np.delete(np.array(layers.names, object), gaps).tolist()):
            return
    if gaps and (lost := np.isin(layers.of_source, gaps) | np.isin(layers.of_target, gaps)).any():
        raise draft.error("has no layer; give it one, or remove it", int(lost.argmax()))


def _readings(draft: Draft, names: list[str]) -> list[Times]:
    found = readings(names)
    if found and len({isinstance(t, datetime) and t.tzinfo is None for t in found[0]}) > 1:
        raise draft.error("some times have a time zone and some do not; give all one, or none")
    return found


def _ranks(times: Sequence[Any]) -> list[int]:
    """The place of each among the distinct values, so that 1 and 1.0 are one layer."""
    rank = {value: place for place, value in enumerate(sorted(set(times)))}
    return [rank[value] for value in times]


def _in_windows(draft: Draft, layers: Layers, kind: str, width: str) -> tuple[list[str], list[int]]:
    found = _readings(draft, layers.names)
    if len(found) > 1:
        raise draft.error(_DAY_OR_MONTH.format(shown(layers.names[0])))
    if not found:
        odd = next((name for name in layers.names if not readings([name])), None)
        fault = "they are of mixed kinds" if odd is None else f"{shown(odd)} is neither"
        raise draft.error(f"--window needs times that are all numbers or all dates, and {fault}")
    if (across := layers.of_source != layers.of_target).any():
        raise draft.error("joins two times, and so lies in no window", int(across.argmax()))
    numbers, start = windows(found[0], width)
    first, last = min(numbers), max(numbers)
    Origin(draft.origin).check_layers(last - first + 1, len(draft.names), kind, width)
    return list(map(start, range(first, last + 1))), [number - first for number in numbers]


def _described(names: list[str], window: str | None) -> str:
    order = listed(names) + (f", up to {shown(names[-1])}" if len(names) > NAMES_SHOWN else "")
    if window is not None:
        return f"{counted(len(names), 'window')} of {window.strip()}, starting at {order}"
    return f"{counted(len(names), 'layer')}, in the order {order}"


def _remarks(names: list[str], layer: Ints, kind: str) -> list[str]:
    remarks = []
    if empty := len(names) - np.count_nonzero(np.bincount(layer)):
        remarks.append(f"{empty:,} without edges")
    if kind == "ordered" and (pair := _out_of_order(names)):
        remarks.append(f"{shown(pair[0])} comes before {shown(pair[1])}, as it was given")
    return remarks


def _out_of_order(names: list[str]) -> tuple[str, str] | None:
    """Neighbours such as t10 and t2, which a shell or a spreadsheet sorts as text."""
    for one, other in pairwise(names):
        earlier, later = (re.split(r"(\d{1,18})", name) for name in (one, other))
        if earlier[::2] == later[::2] and [*map(int, earlier[1::2])] > [*map(int, later[1::2])]:
            return one, other
    return None

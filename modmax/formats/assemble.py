"""From what a reader found to a document: the rules that hold for every format."""

import unicodedata
from collections import Counter
from contextlib import AbstractContextManager
from functools import partial

import numpy as np
from msgspec.json import encode
from msgspec.structs import replace

from ..base.arrays import Flags, Floats, Ints
from ..base.figures import counted
from ..document.document import Document, new_document
from ..problem.network import Attribute, Network
from .draft import NO_EDGES, Draft
from .names import listed, shown
from .options import Posing, Reading
from .origin import Origin
from .problem import pose, require_meaning
from .remedies import remedies, ruling_out

MAX_TEXT = 2**29  # bytes of JSON for the names and attributes of all nodes
_SIDE_ATTRIBUTES = ("bipartite", "type")  # as networkx and igraph name them


def options_in_force(reading: Reading, posing: Posing) -> AbstractContextManager[None]:
    """Within this, no remedy names an option that was given, or that those given rule out."""
    given = [f"--{name}" for name, value in vars(reading).items() if value not in (None, False)]
    if reading.weight is not None or posing.signed:  # the signs would still need the weights
        given.append("--unweighted")
    if reading.unweighted and not posing.signed:
        given.append("--weight")
    if posing.bipartite or posing.directed:
        given.append("--bipartite")
    return ruling_out(given)


def assemble(draft: Draft, reading: Reading, posing: Posing) -> Document:
    """Make the document of a draft, keeping its nodes in order."""
    with options_in_force(reading, posing):
        return _assemble(draft, reading, posing)


def _assemble(draft: Draft, reading: Reading, posing: Posing) -> Document:
    if posing.layers or posing.min_size or posing.max_size:
        raise draft.error("a document cannot hold layers or limits on size yet")
    source, target = np.asarray(draft.source, np.int32), np.asarray(draft.target, np.int32)
    Origin(draft.origin).check_size(len(draft.names), len(source))
    _check_text(draft)
    dropped = (source == target) & (reading.loops == "drop")
    weight = _checked_weights(draft, source == target, reading, posing)
    directed = _is_directed(draft, posing)
    if posing.bipartite:
        backward = _points_backward(draft, source, target, weight)
        source, target = np.where(backward, target, source), np.where(backward, source, target)
    elif not directed:
        source, target = np.minimum(source, target), np.maximum(source, target)
    elif (both := np.asarray(draft.both_ways, np.bool_) & (source != target)).any():
        draft.note(
            f"took {counted(int(both.sum()), 'undirected edge')} as an arc in each direction"
        )
        source, target = np.append(source, target[both]), np.append(target, source[both])
        weight = np.append(weight, weight[both])
    source, target, weight = _merged(draft, source, target, weight, reading, int(dropped.sum()))
    Origin(draft.origin).check_size(0, len(source))
    if reading.loops is None:
        _note_loops(draft, int(np.count_nonzero(source == target)), directed=directed)
    elif reading.loops == "once" and not directed:
        weight = _with_loops_halved(draft, source == target, weight)
    names, attributes = _unique_names(draft)
    _note_lookalikes(draft)
    network = Network(names, source.tolist(), target.tolist(), weight.tolist(), attributes)
    if posing.bipartite:
        isolated = np.setdiff1d(np.flatnonzero(_sides(draft)), target)
        network = replace(network, isolated_targets=isolated.tolist())
    problem = pose(posing, names, directed=directed)
    require_meaning(network, problem, posing)
    return new_document(network, problem)


def _check_text(draft: Draft) -> None:
    """A default or a shared string takes little room in a file, and much in the document."""
    size = len(encode(draft.names)) if sum(map(len, draft.names)) <= MAX_TEXT else MAX_TEXT + 1
    for column in draft.attributes.values():
        size += sum((len(encode(value)) + 1) * count for value, count in Counter(column).items())
        if size > MAX_TEXT:
            break
    if size > MAX_TEXT:
        raise draft.error(
            f"the names and attributes of the nodes take more than the limit of {MAX_TEXT:,} "
            "bytes; remove the long ones, or a long default"
        )


def _checked_weights(draft: Draft, loops: Flags, reading: Reading, posing: Posing) -> Floats:
    """The weight of each edge, and 0 for a loop that is dropped."""
    weight = np.ones(len(loops)) if draft.weight is None else np.asarray(draft.weight, np.float64)
    if reading.loops == "drop":
        weight = np.where(loops, 0.0, weight)
    if reading.unweighted and not posing.signed:
        return np.where(weight != 0, 1.0, 0.0)
    for faulty, choices in (
        (~np.isfinite(weight), ("give a finite number", "pass --unweighted")),
        ((weight < 0) & (not posing.signed), ("pass --signed if negative weights are meant",)),
    ):
        if faulty.any():
            edge = int(faulty.argmax())
            advice = remedies("pass --loops drop") if loops[faulty].all() else ""
            raise draft.error(
                f"has the weight {weight[edge]:g}{advice or remedies(*choices)}", edge
            )
    return weight


def _note_loops(draft: Draft, loops: int, *, directed: bool) -> None:
    """Ones on the diagonal of correlations are seldom meant as edges, also when listed as pairs."""
    if loops and (draft.is_matrix or loops == len(draft.names)):
        found = "an entry on the diagonal is a loop" if draft.is_matrix else "each node has a loop"
        effect = "" if directed else ", which adds twice its weight to a degree"
        choice = "--loops drop to ignore it" + ("" if directed else ", or --loops once")
        draft.note(f"{found}{effect}; pass {choice}")


def _with_loops_halved(draft: Draft, loops: Flags, weight: Floats) -> Floats:
    """A document's loop counts twice in a degree, so one that is to count once gets half."""
    halved = np.where(loops, weight / 2, weight)
    if not halved.all():
        raise draft.error("the weight of a loop is too small to halve; scale the weights up")
    return halved


def _is_directed(draft: Draft, posing: Posing) -> bool:
    if posing.bipartite:
        return False
    if draft.sides is not None:
        draft.note(
            "the network has two sides" + remedies("pass --bipartite for Barber's modularity")
        )
    if posing.directed is None and draft.directed:
        draft.note(
            "the network is directed, and is read so; pass --undirected to ignore directions"
        )
    return draft.directed if posing.directed is None else posing.directed


def _points_backward(draft: Draft, source: Ints, target: Ints, weight: Floats) -> Flags:
    second = _sides(draft)
    if (inside := (second[source] == second[target]) & (weight != 0)).any():
        raise draft.error("stays within one side, which --bipartite forbids", int(inside.argmax()))
    return second[source]


def _sides(draft: Draft) -> Flags:
    if draft.sides is not None:
        return np.asarray(draft.sides, np.bool_)
    for wanted in _SIDE_ATTRIBUTES:
        for name, values in draft.attributes.items():
            if name.lower() == wanted and len(kinds := set(values)) == 2 and None not in kinds:
                second = max(kinds, key=str)
                return np.array([value == second for value in values])
    raise draft.error(
        "--bipartite needs the two sides: give every node a 'bipartite' or 'type' attribute "
        "with one of two values, or give an edge list, a matrix or a two-mode Pajek file"
    )


def _merged(
    draft: Draft, source: Ints, target: Ints, weight: Floats, reading: Reading, dropped: int
) -> tuple[Ints, Ints, Floats]:
    """The distinct pairs in order, with their summed weights, except where those are zero."""
    size, present = len(draft.names), weight != 0
    keys = (source.astype(np.int64) * size + target)[present]
    pairs, which = np.unique(keys, return_inverse=True)
    # A sum of three or more depends on their order, which must not be that of the file's lines.
    order = np.argsort(weight[present]) if len(keys) > len(pairs) + 1 else slice(None)
    summed = np.bincount(which[order], weight[present][order], len(pairs)).astype(np.float64)
    if reading.unweighted:
        summed = np.sign(summed)
    if not summed.any():
        raise draft.error(NO_EDGES)
    if not np.isfinite(summed).all():
        raise draft.error("the weights of a repeated pair overflow; scale them down")
    if zeros := len(weight) - dropped - len(keys) + int((summed == 0).sum()):
        draft.note(f"left out {counted(zeros, 'edge')} of weight 0")
    if len(keys) > len(pairs) and not reading.unweighted:
        repeated = counted(int((np.bincount(which) > 1).sum()), "repeated pair")
        advice = remedies("--unweighted counts each pair once")
        draft.note(f"summed the weights of {repeated}{advice}")
    source, target = (end.astype(np.int32) for end in np.divmod(pairs[summed != 0], size))
    return source, target, summed[summed != 0]


def _note_lookalikes(draft: Draft) -> None:
    """Names stay as typed, so a capital, or an accent in two encodings, makes two nodes."""
    text = "\n".join(draft.names)
    for spell, respect in (
        (partial(unicodedata.normalize, "NFKC"), "Unicode form"),
        (str.casefold, "letter case"),
    ):
        if spell(text) == text:
            continue
        first: dict[str, str] = {}
        for name in draft.names:
            if (twin := first.setdefault(spell(name), name)) != name:
                pair = f"{shown(twin)} and {shown(name)}"
                draft.note(f"{pair} differ only in {respect}, and are two nodes")
                return


def _unique_names(draft: Draft) -> tuple[list[str], dict[str, list[Attribute]]]:
    taken = set(draft.names)
    if len(taken) == len(draft.names):
        return list(draft.names), draft.attributes
    names, copies = [], dict.fromkeys(draft.names, 0)
    for name in draft.names:
        copies[name] += 1
        while copies[name] > 1 and f"{name}#{copies[name]}" in taken:
            copies[name] += 1
        names.append(f"{name}#{copies[name]}" if copies[name] > 1 else name)
    repeated = [name for name, count in copies.items() if count > 1]
    draft.note(
        f"different nodes share a name ({listed(repeated)}); the later ones get the suffix "
        "#2, #3 and so on, and the attribute 'label' keeps the original"
    )
    attributes = dict(draft.attributes)
    if "label" in attributes:
        attributes["original_label"] = attributes["label"]
    return names, attributes | {"label": list(draft.names)}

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
from ..document.document import Document
from ..problem.network import Attribute, Network
from .draft import Draft, EdgelessError
from .names import listed, shown
from .options import Posing, Reading
from .origin import Origin
from .problem import posed
from .remedies import remedies, ruling_out

MAX_TEXT = 2**29  # bytes of JSON for the names and attributes of all nodes


def options_in_force(reading: Reading, posing: Posing) -> AbstractContextManager[None]:
    """Within this, no remedy names an option that was given, or that those given rule out."""
    given = [f"--{name}" for name, value in vars(reading).items() if value not in (None, False)]
    if reading.weight is not None or posing.signed:  # the signs would still need the weights
        given.append("--unweighted")
    if reading.unweighted and not posing.signed:
        given.append("--weight")
    if posing.bipartite or posing.directed:
        given.append("--bipartite")
    if posing.layers:
        given.append("--layers")
    return ruling_out(given)


def assemble(draft: Draft, reading: Reading, posing: Posing) -> Document:
    """Make the document of a draft, keeping its nodes in order."""
    with options_in_force(reading, posing):
        return _assemble(draft, reading, posing)


def _assemble(draft: Draft, reading: Reading, posing: Posing) -> Document:
    Origin(draft.origin).check_size(len(draft.names), np.size(draft.source))
    _check_text(draft)
    directed = _is_directed(draft, posing)
    if draft.layers or posing.layers or (reading.layer, reading.window) != (None, None):
        from .layers.arrange import arranged  # late, since few networks have layers

        draft, posing = arranged(draft, reading, posing, directed=directed)
    source, target, weight = draft.columns()
    layer = draft.layers.of_source if draft.layers else np.zeros(len(source), np.int32)
    dropped = (source == target) & (reading.loops == "drop")
    weight = _checked_weights(draft, weight, source == target, reading, posing)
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
        layer, weight = np.append(layer, layer[both]), np.append(weight, weight[both])
    size = len(draft.names)
    copy, target, weight = _merged(
        draft, layer * np.int32(size) + source, target, weight, reading, int(dropped.sum())
    )
    layer, source = np.divmod(copy, size)
    Origin(draft.origin).check_size(0, len(source))
    if reading.loops is None:
        _note_loops(draft, len(set(source[source == target].tolist())), directed=directed)
    elif reading.loops == "once" and not directed:
        weight = _with_loops_halved(draft, source == target, weight)
    names, attributes = _unique_names(draft)
    _note_lookalikes(draft)
    network = Network(names, source.tolist(), target.tolist(), weight.tolist(), attributes)
    if posing.bipartite:
        isolated = np.setdiff1d(np.flatnonzero(draft.second_side()), target)
        network = replace(network, isolated_targets=isolated.tolist())
    if draft.layers:
        network = replace(network, layers=draft.layers.names, layer=layer.tolist())
    return posed(network, posing, directed=directed)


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


def _checked_weights(
    draft: Draft, weight: Floats, loops: Flags, reading: Reading, posing: Posing
) -> Floats:
    """The weight of each edge, and 0 for a loop that is dropped."""
    if reading.loops == "drop":
        weight = np.where(loops, 0.0, weight)
    ignored = reading.unweighted and not posing.signed
    for faulty, choices in (
        # NaN may stand for no edge at all, so --unweighted is no remedy for it.
        (np.isnan(weight), ("give a finite number, or 0 for no edge",)),
        (np.isinf(weight) & (not ignored), ("give a finite number", "pass --unweighted")),
        (
            (weight < 0) & (not ignored and not posing.signed),
            ("pass --signed if negative weights are meant",),
        ),
    ):
        if faulty.any():
            edge = int(faulty.argmax())
            advice = remedies("pass --loops drop") if loops[faulty].all() else ""
            raise draft.error(
                f"has the weight {weight[edge]:g}{advice or remedies(*choices)}", edge
            )
    return np.where(weight != 0, 1.0, 0.0) if ignored else weight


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
    if posing.is_settled and draft.directed and not posing.directed:
        draft.note(
            "the network is directed, but the document's problem is not; its directions are ignored"
        )
    return draft.directed if posing.directed is None else posing.directed


def _points_backward(draft: Draft, source: Ints, target: Ints, weight: Floats) -> Flags:
    second = draft.second_side()
    if (inside := (second[source] == second[target]) & (weight != 0)).any():
        raise draft.error("stays within one side, which --bipartite forbids", int(inside.argmax()))
    return second[source]


def _merged(
    draft: Draft, source: Ints, target: Ints, weight: Floats, reading: Reading, dropped: int
) -> tuple[Ints, Ints, Floats]:
    """The distinct pairs in order, with their summed weights, except where those are zero.

    In a network with layers, `source` is the copy of the node in the edge's layer.
    """
    size, present = len(draft.names), weight != 0
    keys = (source.astype(np.int64) * size + target)[present]
    pairs, which = np.unique(keys, return_inverse=True)
    # A sum of three or more depends on their order, which must not be that of the file's lines.
    order = np.argsort(weight[present]) if len(keys) > len(pairs) + 1 else slice(None)
    summed = np.bincount(which[order], weight[present][order], len(pairs)).astype(np.float64)
    if reading.unweighted:
        summed = np.sign(summed)
    if not summed.any():
        raise EdgelessError(Origin(draft.origin))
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

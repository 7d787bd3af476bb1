"""The user's own null networks, read and posed as the observed one is."""

import os
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from msgspec.structs import replace

from ...base.errors import InputError, note, rewording
from ...base.figures import counted
from ...base.options import Option
from ...document.document import Document, new_document
from ...formats.names import shown
from ...formats.options import Posing
from ...problem.network import Network, Problem, second_side

Against = Annotated[
    str | os.PathLike[str] | Iterable[Any] | None,
    Option(
        metavar="FOLDER",
        help="Take the samples from FOLDER, one network to a file, in place of a model.",
        python_help="Samples of your own, in place of a model: graphs or matrices in any form "
        "that `graph` takes, or the path of a folder with one network to a file.",
    ),
]
Reader = Callable[[Any, Posing], Document]


class OwnSamples:
    """Named sources, each of which is read only when it is needed.

    With layers, one may be a folder that has a file for each.
    """

    def __init__(self, against: Against, document: Document, read: Reader) -> None:
        self._document, self._read, self._told = document, read, False
        self._sources: list[Any]
        if isinstance(against, str | os.PathLike):
            paths = _entries(Path(against), folders=bool(document.problem.layers))
            self._sources = [_entries(p, folders=False) if p.is_dir() else p for p in paths]
            self.names = [os.fsencode(path.name).decode(errors="replace") for path in paths]
        elif isinstance(against, Iterable):
            self._sources = list(against)
            self.names = [f"sample {number}" for number in range(len(self._sources))]
        else:
            raise InputError("--against takes a folder, or a collection of networks")
        if not self._sources:
            raise InputError("--against holds no networks")

    def posed(self, index: int) -> Document:
        """The observed network's problem, on one sample."""
        network, problem, name = self._document.network, self._document.problem, self.names[index]
        with self._telling_once():
            try:
                sample = self._read(self._sources[index], Posing.like(problem)).network
                document = _conformed(sample, network, problem)
            except (InputError, TypeError) as error:
                named = "" if name in str(error) else f"{name}: "
                raise InputError(f"--against: {named}{error}") from None
            _note_differences(name, sample, network)
        if document.fingerprint == self._document.fingerprint:
            note(f"--against: {name} is the network itself, and counts as a sample")
        return document

    @contextmanager
    def _telling_once(self) -> Iterator[None]:
        """Samples are alike, so the notes on the first stand for all."""
        before = rewording.set((lambda _: "") if self._told else rewording.get())
        self._told = True
        try:
            yield
        finally:
            rewording.reset(before)


def _entries(folder: Path, *, folders: bool) -> list[Path]:
    """The files that are not hidden, and perhaps the folders, in order of name: 2 before 10."""

    def natural(path: Path) -> tuple[list[str | int], str]:
        parts = re.split("([0-9]+)", path.name)
        return [int(part) if i % 2 else part for i, part in enumerate(parts)], path.name

    try:
        paths = [path for path in folder.iterdir() if not path.name.startswith(".")]
    except OSError as error:
        raise InputError(
            f"--against {folder}: {error.strerror}; give a folder with one network to a file"
        ) from None
    return sorted((path for path in paths if folders or not path.is_dir()), key=natural)


def _conformed(sample: Network, network: Network, problem: Problem) -> Document:
    """Give a sample the nodes and layers that it lacks, as an edge list does those with no edge.

    Other names will do if there are as many, and no pair of nodes is held together or apart.
    """
    pairs = problem.together or problem.apart
    if stranger := _stranger(sample.nodes, network.nodes):
        if pairs or len(sample.nodes) != len(network.nodes):
            raise InputError(_mismatch("node", stranger, sample.nodes, network.nodes, bool(pairs)))
    else:
        sample = _on_nodes_of(network, sample, problem)
    if not (stranger := _stranger(sample.layers, network.layers)):
        number = [network.layers.index(name) for name in sample.layers]
        sample = replace(sample, layers=network.layers, layer=[number[i] for i in sample.layer])
    elif len(sample.layers) != len(network.layers):
        raise InputError(_mismatch("layer", stranger, sample.layers, network.layers, False))
    return new_document(sample, problem)


def _stranger(names: list[str], known: list[str]) -> str | None:
    """The first name that is not known, as messages show it."""
    unknown = set(names).difference(known)
    return next((shown(name) for name in names if name in unknown), None)


def _mismatch(kind: str, stranger: str, names: list[str], known: list[str], pairs: bool) -> str:
    reason = f"it has {counted(len(names), kind)} for the network's {len(known):,}"
    if pairs:
        reason = "--together and --apart need the same names"
    return f"the network has no {kind} {stranger}, and {reason}"


def _on_nodes_of(network: Network, sample: Network, problem: Problem) -> Network:
    position = {name: number for number, name in enumerate(network.nodes)}
    number = np.array([position[name] for name in sample.nodes], np.int32)
    source, target = number[sample.source], number[sample.target]
    isolated = []
    if problem.bipartite:
        second = second_side(network)
        if (second[source] == second[target]).any():
            raise InputError("an edge joins two nodes that are on one side in the network")
        source, target = np.where(second[source], [target, source], [source, target])
        isolated = np.setdiff1d(np.flatnonzero(second), target).tolist()
    elif not problem.directed:
        source, target = np.minimum(source, target), np.maximum(source, target)
    return replace(
        sample,
        nodes=network.nodes,
        source=source.tolist(),
        target=target.tolist(),
        attributes={},
        isolated_targets=isolated,
    )


def _note_differences(name: str, sample: Network, network: Network) -> None:
    """A document does not tell the options with which its network was read."""

    def has_loops(each: Network) -> bool:
        return bool(np.equal(each.source, each.target).any())

    if has_loops(sample) and not has_loops(network):
        note(f"--against: {name} has loops, and the network has none; --loops drop ignores them")
    if set(network.weight) <= {1, -1} and not set(sample.weight) <= {1, -1}:
        note(f"--against: {name} has weights, and the network has none; --unweighted ignores them")

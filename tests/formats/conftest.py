import itertools
import warnings
from dataclasses import dataclass, fields

import pytest

from modmax.base.errors import InputError
from modmax.document.document import Document
from modmax.formats.load import load
from modmax.formats.options import Posing, Reading


@dataclass
class Loaded:
    document: Document
    notes: list[str]

    @property
    def nodes(self):
        return self.document.network.nodes

    @property
    def edges(self):
        """The weight of each pair of names; an undirected pair is in alphabetical order."""
        network = self.document.network
        order = tuple if self.document.problem.oriented else lambda pair: tuple(sorted(pair))
        columns = zip(network.source, network.target, network.weight, strict=True)
        return {order((self.nodes[u], self.nodes[v])): weight for u, v, weight in columns}

    @property
    def layers(self):
        """The edges of each layer in order, as in "a-b a-c*2", or "a>b" for an arc."""
        network, mark = self.document.network, "->"[self.document.problem.directed]
        found = [[] for _ in network.layers]
        columns = network.layer, network.source, network.target, network.weight
        for layer, u, v, weight in zip(*columns, strict=True):
            ends = [self.nodes[u], self.nodes[v]]
            pair = mark.join(ends if self.document.problem.oriented else sorted(ends))
            found[layer].append(pair if weight == 1 else f"{pair}*{weight:g}")
        return [(name, " ".join(sorted(e))) for name, e in zip(network.layers, found, strict=True)]

    def noted(self, words):
        return any(words in note for note in self.notes)


@pytest.fixture(scope="session")
def saved(tmp_path_factory):
    """Writes text or bytes to a new file, whose name says nothing of its format."""
    folder, numbers = tmp_path_factory.mktemp("inputs"), itertools.count()

    def save(content, suffix=""):
        path = folder / f"input{next(numbers)}{suffix}"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture(scope="session")
def read(saved):
    """Loads content or a path, with the options of Reading and Posing as keywords."""

    def run(content, **options):
        path = saved(content) if isinstance(content, str | bytes) and content != "-" else content
        reading = {f.name: options.pop(f.name) for f in fields(Reading) if f.name in options}
        with warnings.catch_warnings(record=True, action="always") as caught:
            document = load(path, Reading(**reading), Posing(**options))
        return Loaded(document, [str(warning.message) for warning in caught])

    return run


@pytest.fixture(scope="session")
def refusal(read):
    """The one line with which content is refused."""

    def run(content, **options):
        with pytest.raises(InputError) as caught:
            read(content, **options)
        assert str(caught.value).isprintable()
        return str(caught.value)

    return run

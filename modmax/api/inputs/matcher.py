"""Matching a partition, in whichever form another library has left it, with the nodes."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from ...base.figures import counted
from ...formats.numbers import numbers_out_of_order
from ...formats.origin import Origin
from .objects import as_list, is_a, is_collection, is_missing

_FORMS = (
    "give a label for each node, a dict from node to community, a collection of nodes for each "
    "community, a node attribute or a path"
)


class Matcher:
    """Finds each node's label. A node is known by the caller's object, or else by its name."""

    partial = False  # whether a node that is left out gets the label None, and is not refused

    def __init__(self, origin: Origin, nodes: list[Hashable], names: list[str]) -> None:
        self._origin, self.nodes, self.names = origin, nodes, names
        self._position: dict[Hashable, int] = {name: index for index, name in enumerate(names)}
        self._position |= {node: index for index, node in enumerate(nodes)}

    def labels(self, groups: Any) -> list[Hashable]:
        """The label of each node, in their order."""
        if is_a(groups, "igraph", "VertexDendrogram"):
            groups = groups.as_clustering()
        if is_a(groups, "igraph", "Clustering") or is_a(groups, "igraph", "Cover"):
            return self._from_clustering(groups)
        if is_a(groups, "pandas", "DataFrame"):
            groups = self._as_series(groups)
        if is_a(groups, "pandas", "Series"):
            return self._from_series(groups)
        if isinstance(groups, Mapping):
            return self._from_mapping(list(groups.items()))
        groups = getattr(groups, "communities", groups)  # a Result, or a clustering of cdlib
        if not is_collection(groups) or getattr(groups, "ndim", 1) == 0:
            raise self._origin.error(f"{_FORMS}, not {type(groups).__name__}")
        is_column = getattr(groups, "shape", None) == (len(self.nodes), 1)
        items = [row[0] for row in as_list(groups)] if is_column else as_list(groups)
        if items and (all(map(is_collection, items)) or self._spell_nodes(items)):
            return self._from_groups(enumerate(items))
        return self._in_order(items)

    def _from_clustering(self, clustering: Any) -> list[Hashable]:
        """igraph lists labels by index, and its graph may give each index a name."""
        labels = clustering.membership
        if not hasattr(clustering, "graph"):
            return self._in_order(labels)
        vertices = clustering.graph.vs
        named = [vertices[key] for key in ("name", "_nx_name") if key in vertices.attributes()]
        for keys in (*named, list(range(len(labels)))):
            if self.are_all(keys):
                return self._by_node(zip(keys, labels, strict=True))
        if named and len(set(named[0])) == len(labels) and not self._are_indices():
            return self._by_node(zip(named[0], labels, strict=True))  # which names a stranger
        return self._in_order(labels)

    def _as_series(self, frame: Any) -> Any:
        if frame.shape[1] == 1:
            return frame.iloc[:, 0]
        if {"name", "community"} <= set(frame.columns):  # as `Result.table` has them
            return frame["community"].set_axis(frame["name"])
        if frame.shape[1] == 2:
            return frame.iloc[:, 1].set_axis(frame.iloc[:, 0])
        raise self._origin.error("the frame has many columns; give the one of the communities")

    def _from_series(self, series: Any) -> list[Hashable]:
        """By its index, unless that only counts rows, or has names where the nodes have none."""
        keys, values = series.index.tolist(), series.tolist()
        if not self.are_all(keys) and not any(map(is_collection, values)):
            strangers = all(self.find(key) is None for key in keys)
            if keys == list(range(len(keys))) or (strangers and self._are_indices()):
                return self._in_order(values)
        return self._from_mapping(list(zip(keys, values, strict=True)))

    def _from_mapping(self, items: list[tuple[Any, Any]]) -> list[Hashable]:
        """From node to community, or from community to nodes."""
        keyed_by_node = self.are_all([key for key, _ in items])
        if not keyed_by_node and all(is_collection(value) for _, value in items):
            members = [node for _, group in items for node in group]
            if len(members) > len(items) or self.are_all(members):
                return self._from_groups(items)
        return self._by_node(items)

    def _from_groups(self, groups: Iterable[tuple[Hashable, Any]]) -> list[Hashable]:
        return self._by_node((node, label) for label, group in groups for node in group)

    def _in_order(self, labels: list[Any]) -> list[Hashable]:
        if len(labels) != len(self.nodes):
            count = f"{counted(len(labels), 'label')} for {counted(len(self.nodes), 'node')}"
            raise self._origin.error(f"there are {count}; {_FORMS}")
        if numbers_out_of_order(self.names):
            start = ", ".join(map(repr, self.nodes[:4]))
            self._origin.note(
                f"the labels are taken in the graph's order, which starts {start}; "
                "for another order, give a dict from node to community"
            )
        return self._by_node(zip(self.nodes, labels, strict=True))

    def _by_node(self, pairs: Iterable[tuple[Any, Any]]) -> list[Hashable]:
        found: dict[int, Hashable] = {}
        for node, given in pairs:
            if (index := self.find(node)) is None:
                raise self._origin.error(f"the network has no node {node!r}")
            # cdlib and igraph's covers list each node's communities, but a tuple is a label.
            several = is_collection(given) and not isinstance(given, tuple | frozenset)
            for label in given if several else [given]:
                if is_collection(label) and not isinstance(label, tuple | frozenset):
                    raise self._origin.error(f"a {type(label).__name__} is no label; {_FORMS}")
                if not is_missing(label) and found.setdefault(index, label) != label:
                    raise self._origin.error(f"the node {node!r} is in two communities")
        for index, node in enumerate(self.nodes):
            if index not in found and not self.partial:
                raise self._origin.error(f"the node {node!r} has no community")
        return [found.get(index) for index in range(len(self.nodes))]

    def find(self, node: Any) -> int | None:
        """The position of a node, if it is one."""
        try:
            return self._position.get(node, self._position.get(str(node)))
        except TypeError:  # what cannot be hashed is no node
            return None

    def are_all(self, keys: list[Any]) -> bool:
        """Whether the keys name each node once."""
        found = set(map(self.find, keys)) - {None}
        return len(keys) == len(found) == len(self.nodes)

    def _are_indices(self) -> bool:
        return self.nodes == list(range(len(self.nodes)))

    def _spell_nodes(self, items: list[Any]) -> bool:
        """Whether each item is a community of nodes named by one letter, as in ["abc", "def"]."""
        texts = len(items) < len(self.nodes) and all(isinstance(item, str) for item in items)
        return texts and self.are_all(list("".join(items)))

"""The caller's partition of a network in coupled layers: a label for each node in each layer."""

from collections.abc import Hashable, Mapping, Set, Sized
from typing import Any

from ...formats.origin import Origin
from .matcher import Matcher
from .objects import as_list, is_a, is_collection


class CopyMatcher(Matcher):
    """Finds the label of each pair of a node and a layer, layer by layer."""

    def __init__(self, origin: Origin, nodes: Matcher, layers: Matcher) -> None:
        self._of_nodes, self._of_layers = nodes, layers
        self._size, self._count = len(nodes.nodes), len(layers.nodes)
        self.nodes = [(node, layer) for layer in layers.nodes for node in nodes.nodes]
        self._origin, self.names = origin, nodes.names
        self.partial = nodes.partial = True

    def labels(self, groups: Any) -> list[Hashable]:
        """The groups are of pairs (node, layer), of each layer, or of nodes in all layers."""
        if isinstance(getattr(groups, "membership", None), Mapping):  # a Result
            groups = groups.membership
        if is_a(groups, "pandas", "DataFrame"):
            groups = self._from_frame(groups)
        if isinstance(groups, Mapping) or is_a(groups, "pandas", "Series"):
            return self._from_items(groups, list(groups.items()))
        is_table = is_collection(groups) and getattr(groups, "shape", None) != ()
        if is_table and not hasattr(groups, "membership"):
            groups = as_list(groups)
            if len(groups) == self._count and all(map(self._is_partition, groups)):
                return [label for layer in groups for label in self._of_nodes.labels(layer)]
            if len(groups) == self._size and all(map(self._is_course, groups)):
                return self.labels(list(map(list, zip(*groups, strict=True))))
            is_flat = len(groups) == len(self.nodes) and not any(map(is_collection, groups))
            if is_flat or any(map(self._holds_copies, groups[:1])):
                return super().labels(groups)
        return self._of_nodes.labels(groups) * self._count

    def find(self, node: Any) -> int | None:
        if not isinstance(node, tuple) or len(node) != 2:
            return None
        place, layer = self._of_nodes.find(node[0]), self._of_layers.find(node[1])
        return None if place is None or layer is None else layer * self._size + place

    def _from_items(self, groups: Any, items: list[tuple[Any, Any]]) -> list[Hashable]:
        keys, values = [key for key, _ in items], [value for _, value in items]
        if self._of_layers.are_all(keys) and all(map(self._is_partition, values)):
            by_place = {self._of_layers.find(key): value for key, value in items}
            return self.labels([by_place[place] for place in range(self._count)])
        if self._of_nodes.are_all(keys) and all(map(self._is_course, values)):
            items = [
                ((node, layer), label)
                for node, course in items
                for layer, label in zip(self._of_layers.nodes, course, strict=True)
            ]
        elif self._of_nodes.are_all(keys) and all(isinstance(v, Mapping) for v in values):
            items = [((node, key), label) for node, own in items for key, label in own.items()]
        elif not self._of_nodes.are_all(keys) and self.are_all([_swapped(key) for key in keys]):
            items = items if self.are_all(keys) else [(_swapped(k), label) for k, label in items]
        elif self._of_nodes.are_all(keys) or not (
            any(self.find(key) is not None for key in keys) or any(map(self._holds_copies, values))
        ):
            return self._of_nodes.labels(groups) * self._count
        return self._from_mapping(items)

    def _from_frame(self, frame: Any) -> Any:
        """The long table as a Series, and the wide one as a dict of them."""
        headings = frame.columns.tolist()
        if len(set(headings)) < len(headings):
            raise self._origin.error("two columns of the frame have the same heading")
        if "layer" in headings and len(headings) > 2:
            name = next(h for h in ("name", "node", *headings) if h in headings and h != "layer")
            rest = [h for h in headings if h not in (name, "layer")]
            group = "community" if "community" in rest or len(rest) > 1 else rest[0]
            if group not in rest:
                raise self._origin.error("head the column of the communities 'community'")
            return frame.set_index([name, "layer"])[group]
        if len(headings) == 3 and len(frame) == len(self.nodes) > self._size:
            return frame.set_index(headings[:2])[headings[2]]
        if len(headings) == self._count + 1 and self._of_layers.are_all(headings[1:]):
            frame = frame.set_index(headings[0])
        for wide in (frame, frame.T):
            if self._of_layers.are_all(wide.columns.tolist()):
                return dict(wide.items())
        return self._as_series(frame)

    def _is_partition(self, item: Any) -> bool:
        """Whether an item divides all nodes, and so is no community."""
        if isinstance(item, Mapping) or hasattr(item, "membership"):
            return True
        if not is_collection(item) or isinstance(item, Set) or self._holds_copies(item):
            return False
        item = as_list(item)
        return len(item) == self._size or all(isinstance(part, Set | list) for part in item or [0])

    def _is_course(self, item: Any) -> bool:
        """Whether an item lists one node's label in each layer."""
        is_row = is_collection(item) and not isinstance(item, Set | Mapping)
        return is_row and isinstance(item, Sized) and len(item) == self._count

    def _holds_copies(self, item: Any) -> bool:
        first = next(iter(item), None) if isinstance(item, Set | list | tuple) else None
        return self.find(first) is not None and self._of_nodes.find(first) is None


def _swapped(key: Any) -> Any:
    return key[::-1] if isinstance(key, tuple) else key

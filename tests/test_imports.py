"""import-linter compares the members of a folder. This adds circles through an `__init__.py`."""

from graphlib import TopologicalSorter

import grimp


def test_no_module_imports_itself_by_way_of_others():
    graph = grimp.build_graph("modmax", "modmax_cli", cache_dir=None)
    imported = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    order = list(TopologicalSorter(imported).static_order())  # which raises, and names a circle
    assert order.index("modmax.document.document") < order.index("modmax")

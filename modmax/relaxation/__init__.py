"""The relaxation that bounds a node of the search tree: its cuts and its solvers."""

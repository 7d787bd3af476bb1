"""Primal heuristics: better partitions, with no bound."""

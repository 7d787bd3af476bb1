"""Local search: better partitions, with no bound."""

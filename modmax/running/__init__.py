"""How work runs: its budget, its workers, and the files and processes that it owns."""

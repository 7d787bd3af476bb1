"""The writers of what other tools read. `modmax.export` lists them."""

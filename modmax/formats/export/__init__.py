"""The writers of what other tools read, one file for each format. `modmax.export` lists them."""

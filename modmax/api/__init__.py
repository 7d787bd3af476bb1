"""The Python API, which `modmax` itself exports. docs/python.md describes it."""

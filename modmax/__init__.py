"""Communities of highest modularity, with a proof of how far from the best they can be."""

__version__ = "0.1.0"

"""The number of this release, apart from `modmax` itself, which imports all the rest."""

__version__ = "0.3.0"

"""How to read a file, and which problem to pose on it."""

import os
from collections.abc import Sequence
from dataclasses import dataclass

PairSource = str | os.PathLike[str] | Sequence[tuple[str, str]]


@dataclass(frozen=True, kw_only=True)
class Reading:
    """How to read a network. What is None is worked out from the file."""

    format: str | None = None
    encoding: str | None = None
    source: str | None = None
    target: str | None = None
    weight: str | None = None
    unweighted: bool = False


@dataclass(frozen=True, kw_only=True)
class Posing:
    """The problem as the user names it. What is None or False was not named."""

    resolution: float | None = None
    directed: bool | None = None
    bipartite: bool = False
    signed: bool = False
    communities: int | None = None
    max_communities: int | None = None
    together: PairSource | None = None
    apart: PairSource | None = None

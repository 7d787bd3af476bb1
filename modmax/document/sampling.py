"""What samples have shown, as data: of a null model, and of the bootstrap. None has a certificate.

Sample i depends only on the seed and on i. The samples here are always the first few, so a later
run goes on from them.
"""

from typing import Annotated, Literal

from msgspec import Meta, Struct

from ..problem.network import Count, Index

NullModel = Literal["degrees", "strengths"]


class NullSample(Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """The optimum of one network from the null model lies from `score` to `bound`.

    One of the user's own networks has a `name` and a `fingerprint`.
    """

    score: float
    bound: float
    name: str | None = None
    fingerprint: str | None = None


class Significance(Struct, frozen=True, forbid_unknown_fields=True, kw_only=True):
    """The first of the `wanted` samples of a null model, or of the user's own to test `against`.

    Each was searched until it was known to lie above or below the score `observed`. They hold
    whatever partition is found later, so p is always worked out from the document's present best.
    `moved` is the share of the edges that the model `degrees` was seen to move to other pairs.
    """

    model: Literal[NullModel, "against"]
    seed: Annotated[int, Meta(ge=0, lt=2**53)]
    wanted: Count
    observed: float
    moved: Annotated[float, Meta(ge=0, le=1)] | None = None
    samples: Annotated[list[NullSample], Meta(min_length=1)]


class BootstrapSample(Struct, frozen=True, forbid_unknown_fields=True):
    """The best partition found under one draw of the weights, and how many nodes `moved`."""

    score: float
    communities: Count
    moved: Index


class Departures(Struct, frozen=True, forbid_unknown_fields=True):
    """Three columns: a node left its community for another in so many samples.

    Where `community` is the node's own, it split off with no other to join.
    """

    node: list[Index]
    community: list[Index]
    count: list[Count]


class Bootstrap(Struct, frozen=True, forbid_unknown_fields=True, kw_only=True):
    """How the partition `best` fared in the first of the `wanted` draws of the weights.

    `jaccard` has, for each community, the sum over the samples of its best match's Jaccard index.
    """

    noise: Annotated[float, Meta(ge=0)]
    seed: Annotated[int, Meta(ge=0, lt=2**53)]
    wanted: Count
    best: list[Index]
    samples: Annotated[list[BootstrapSample], Meta(min_length=1)]
    departures: Departures
    jaccard: list[Annotated[float, Meta(ge=0)]]


def fullest(*results: Significance | None) -> Significance | None:
    """The first of those with the most samples."""
    return max(filter(None, results), key=lambda each: len(each.samples), default=None)


def bootstrap_of(membership: list[int], *results: Bootstrap | None) -> Bootstrap | None:
    """Of those that are about this partition, the first with the most samples."""
    about = (each for each in results if each and each.best == membership)
    return max(about, key=lambda each: len(each.samples), default=None)

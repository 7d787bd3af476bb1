"""A certificate as data. docs/certificate.md says what it means."""

from typing import Annotated, Literal, NamedTuple

from msgspec import Meta, Raw, Struct
from msgspec.structs import force_setattr

from ..problem.network import Count, Index
from .version import VERSION, Version

# Integers stay below 2**53, so that tools which hold JSON numbers as doubles keep them whole.
Whole = Annotated[int, Meta(gt=-(2**53), lt=2**53)]

# As `str` writes a Fraction and `Fraction` reads one: "104/121", "-3" or "0". Python reads no
# integer much longer than this allows, and weights that span all doubles need half as many digits.
Rational = Annotated[str, Meta(pattern=r"^-?[0-9]{1,4200}(/[1-9][0-9]{0,4199})?$")]

CutKind = Literal["star", "hub", "crowd", "forest", "max-size", "min-size", "clique"]

BY_SYMMETRY = 2  # in a path: y = 0, since the pair is an image of the one that its fork parts


class Join(NamedTuple):
    """The groups of nodes u and v become one, by the dominance rule with α = p/q."""

    u: Index
    v: Index
    p: Index = 0
    q: Count = 1


class RowBlock(Struct, frozen=True, forbid_unknown_fields=True, kw_only=True):
    """Rows of one shape: `size` consecutive entries of `nodes` for each multiplier."""

    kind: CutKind
    centres: Index = 0
    size: Count
    nodes: list[Index]
    multipliers: list[Whole]


class Leaf(Struct, frozen=True, forbid_unknown_fields=True, kw_only=True):
    """Multipliers that bound one part's partitions in which the `fixed` pairs are as stated."""

    part: Index
    fixed: list[tuple[Index, Index, Literal[0, 1, 2]]]
    denominator: Whole
    rows: list[RowBlock]
    factor: list[list[Whole]]
    core: list[Index] = []  # the node of each row of the factor, unless it has a row for every one


class Certificate(
    Struct, frozen=True, forbid_unknown_fields=True, kw_only=True, tag_field="kind", tag="tree"
):
    """The reductions, and a tree of leaves for each part that they leave.

    Each leaf is a `Leaf` still in JSON, so that stages pass large proofs on without parsing them.
    A certificate file is this object with no leaves on the first line, then one leaf per line.
    """

    version: Version = VERSION
    floor: Annotated[float, Meta(lt=0)] | None = None  # the proof raises lower weights to this
    free: bool = False  # the proof is for the problem without its limits on size
    joins: list[Join]
    parts: list[list[Index]]
    leaves: list[Raw] = []

    def __post_init__(self) -> None:
        force_setattr(self, "version", VERSION)


class CertificateFile(
    Struct, frozen=True, forbid_unknown_fields=True, tag_field="kind", tag="file"
):
    """Stands for a certificate that was written to a file with this digest."""

    sha256: str
    free: bool = False  # as the file says

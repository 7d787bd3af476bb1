"""What tunes the search for cores. No value here can change which cores are proved."""

from dataclasses import dataclass

from ...running.work import Work


@dataclass(frozen=True)
class CoresSettings:
    """How a search for cores shares out its work."""

    offspring: int = 24  # made before any proof; they show the partitions far from the best
    rivals: int = 4  # local searches that must fail to beat a choice of cycles before it is tried
    batch: int = 16  # searches for witnesses at a time; each may make later ones needless
    proof_work: Work = 3.0  # before the weaker half of the nodes is put off; doubles each time
    excess: float = 0.02  # of the margin, on the penalty: the gap that the bound need not close
    least_excess: float = 1e-8  # well above the tolerance of a bound, where scores have no steps

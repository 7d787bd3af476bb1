"""The part of a report that is about significance."""

from modmax.base.figures import counted, nearest
from modmax.report.significance import SignificanceClaims

from .rows import Row


def significance_rows(claims: SignificanceClaims | None) -> list[Row]:
    """The null distribution, the p-value, and any doubt about the model."""
    if claims is None:
        return []
    rows = [Row("Null mean", nearest(claims.mean), f"in {claims.source}")]
    if claims.z is not None and claims.deviation:
        remark = f"the samples' standard deviation is {nearest(claims.deviation)}"
        rows.append(Row("z-score", nearest(claims.z, 2), remark))
    return [
        *rows,
        Row("p-value", claims.p_text, f"{_hits(claims)}; samples have no certificates"),
        *(Row("", "", caveat) for caveat in claims.caveats),
    ]


def _hits(claims: SignificanceClaims) -> str:
    certain, undecided = int(claims.certain.sum()), claims.undecided
    if not (certain or undecided):
        return "no sample can reach the score above"
    reached = f"{counted(certain, 'sample reaches', 'samples reach')} the optimum"
    if not undecided:
        return reached
    return f"at most, and {claims.p_least_text} at least: {reached}, and {undecided:,} more may"

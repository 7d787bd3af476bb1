"""All that is reported of one input."""

from dataclasses import dataclass
from fractions import Fraction

from modmax.base.figures import nearest, upward
from modmax.document.document import Document
from modmax.problem.network import Problem
from modmax.report import wording
from modmax.report.claims import Claims
from modmax.report.describe import describe_problem, score_name
from modmax.report.summary import Summary, summary_of

from .truth import Agreement, agreement

ORDINARY = describe_problem(Problem())


@dataclass(frozen=True)
class Entry:
    """The figures of a document, without its network. Those that are text are rounded for print."""

    file: str
    problem: str
    score_name: str
    summary: Summary
    truth: Agreement | None
    score: str | None
    bound: str | None
    gap: str | None
    optimal: str | None  # the word, with any qualifier
    exact_gap: Fraction | None

    @classmethod
    def of(cls, file: str, document: Document, truth: list[str] | None = None) -> "Entry":
        """Sum up a document, and compare it with the known groups."""
        claims, problem = Claims.of(document), document.problem
        return cls(
            file,
            describe_problem(problem),
            score_name(problem),
            summary_of(claims),
            truth=agreement(document, truth) if truth else None,
            score=None if claims.score is None else nearest(claims.score),
            bound=None if claims.bound is None else upward(claims.bound),
            gap=wording.gap(claims),
            optimal=wording.optimal(claims.tolerance) if claims.optimal else None,
            exact_gap=claims.gap,
        )

"""All that is reported of one input."""

from dataclasses import dataclass

from modmax.base.figures import nearest, upward
from modmax.document.document import Document
from modmax.problem.network import Problem
from modmax.report.describe import describe_problem, score_name
from modmax.report.summary import Summary, summarise

from .truth import Agreement, agreement

ORDINARY = describe_problem(Problem())


@dataclass(frozen=True)
class Entry:
    """The figures of a document, without its network."""

    file: str
    problem: str
    score_name: str
    summary: Summary
    truth: Agreement | None

    @classmethod
    def of(cls, file: str, document: Document, truth: list[str] | None = None) -> "Entry":
        """Sum up a document, and compare it with the known groups."""
        compared = agreement(document, truth) if truth else None
        problem = document.problem
        return cls(
            file, describe_problem(problem), score_name(problem), summarise(document), compared
        )

    @property
    def bound(self) -> str | None:
        """The upper bound as it is printed: rounded up, unless it is proved to be the score."""
        summary = self.summary
        if summary.optimal and summary.score is not None:
            return nearest(summary.score)
        return None if summary.upper_bound is None else upward(summary.upper_bound)

    @property
    def gap(self) -> str | None:
        """The gap as it is printed."""
        if self.summary.optimal:
            return "0"
        return None if self.summary.gap is None else upward(self.summary.gap)

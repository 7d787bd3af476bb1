"""The usual title of a picture: what the document proves."""

from ..base.figures import counted, nearest
from ..document.document import Document
from ..problem.network import Problem
from ..report.claims import Claims
from ..report.describe import describe_problem, score_name
from ..report.wording import verdict


def title(document: Document) -> str:
    """The score and what is proved of it, and below them any problem but the ordinary one."""
    claims, phrases = Claims.of(document), []
    if claims.score is not None:
        count = max(document.partitions[0].membership) + 1
        phrases.append(counted(count, "community", "communities"))
        phrases.append(f"{score_name(document.problem)} {nearest(claims.score)}")
    return ", ".join([*phrases, verdict(claims)]) + unusual(document.problem)


def unusual(problem: Problem) -> str:
    """A further line for a title, unless the problem is the ordinary one."""
    return "" if problem == Problem() else f"\n{describe_problem(problem)}"

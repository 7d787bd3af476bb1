"""The checker, for tests that need only what it says."""

from modmax.verdict import check


def verify(document, **options):
    return check(document, **options).sentence

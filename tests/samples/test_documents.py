"""What must hold of every sample document from format version 2 on."""

import json

import pytest

from modmax.formats.document.codec import encode
from modmax.report.summary import summarise
from modmax.running.run import Run
from modmax.search.stage import solve
from tests.samples import test_version2, test_version3
from tests.samples.support import assert_holds
from tests.verdict import verify

pytestmark = pytest.mark.parametrize(
    ("version", "name"),
    [
        pytest.param(version, name, id=f"{version.FOLDER.name}-{name}")
        for version in (test_version2, test_version3)
        for name in version.NAMES
    ],
)


def test_a_document_opens_whole(version, name):
    assert_holds(json.loads(encode(version.opened(name))), version.written(name))


def test_a_proof_verifies(version, name):
    document = version.opened(name, trust_claims=True)
    assert "proved optimal" in verify(document, certificate=version.PROOFS.get(name))


def test_a_search_goes_on_from_a_document(version, name):
    before = version.opened(name)
    after = solve(before, Run(), keep=3)  # which the document alone cannot answer
    assert after.stages[:-1] == before.stages and after.given == before.given
    assert summarise(after).score == summarise(before).score
    assert "proved optimal" in verify(after, certificate=version.PROOFS.get(name))

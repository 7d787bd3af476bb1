import csv
import json
import re
from fractions import Fraction

import pytest

from tests.cli.support import CASES

with (CASES / "expected.tsv").open(encoding="utf-8") as table:
    ROWS = list(csv.DictReader(table, delimiter="\t"))

# The words that must be in a refusal, where the table describes them rather than quotes them.
WORDS = {
    "line 4; points to --signed": "line 4.*--signed",
    "names the columns that exist": "Source.*Target.*Weight",
}


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['file']} {row['options']}".strip())
def test_each_case_is_proved_or_refused(modmax, monkeypatch, row):
    monkeypatch.chdir(CASES)
    solve = f"solve {row['file']} {row['options']}"
    if row["optimum"].startswith("refuse: "):
        reason = row["optimum"].removeprefix("refuse: ")
        assert re.search(WORDS.get(reason, reason), modmax(solve).complaint())
        return
    report = json.loads(modmax(f"{solve} | verify | bound --json --max-gap 0").out)
    optimum = pytest.approx(float(Fraction(row["optimum"])), abs=1e-9)
    assert report["nodes"] == int(row["nodes"])
    assert (report["modularity"], report["upper_bound"]) == (optimum, optimum)
    assert report["optimal"] and report["certified"] and report["stopped"] is None

"""The options of modmax-export and modmax-plot, as they are typed."""

from pathlib import Path

import pytest

pytestmark = pytest.mark.usefixtures("karate")


def test_a_table_has_commas_if_its_name_asks_for_them(modmax):
    export = "export karate.gml --partition club --to communities"
    assert modmax(export).out.startswith(b"community\tsize\tweight_inside\t")
    assert modmax(export, "-o", "table.csv") == (0, b"", "")
    assert Path("table.csv").read_text().startswith("community,size,weight_inside,")


@pytest.mark.slow
def test_labels_takes_a_number_or_stands_alone(modmax):
    plot = "plot karate.gml --partition club --kind matrix --labels"
    every = modmax(plot, "all").out
    assert modmax(plot).out == modmax(plot, "-q").out == every != modmax(plot, "3").out
    assert "all, none or a number" in modmax(plot, "-3").complaint()

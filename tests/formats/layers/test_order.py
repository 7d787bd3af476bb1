"""The order of layers, windows of time, and limits."""

import json
from datetime import timedelta

import numpy as np
import pandas as pd
import pytest

from tests.formats.support import offered


def contacts(*labels, key="layer", nodes=2):
    """One edge in each of these layers, whose weight is its place in the file."""
    edges = [
        {"source": 0, "target": 1, "weight": k, key: label} for k, label in enumerate(labels, 1)
    ]
    return json.dumps({"nodes": list(range(nodes)), "edges": edges})


@pytest.mark.parametrize(
    ("labels", "order"),
    [
        (["10", "9", "-1.5", "1e3"], [3, 2, 1, 4]),
        ([2**60 + 1, 2**60], [2, 1]),
        (["work", "lunch", "10", "NA"], [1, 2, 3, 4]),
        (["2024-02-01", "2023-12-31 23:00", "2024-01-01T00:00:01"], [2, 3, 1]),
        (["2024-01-01T05:00Z", "2024-01-01T12:00+09:00"], [2, 1]),
        (["2024-10", "2024-9"], [2, 1]),
        (["13/01/2024", "02/01/2024", "01/02/2024"], [2, 1, 3]),
        (["1/13/2024 1:00 PM", "1/13/2024 9:00 AM"], [2, 1]),
        (["01/03/2024", "01/02/2024"], [2, 1]),
        (["01.02.2024", "02.01.2024"], [2, 1]),
        (["Mar 2024", "Jan 2024"], [2, 1]),
        (["10:00", "9:30"], [2, 1]),
    ],
)
def test_order(labels, order, read):
    found = read(contacts(*labels), layers="ordered")
    assert found.document.network.weight == order
    assert found.document.network.layers == [str(labels[k - 1]) for k in order]
    assert found.noted(f"in the order '{labels[order[0] - 1]}', ")


def test_one_number_in_two_spellings_is_one_layer(read):
    assert read(contacts("1", "2", "1.0"), layers="shared").layers == [
        ("1", "0-1*4"),
        ("2", "0-1*2"),
    ]


def test_names_that_were_sorted_as_text_are_pointed_out(read):
    assert read(contacts("t1", "t10", "t2"), layers="ordered").noted("'t10' comes before 't2'")


@pytest.mark.parametrize(
    ("times", "width", "layers"),
    [
        ([25, 10, 19, 49], "10", {"10": 5, "20": 1, "30": 0, "40": 4}),
        ([-1, 0.3, 0.29], 0.3, {"-1.2": 1, "-0.9": 0, "-0.6": 0, "-0.3": 0, "0": 3, "0.3": 2}),
        ([3599, 3600], "1h", {"0": 1, "3600": 2}),
        (["2024-01-09", "2024-01-02 23:59"], "7d", {"2024-01-02": 2, "2024-01-09": 1}),
        (["2024-01-02T09:59"], timedelta(minutes=30), {"2024-01-02T09:30:00": 1}),
        (["2023-12-31", "2024-02-01"], "1mo", {"2023-12": 1, "2024-01": 0, "2024-02": 2}),
    ],
)
def test_windows(times, width, layers, read):
    network = read(contacts(*times, key="time"), layers="ordered", window=width).document.network
    totals = np.bincount(network.layer, network.weight).tolist()
    assert list(zip(network.layers, totals, strict=True)) == list(layers.items())


@pytest.mark.parametrize("width", ["45min", "5h", "72h"])
def test_windows_as_pandas_resamples(width, read):
    seconds = np.random.default_rng(1).integers(40_000, 900_000, 50)
    times = pd.Timestamp("2024-02-25") + pd.to_timedelta(seconds, "s")
    expected = pd.Series(range(1, 51), times).resample(width).sum()
    network = read(contacts(*map(str, times)), layers="ordered", window=width).document.network
    assert list(map(pd.Timestamp, network.layers)) == expected.index.tolist()
    assert np.bincount(network.layer, network.weight).tolist() == expected.tolist()


@pytest.mark.parametrize(
    ("labels", "options", "words"),
    [
        (["01/02/2024", "02/01/2024"], {}, "the day or the month may come first"),
        (["01/02/2024", "01/03/2024"], {"window": "1d"}, "the day or the month"),
        (["2024-01-01T05:00Z", "2024-01-01"], {}, "time zone"),
        ([1, None], {}, "from '0' to '1' has no layer"),
        ([1, "NA"], {}, "has no layer"),
        ([1, "x"], {"window": "1"}, "'x' is neither"),
        (["2024-01-01"], {"window": "7"}, "needs a unit"),
        ([1], {"window": "1mo"}, "needs dates"),
        *(([1], {"window": w}, "--window takes") for w in ("0", "-1", "1M", "h", "nan", "1e999")),
        ([0, 1e15], {"window": "1"}, "layers are more than the limit of 100,000; give a wider"),
        ([0, 99_999], {"window": "1", "layers": "categorical"}, "couplings are more than"),
        ([1], {"layer": "kind"}, "--layer 'kind' names no edge attribute"),
        ([1], {"layers": "shared", "coupling": 1}, "--coupling applies only"),
        ([1], {"layers": None, "coupling": 1}, "--coupling applies only"),
        ([1], {"layers": None, "window": "1"}, "--window applies only"),
        ([1], {"max_size": 2}, "--layers shared"),
        ([1, 2], {"communities": 5}, "--communities 5 is impossible"),
    ],
)
def test_a_fault_is_refused(labels, options, words, refusal):
    assert words in refusal(contacts(*labels), **{"layers": "ordered"} | options)


def test_too_many_copies(refusal):
    text = contacts(0, 99_999, nodes=101)
    assert "10,100,000 copies of nodes" in refusal(text, layers="ordered", window="1")


def test_layers_that_are_not_asked_for_are_merged_with_a_note(read):
    found = read(contacts("x", "y"))
    assert (found.edges, found.document.network.layers) == ({("0", "1"): 3}, [])
    [note] = [note for note in found.notes if "merged the layers 'x', 'y'" in note]
    assert read(contacts("x", "y"), **offered(note)).layers == [("x", "0-1"), ("y", "0-1*2")]


def test_layers_that_are_not_there(refusal):
    assert "--layers finds no layers" in refusal(contacts("x", key="kind"), layers="ordered")

"""Every stage, export and picture on every kind of layers, as a command and in Python.

Each works, or refuses in one line, and the two forms agree.
"""

import json
import random
from itertools import product

import pytest

import modmax as library
from modmax.export import TARGETS
from modmax.formats.load import load
from modmax.plot import KINDS
from tests import oracles

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::modmax.ModmaxWarning")]

LAYERINGS = "ordered", "categorical", "shared"
VARIANTS = {
    "plain": {},
    "directed": {"directed": True},
    "bipartite": {"bipartite": True},
    "signed": {"signed": True},
    "rubinov-sporns": {"objective": "rubinov-sporns"},
    "cpm": {"objective": "cpm", "resolution": 0.5},
    "empty layer": {},
    "single layer": {},
    "coupling 0": {"coupling": 0},
    "two communities": {"max_communities": 2},
    "sizes": {"max_size": 3},
}
REFUSED = [("shared", "coupling 0"), ("ordered", "sizes"), ("categorical", "sizes")]
CASES = [case for case in product(LAYERINGS, VARIANTS) if case not in REFUSED]
FUNCTIONS = {
    "lp": "solve_lp",
    "round": "round_metric",
    "sdp": "solve_sdp",
    "cut": "cut_embedding",
    "refine": "refine_partitions",
    "cores": "find_cores",
}
PIPES = [
    [("lp", {}), ("round", {"trials": 5}), ("refine", {"method": "kl"})],
    [("sdp", {}), ("cut", {"trials": 5}), ("refine", {})],
    [("sweep", {"low": 0.5, "high": 1})],
    [("sweep", {"over": "coupling"})],
    [("solve", {}), ("cores", {}), ("bootstrap", {"samples": 3}), ("significance", {"samples": 3})],
]


def flags(options):
    words = (f"--{key.replace('_', '-')} {value}" for key, value in options.items())
    return " ".join(words).replace(" True", "")


def write_layers(path, variant):
    """Four nodes at the times 0 and 1; or only at 0; or at 0 and 2, with a window between."""
    rng, signed = random.Random(variant), variant in ("signed", "rubinov-sporns")
    times = {"single layer": [0], "empty layer": [0, 2]}.get(variant, [0, 1])
    pairs = ["ab", "ad", "cb", "cd"] + ["ac", "db"] * (variant != "bipartite")
    rows = [
        f"{time},{u},{v},{-1 if signed and not index else rng.choice((1, 1, 2, 6))}"
        for time in times
        for index, (u, v) in enumerate(rng.sample(pairs, len(pairs) - 1))
    ]
    path.write_text("\n".join(["layer,source,target,weight", *rows]))


def worked(ended):
    """Whether a command worked. If not, it must have refused."""
    if ended.status:
        assert ended.status == 2 and ended.complaint()
    return not ended.status


def through(modmax, path, posing, pipe):
    """The document after the last stage that works, which Python must give too."""
    graph, document = path, b""
    for stage, own in pipe:
        options = own | {"threads": 1} | ({} if document else posing)
        ended = modmax(f"{stage} -q {flags(options)} {'-' if document else path}", stdin=document)
        function = getattr(library, FUNCTIONS.get(stage, stage))
        if not worked(ended):
            assert "--over coupling needs two or more layers" in ended.err and "over" in own
            with pytest.raises(library.InputError):
                function(graph, **options)
            break
        graph, document = function(graph, **options), ended.out
        graph.save(saved := path.with_name("python.json"))
        assert json.loads(saved.read_bytes()) == json.loads(document)
        assert repr(graph) and graph._repr_html_()
        assert modmax("bound", stdin=document).status == 0
    return graph, document


@pytest.mark.parametrize(("layers", "variant"), CASES)
def test_every_stage_and_export(layers, variant, modmax, tmp_path):
    write_layers(path := tmp_path / "layers.csv", variant)
    posing, files = {"layers": layers, "window": 1} | VARIANTS[variant], []
    for number, pipe in enumerate(PIPES):
        result, document = through(modmax, path, posing, pipe)
        if not document:
            continue
        files.append(tmp_path / f"{number}.json")
        files[-1].write_bytes(document)
        assert modmax("verify --allow-uncertified", files[-1]).status == 0
        library.verify_proof(result, allow_uncertified=True)
        for to in TARGETS if pipe in (PIPES[1], PIPES[-1]) else ():
            if worked(modmax(f"export --to {to}", files[-1])):
                assert result.table(to) is not None
    best = oracles.optimum(load(files[-1]))
    assert result.optimal and result.score == pytest.approx(best)
    merged = modmax("merge -q", *files[:3], files[-1])  # a document holds only one kind of sweep
    assert merged.status == 0, merged.err
    summary = json.loads(modmax("verify --allow-uncertified | bound --json", stdin=merged.out).out)
    assert summary["optimal"] and summary["score"] == pytest.approx(best)


@pytest.mark.parametrize(("layers", "variant"), REFUSED)
def test_what_has_no_meaning_is_refused(layers, variant, modmax, tmp_path):
    write_layers(path := tmp_path / "layers.csv", variant)
    assert (
        "--layers"
        in modmax(f"solve -q {path} --layers {layers} {flags(VARIANTS[variant])}").complaint()
    )
    with pytest.raises(library.InputError, match="layers"):
        library.solve(path, layers=layers, **VARIANTS[variant])


@pytest.mark.parametrize(
    ("layers", "variant"),
    [
        ("ordered", "empty layer"),
        ("ordered", "coupling 0"),
        ("ordered", "bipartite"),
        ("categorical", "single layer"),
        ("categorical", "signed"),
        ("shared", "directed"),
    ],
)
def test_every_picture(layers, variant, modmax, tmp_path):
    write_layers(path := tmp_path / "layers.csv", variant)
    document = modmax(f"lp {path} --layers {layers} --window 1 {flags(VARIANTS[variant])}").out
    stages = "round --keep 3", "sdp", "cut", "solve --keep 3", "sweep", "cores"
    for stage in *stages, "bootstrap --samples 3", "significance --samples 3":
        status, document, err = modmax(f"{stage} -q --threads 1", stdin=document)
        assert status == 0, err
    for kind in KINDS:
        if worked(ended := modmax(f"plot --kind {kind}", stdin=document)):
            assert b"<svg" in ended.out
        else:  # so few nodes may have no second partition to compare
            assert kind == "agreement" or (kind, layers) == ("layers", "shared")

"""Sweeps and cores, beside the plain way to get them: one cold solve after another."""

import tempfile
import time
from fractions import Fraction
from pathlib import Path
from typing import Any

import modmax
from modmax.formats.load import load
from modmax.verify.exact import ExactObjective

from .measure import heading, network, row, shell, short

_SMALL = "karate.graph", "dolphins.graph", "football.graph", "jazz.graph"
_TITLES = "Verify", "Document", "Time", "Cold solves", "Their time", "Ratio", "Same answer"


def sweeps() -> None:
    """Sweeps from 0.5 to 2, in processor time on one thread"""
    heading("Network", "Pieces", "Proved", *_TITLES)
    for path in map(network, _SMALL):
        result, seconds = _timed(modmax.sweep, path)
        plain = _Plain(path)
        same = plain.breakpoints() == [piece["low"] for piece in result.sweep[1:]]
        proved = sum(piece["optimal"] for piece in result.sweep)
        row(short(path.name), len(result.sweep), proved, *_cells(result, seconds, plain, same))


def cores() -> None:
    """Cores, in processor time on one thread"""
    heading("Network", "Within", "Cores", "Proved", *_TITLES)
    for path in map(network, _SMALL):
        for within in 0, 0.001, 0.005:
            result, seconds = _timed(modmax.find_cores, path, within=within)
            plain = _Plain(path)
            cells = _cells(result, seconds, plain, plain.cores(within) == result.cores)
            proved = "yes" if result.cores_proved else "NO"
            row(short(path.name), within, len(result.cores), proved, *cells)


def partial() -> None:
    """What the default time gives on C. elegans' metabolism"""
    heading("Command", "Time", "Answer")
    path = network("celegans_metabolic.graph")
    for command in "modmax-sweep", "modmax-cores", "modmax-cores --within 0.001":
        with tempfile.TemporaryDirectory() as folder:
            ran = shell(f"{command} '{path}' -o {folder}/out.json")
            verdict = shell(f"modmax-verify {folder}/out.json 2>&1 >/dev/null").output.decode()
        row(f"`{command}`", f"{ran.seconds:.0f} s", verdict.partition("; ")[2].strip())


class _Plain:
    """Both answers by calls of `modmax.solve` that share nothing, and prove nothing as a whole."""

    def __init__(self, path: Path) -> None:
        self.solves, self.seconds, self._path = 0, 0.0, path

    def breakpoints(self) -> list[float]:
        """Solve where the lines of two optima cross, until nothing beats them there."""
        document = load(self._path)
        exact = [ExactObjective(document.network, document.problem.at(Fraction(x))) for x in (0, 1)]

        def line(resolution: Fraction) -> tuple[Fraction, Fraction]:
            labels = self._solve(resolution=float(resolution)).labels
            inside = exact[0].score(labels)
            return inside, inside - exact[1].score(labels)

        def between(left: tuple[Fraction, ...], right: tuple[Fraction, ...]) -> list[float]:
            if left[1] == right[1]:
                return []
            point = (left[0] - right[0]) / (left[1] - right[1])
            middle = line(point)
            if middle[0] - point * middle[1] <= left[0] - point * left[1]:
                return [float(point)]
            return between(left, middle) + between(middle, right)

        return between(line(Fraction(1, 2)), line(Fraction(2)))

    def cores(self, within: float) -> list[int]:
        """Hold two nodes of a group apart, for a witness or a sign that they stay together."""
        best = self._solve()
        key = {node: (community,) for node, community in best.membership.items()}
        held: list[tuple[str, str]] = []
        anchors: list[str] = []
        sizes: list[int] = []
        for node in best.nodes:
            for number, anchor in enumerate(anchors):
                if key[anchor] == key[node]:
                    found = self._solve(together=held, apart=[(anchor, node)])
                    if found.score < best.score - within - 1e-12:
                        held.append((anchor, node))
                        sizes[number] += 1
                        break
                    key = {each: (*key[each], found.membership[each]) for each in key}
            else:
                anchors.append(node)
                sizes.append(1)
        return sorted(sizes, reverse=True)

    def _solve(self, **options: object) -> Any:
        result, seconds = _timed(modmax.solve, self._path, **options)
        self.solves, self.seconds = self.solves + 1, self.seconds + seconds
        return result


def _timed(function: Any, path: Path, **options: object) -> tuple[Any, float]:
    began = time.process_time()
    result = function(path, threads=1, progress=False, **options)
    return result, time.process_time() - began


def _cells(result: Any, seconds: float, plain: _Plain, same: bool) -> list[object]:
    with tempfile.TemporaryDirectory() as folder:
        result.save(document := Path(folder, "out.json"))
        checking, size = shell(f"modmax-verify {document} >/dev/null"), document.stat().st_size
    return [
        *(f"{checking.seconds:.1f} s", f"{size / 1e6:.1f} MB", f"{seconds:.2f} s"),
        *(plain.solves, f"{plain.seconds:.1f} s", f"{plain.seconds / seconds:.1f}"),
        "yes" if same else "NO",
    ]


SECTIONS = [sweeps, cores, partial]

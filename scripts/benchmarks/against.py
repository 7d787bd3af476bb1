"""Measure this checkout beside an earlier commit, in turns, each on two threads."""

import argparse
import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from .measure import (
    MissingDataError,
    benchmark,
    benchmarks,
    heading,
    network,
    references,
    row,
    short,
)
from .versions import Solved, Version

_MINUTE = 60.0  # the default limit of modmax-solve
_PATIENCE = 600.0  # seconds for a long proof
_REPEATS = 5  # of a run that takes under a second, of which the quickest is the least disturbed
_PRINTED = 1e-6  # the last place of a printed figure. In a ratio, no gap counts as less


@dataclass(frozen=True)
class Comparison:
    """The sections. Every ratio is the checkout's figure over the commit's."""

    earlier: Version
    ours: Version
    scale: float
    only: list[str]

    def easy(self) -> None:
        """Time to prove the easy networks"""
        heading("Network", self.earlier.name, "Checkout", "Ratio", "Optimum", "Certificate")
        ratios = []
        for known in references():
            if known["status"] == "easy" and self._chosen(known["file"]):
                path, options = network(known["file"]), known["options"]
                turns = [self._both(path, options, verify=not turn) for turn in range(_REPEATS)]
                theirs, ours = (min(r.seconds for r in runs) for runs in zip(*turns, strict=True))
                ratios.append(ours / theirs)
                name, times = (
                    f"{short(path.name)} {options}".strip(),
                    (f"{theirs:.2f} s", f"{ours:.2f} s"),
                )
                row(name, *times, f"{ratios[-1]:.2f}", _optimum(*turns[0]), turns[0][1].evidence)
        _conclude("Time", ratios)

    def middle(self) -> None:
        """Gaps on networks of thousands of nodes"""
        long, brief, name = _MINUTE * self.scale, _MINUTE * self.scale / 5, self.earlier.name
        heading(
            *("Network", "Nodes", "Edges", f"{name}, {long:g} s"),
            *(f"Checkout, {brief:g} s", "Ratio", f"Checkout, {long:g} s", "Ratio"),
            *(f"Peak, {name}", "Peak, checkout", f"Certificate, {name}", "Certificates, checkout"),
        )
        early, late, memory = [], [], []
        for path, _ in self._group("middle"):
            theirs, ours = self._both(path)
            soon = self.ours.solve(path, "", brief)
            early.append(_floored_gap(soon) / _floored_gap(theirs))
            late.append(_floored_gap(ours) / _floored_gap(theirs))
            memory.append(ours.megabytes / theirs.megabytes)
            row(
                *(short(path.name), f"{ours.summary['nodes']:,}", f"{ours.summary['edges']:,}"),
                *(_gap(theirs), _gap(soon), f"{early[-1]:.2f}", _gap(ours), f"{late[-1]:.2f}"),
                *(f"{theirs.megabytes:.0f} MB", f"{ours.megabytes:.0f} MB", theirs.evidence),
                ", ".join(dict.fromkeys([soon.evidence, ours.evidence])),
            )
        _conclude(f"Gap after {brief:g} s", early)
        _conclude(f"Gap after {long:g} s", late)
        _conclude("Peak memory", memory)

    def near(self) -> None:
        """Timed proofs within reach of the default limit, to run before any change of tuning"""
        heading("Network", self.earlier.name, "Checkout", "Ratio", "Certificate")
        ratios = []
        for path, _ in self._group("near"):
            theirs, ours = self._both(path)
            ratios.append(ours.seconds / theirs.seconds)
            cells = _outcome(theirs), _outcome(ours), f"{ratios[-1]:.2f}"
            row(short(path.name), *cells, ours.evidence)
        _conclude("Time, up to the limit", ratios)

    def weak(self) -> None:
        """Partitions of networks with weak communities"""
        name = self.earlier.name
        heading("Network", "Best known", name, "Gap", "Checkout", "Gap", "Reached", "Certificate")
        for path, best in self._group("weak"):
            theirs, ours = self._both(path)
            cells = [(f"{run.summary['modularity']:.6f}", _gap(run)) for run in (theirs, ours)]
            reached = "yes" if ours.summary["modularity"] > best - _PRINTED / 2 else "NO"
            row(short(path.name), f"{best:.6f}", *cells[0], *cells[1], reached, ours.evidence)

    def proofs(self) -> None:
        """Time to prove the hardest networks that can be proved"""
        name = self.earlier.name
        titles = "Ratio", "Optimum", f"Peak, {name}", "Peak, checkout", "Certificate"
        heading("Network", name, "Checkout", *titles)
        for file in filter(
            self._chosen, ("celegans_metabolic.graph", "power.graph", "email.graph")
        ):
            theirs, ours = self._both(network(file), limit=_PATIENCE)
            proved = theirs.summary["optimal"] and ours.summary["optimal"]
            row(
                *(short(file), _outcome(theirs), _outcome(ours)),
                *(f"{ours.seconds / theirs.seconds:.2f}" if proved else "", _optimum(theirs, ours)),
                *(f"{theirs.megabytes:.0f} MB", f"{ours.megabytes:.0f} MB", ours.evidence),
            )

    def _both(
        self, path: Path, options: str = "", limit: float = _MINUTE, *, verify: bool = True
    ) -> tuple[Solved, Solved]:
        return (
            self.earlier.solve(path, options, limit * self.scale, verify=verify),
            self.ours.solve(path, options, limit * self.scale, verify=verify),
        )

    def _chosen(self, file: str) -> bool:
        return not self.only or short(file) in self.only

    def _group(self, group: str) -> Iterator[tuple[Path, float]]:
        """The networks of one group of networks.tsv, each with its best known modularity."""
        for known in benchmarks("networks.tsv"):
            if known["group"] == group and self._chosen(known["file"]):
                yield benchmark(f"networks/{known['file']}"), float(known["best"])


SECTIONS = {
    name: getattr(Comparison, name) for name in ("easy", "middle", "near", "weak", "proofs")
}


def main(arguments: list[str]) -> None:
    """Run the sections that the command line names."""
    parser = argparse.ArgumentParser("scripts/benchmark against", description=__doc__)
    parser.add_argument("commit")
    parser.add_argument("sections", nargs="*", help=f"of {', '.join(SECTIONS)}; by default all")
    parser.add_argument("--scale", type=float, default=1, help="multiplies every time limit")
    parser.add_argument("--only", default="", metavar="NAME,...", help="only these networks")
    given = parser.parse_intermixed_args(arguments)
    if unknown := [name for name in given.sections if name not in SECTIONS]:
        parser.error(f"no such section: {unknown[0]}; use {', '.join(SECTIONS)}")
    if not given.scale > 0:
        parser.error("--scale must be above 0")
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or every run would compile its sources
    try:
        earlier = Version.built(given.commit)
    except ValueError as error:
        parser.error(str(error))
    only = given.only.split(",") if given.only else []
    comparison = Comparison(earlier, Version.current(), given.scale, only)
    for name in given.sections or SECTIONS:
        print(f"\n### {SECTIONS[name].__doc__}\n", flush=True)
        try:
            SECTIONS[name](comparison)
        except MissingDataError as reason:
            print(f"\nSkipped: {reason}.")


def _floored_gap(run: Solved) -> float:
    return max(float(run.summary["gap"]), _PRINTED)


def _gap(run: Solved) -> str:
    return "proved" if run.summary["optimal"] else f"{run.summary['gap']:.6f}"


def _outcome(run: Solved) -> str:
    if run.summary["optimal"]:
        return f"proved in {run.seconds:.1f} s"
    return f"gap {_gap(run)} after {run.seconds:.0f} s"


def _optimum(theirs: Solved, ours: Solved) -> str:
    if not (theirs.summary["optimal"] and ours.summary["optimal"]):
        return "NOT PROVED by both"
    differ = abs(theirs.summary["modularity"] - ours.summary["modularity"]) > 1e-9
    return "DIFFERENT" if differ else "same"


def _conclude(what: str, ratios: list[float]) -> None:
    if ratios:
        mean, worst = geometric_mean(ratios), max(ratios)
        print(f"\n{what}: the ratios' geometric mean is {mean:.2f}, and the highest {worst:.2f}.")

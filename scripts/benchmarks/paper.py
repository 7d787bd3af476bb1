"""Table 1 of Agarwal and Kempe, through the same pipelines."""

import tempfile
from pathlib import Path

from .measure import heading, network, references, row, shell, short


def table() -> None:
    """The paper's table beside ours"""
    heading(
        "Network",
        *("VP: paper", "kl", "multilevel"),
        *("LP: paper", "kl", "multilevel"),
        *("Bound: paper", "ours", "LP seconds", "Peak MB"),
    )
    for known in (known for known in references() if known["paper_vp"]):
        path = network(known["file"])
        vp, _, _, vp_memory = _pipeline(f"modmax-sdp '{path}' | modmax-cut")
        lp, bound, seconds, memory = _pipeline(f"modmax-lp '{path}' | modmax-round")
        row(
            short(known["file"]),
            *(known["paper_vp"], *vp),
            *(known["paper_lp"] or "none", *lp),
            *(known["paper_bound"] or "none", f"{bound:.5f}"),
            *(f"{seconds:.1f}", f"{max(memory, vp_memory):.0f}"),
        )


def _pipeline(start: str) -> tuple[list[str], float, float, float]:
    """The modularity after each kind of refinement, the bound, and the time and memory before."""
    with tempfile.TemporaryDirectory() as folder:
        rounded = Path(folder, "rounded.json")
        ran = shell(f"{start} -o {rounded}")
        ends = [
            shell(f"modmax-refine {rounded} --method {method} | modmax-bound --json").summary
            for method in ("kl", "multilevel")
        ]
    scores = [f"{end['modularity']:.4f}" for end in ends]
    return scores, ends[0]["upper_bound"], ran.seconds, ran.megabytes


SECTIONS = [table]

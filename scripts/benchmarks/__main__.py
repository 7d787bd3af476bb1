"""Run the named benchmarks: of each, the sections that are named after it, or else all."""

import sys
import warnings
from collections.abc import Callable
from importlib import import_module

from . import against
from .measure import MissingDataError

NAMES = (
    "paper",
    "peers",
    "proofs",
    "large",
    "objectives",
    "analysis",
    "layers",
    "sizes",
    "sampling",
    "pool",
    "threads",
    "cluster",
    "plot",
)

if sys.argv[1:2] == ["against"]:
    against.main(sys.argv[2:])
    sys.exit()
chosen: list[tuple[dict[str, Callable[[], None]], list[str]]] = []
for word in sys.argv[1:] or ["paper", "peers"]:
    sections, named = chosen[-1] if chosen else ({}, [])
    if word in sections:
        named.append(word)
    elif word in NAMES:
        listed = import_module(f".{word}", __package__).SECTIONS
        chosen.append(({section.__name__: section for section in listed}, []))
    else:
        known = ", ".join([*sections, *NAMES])
        print(f"benchmark: no such benchmark or section: {word}; use {known}", file=sys.stderr)
        sys.exit(2)
warnings.simplefilter("ignore")
for sections, named in chosen:
    for name in named or sections:
        print(f"\n### {sections[name].__doc__}\n", flush=True)
        try:
            sections[name]()
        except MissingDataError as reason:
            print(f"Skipped: {reason}.")
